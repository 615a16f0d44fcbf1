"use strict";

const $ = (selector, within = document) => within.querySelector(selector);
const tests = [...document.querySelectorAll('script[type="application/json"]')]
  .map((data) => JSON.parse(data.textContent))
  .sort((a, b) => a.index - b.index);
const hasFailed = (test) => test.status === "failed" || test.status === "invalid";
const failures = tests.filter(hasFailed);
// The tests that can be opened: the failures, and under --html-all those that passed.
const listed = [...failures, ...tests.filter((test) => !hasFailed(test) && test.timeline)];
const others = tests.filter((test) => !hasFailed(test) && !test.timeline);
const MARGIN = 6;

// What is on show: a test, its steps with their buttons, and one of those steps.
let testAt = -1;
let steps = [];
let stepButtons = [];
let stepAt = 0;

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

function showTime(seconds) {
  return seconds < 0.9995 ? `${Math.round(seconds * 1000)} ms` : `${seconds.toFixed(2)} s`;
}

// Each piece of output, with its control sequences set apart from its text.
function listOutput(pieces) {
  const sequences = /((?:\\e(?:\[[0-?]*[ -/]*[@-~]|[()].|.)|\\r|\\x[0-9a-f]{2})+)/;
  $("#output pre").replaceChildren();
  $("#output").hidden = pieces.length === 0;
  for (const { step, text } of pieces) {
    const piece = add($("#output pre"), "span");
    piece.dataset.step = step;
    text.split(sequences).forEach((part, at) => (at % 2 ? add(piece, "i", part) : piece.append(part)));
  }
}

function markOutput() {
  const pieces = [...$("#output pre").children];
  for (const piece of pieces) {
    const step = Number(piece.dataset.step);
    piece.className = step === stepAt ? "now" : step > stepAt ? "later" : "";
  }
  if ($("#output").open) {
    $("#output pre").scrollTop = (pieces.findLast((piece) => piece.className !== "later")?.offsetTop ?? 0) - 40;
  }
}

function makeCurrent(buttons, at) {
  buttons.forEach((button, index) => (button.ariaCurrent = index === at ? "true" : null));
}

function showPane(figure, caption, picture, changed, instead) {
  const svg = $("svg", figure);
  $("figcaption", figure).textContent = svg.ariaLabel = caption;
  $("p", figure).textContent = instead ?? "This screen is not in the report.";
  $("p", figure).hidden = Boolean(picture);
  svg.toggleAttribute("hidden", !picture);
  svg.replaceChildren();
  if (!picture) return;

  const [width, height] = [Number(svg.dataset.width), Number(svg.dataset.height)];
  const size = [picture.cols * width + 2 * MARGIN, picture.rows.length * height + 2 * MARGIN];
  svg.setAttribute("viewBox", [-MARGIN, -MARGIN, ...size].join(" "));
  svg.setAttribute("width", size[0]);
  svg.setAttribute("height", size[1]);
  // The rows are markup that keyproof made, with the program's text escaped in it.
  const drawn = listed[testAt].timeline.rows;
  const rows = picture.rows.map((row, at) => `<g transform="translate(0 ${at * height})">${drawn[row]}</g>`);
  const marks = changed.map(
    ([row, col, cols]) =>
      `<rect class="changed" x="${col * width - 1}" y="${row * height}" width="${cols * width + 2}" height="${height}"/>`,
  );
  svg.innerHTML = rows.join("") + marks.join("");
}

function showExpected(step) {
  const { varied, lines } = listed[testAt].timeline;
  const baseline = varied ? "First run" : "Expected";
  const pane = $("#expected");
  pane.classList.toggle("ahead", step.kind !== "frame" && !step.bad);
  if (step.kind === "frame") {
    showPane(pane, `${baseline}: ${step.label}`, step.expected, step.changed, step.missing);
  } else if (step.bad) {
    showPane(pane, baseline, null, [], step.missing ?? lines[step.line]);
  } else {
    // Between frames, the pane shows the frame that the keys are heading for.
    const next = steps.slice(stepAt + 1).find(({ kind }) => kind === "frame" || kind === "start");
    const caption = next?.kind === "frame" ? `${baseline} later: ${next.label}` : baseline;
    showPane(pane, caption, next?.expected, [], next?.missing ?? "No frame is compared from here on.");
  }
}

function showStep(wanted) {
  if (steps.length === 0) return;
  stepAt = Math.max(0, Math.min(wanted, steps.length - 1));
  const step = steps[stepAt];
  const caption = `Actual: ${step.kind === "key" ? "after " : ""}${step.label}`;
  showExpected(step);
  showPane($("#actual"), caption, step.actual, step.changed, step.missing);
  $("#notes").replaceChildren();
  step.notes.forEach((note) => add($("#notes"), "li", note));
  $("#place").textContent = `Step ${stepAt + 1} of ${steps.length}` + (step.line ? `, ${isNaN(step.line) ? "" : "line "}${step.line}` : "");
  $("#at").textContent = `at ${showTime(step.at)}`;
  markOutput();
  $("#slider").value = stepAt;
  $("#back").disabled = stepAt === 0;
  $("#forward").disabled = stepAt === steps.length - 1;
  makeCurrent(stepButtons, stepAt);
  // Only the list scrolls, so the screens stay where they are.
  $("#script").scrollTop = stepButtons[stepAt].offsetTop - $("#script").clientHeight / 2;
  history.replaceState(null, "", `#${testAt + 1}.${stepAt + 1}`);
}

function listSteps(timeline) {
  let keys;
  return steps.map((step, at) => {
    if (step.kind === "start" || step.line !== steps[at - 1].line) {
      const row = add($("#script"), "li");
      row.dataset.time = showTime(step.at);
      add(row, "span", step.line ?? "");
      add(row, "code", timeline.lines[step.line] ?? "");
      keys = add(row, "span");
    }
    const button = add(keys, "button", step.label);
    button.classList.toggle("bad", step.bad);
    button.title = `at ${showTime(step.at)}`;
    button.tabIndex = -1;
    button.onclick = () => showStep(at);
    return button;
  });
}

function showTest(wanted) {
  if (!listed[wanted] || wanted === testAt) return;
  const test = listed[(testAt = wanted)];
  steps = test.timeline?.steps ?? [];
  $("#test").hidden = false;
  $("#path").textContent = test.path;
  $("#message").textContent = test.message;
  $("#took").textContent = `took ${showTime(test.time)}`;
  $("#words pre").textContent = test.last_words;
  $("#words").hidden = !test.last_words;
  $("#text pre").textContent = test.explanation;
  $("#text").hidden = !test.explanation;
  listOutput(test.timeline?.output.pieces ?? []);
  $("#text").open = $("#timeline").hidden = steps.length === 0;
  $("#omitted").textContent = test.timeline?.omitted.join(" ") ?? "";
  $("#slider").max = steps.length - 1;
  $("#script").replaceChildren();
  stepButtons = listSteps(test.timeline);
  makeCurrent(testButtons, testAt);
  testButtons[testAt].scrollIntoView({ block: "nearest" });
  history.replaceState(null, "", `#${testAt + 1}`);
  const firstBad = steps.findIndex((step) => step.bad);
  showStep(firstBad < 0 ? Infinity : firstBad);
}

function showDifference(direction) {
  let at = stepAt + direction;
  while (steps[at] && !steps[at].bad) at += direction;
  if (steps[at]) showStep(at);
}

function showAddress() {
  const [test, step] = location.hash.slice(1).split(".").map(Number);
  showTest(listed[test - 1] ? test - 1 : 0);
  if (Number.isInteger(step)) showStep(step - 1);
}

const KEYS = new Map([
  ["ArrowLeft", () => showStep(stepAt - 1)],
  ["ArrowRight", () => showStep(stepAt + 1)],
  ["Home", () => showStep(0)],
  ["End", () => showStep(Infinity)],
  ["n", () => showDifference(1)],
  ["p", () => showDifference(-1)],
  ["j", () => showTest(testAt + 1)],
  ["k", () => showTest(testAt - 1)],
  ["m", () => $("#marks").click()],
]);

document.onkeydown = (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || !KEYS.has(event.key)) return;
  event.preventDefault();
  KEYS.get(event.key)();
};
$("#back").onclick = KEYS.get("ArrowLeft");
$("#forward").onclick = KEYS.get("ArrowRight");
$("#slider").oninput = (event) => showStep(Number(event.target.value));
$("#marks").onchange = (event) => $("#panes").classList.toggle("unmarked", !event.target.checked);
$("#output").ontoggle = markOutput;
window.onhashchange = showAddress;

const testButtons = listed.map((test, at) => {
  const button = add(add($("#failures"), "li"), "button", test.path);
  button.classList.toggle("good", !hasFailed(test));
  button.dataset.time = showTime(test.time);
  button.onclick = () => showTest(at);
  return button;
});
for (const test of others) {
  const item = add($("#others ul"), "li", `${test.status} ${test.path}` + (test.message ? `: ${test.message}` : ""));
  if (!test.message) item.dataset.time = showTime(test.time);
}
$("#others summary").textContent = `${others.length} that did not fail`;
$("#others").hidden = others.length === 0;
$("#others").open = listed.length === 0;
$("#nothing").hidden = failures.length > 0;
showAddress();
