import { always } from "@antithesishq/bombadil";
import { extract, weighted } from "@antithesishq/bombadil/terminal";
import { CharSets, typeFromSet } from "@antithesishq/bombadil/terminal/defaults/actions";

const exit = extract((state) => state.exitStatus);
const cursorShown = extract((state) => state.cursor.visible);

export const endsCleanly = always(() => !exit.current || (exit.current.code == 0 && !exit.current.signal));
// The tty's modes cannot be seen, but the program that leaves them raw also leaves the cursor hidden.
export const restoresTheCursor = always(() => !exit.current || cursorShown.current);

export const input = weighted([
  [40, typeFromSet(CharSets.ASCII_PRINTABLE)],
  [6, typeFromSet(CharSets.UNICODE_SAFE)],
  [20, typeFromSet(CharSets.CONTROL_COMMON)],
  [15, typeFromSet(CharSets.CONTROL_ARROWS)],
  [10, typeFromSet(CharSets.CONTROL_ALL)],
  [4, typeFromSet(CharSets.FUNCTION_KEYS)],
  [1, { TypeText: { Regexp: "\x1b\\[200~a{300}\x1b\\[201~" } }],
  [2, { Resize: { columns: [1, 80], rows: [1, 24] } }],
  [5, { Click: { row: [0, 23], column: [0, 79] } }],
]);
