// Crashes at Enter. Ink draws the error, and the program exits with 0.
import { Text, render, useInput } from "ink";
import { createElement, useState } from "react";

function Planted() {
  const [broken, setBroken] = useState(false);
  useInput((_, key) => setBroken(key.return));
  if (broken) throw new Error("planted");
  return createElement(Text, null, "Ready");
}

render(createElement(Planted));
