"use strict";

const $ = (selector, within = document) => within.querySelector(selector);
const tests = [...document.querySelectorAll('script[type="application/json"]')]
  .map((data) => JSON.parse(data.textContent))
  .sort((a, b) => a.index - b.index);
const hasFailed = (test) => test.status === "failed" || test.status === "invalid";
const failures = tests.filter(hasFailed);
const others = tests.filter((test) => !hasFailed(test));
const MARGIN = 6;

// What is on show: a failure, its steps with their buttons, and one of those steps.
let testAt = -1;
let steps = [];
let stepButtons = [];
let stepAt = 0;

function add(parent, tag, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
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
  const drawn = failures[testAt].timeline.rows;
  const rows = picture.rows.map((row, at) => `<g transform="translate(0 ${at * height})">${drawn[row]}</g>`);
  const marks = changed.map(
    ([row, col, cols]) =>
      `<rect class="changed" x="${col * width - 1}" y="${row * height}" width="${cols * width + 2}" height="${height}"/>`,
  );
  svg.innerHTML = rows.join("") + marks.join("");
}

function showExpected(step) {
  const { varied, lines } = failures[testAt].timeline;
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
  $("#place").textContent = `Step ${stepAt + 1} of ${steps.length}` + (step.line ? `, line ${step.line}` : "");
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
      add(row, "span", step.line ?? "");
      add(row, "code", timeline.lines[step.line] ?? "");
      keys = add(row, "span");
    }
    const button = add(keys, "button", step.label);
    button.classList.toggle("bad", step.bad);
    button.tabIndex = -1;
    button.onclick = () => showStep(at);
    return button;
  });
}

function showTest(wanted) {
  if (!failures[wanted] || wanted === testAt) return;
  const test = failures[(testAt = wanted)];
  steps = test.timeline?.steps ?? [];
  $("#test").hidden = false;
  $("#path").textContent = test.path;
  $("#message").textContent = test.message;
  $("#text pre").textContent = test.explanation;
  $("#text").open = $("#timeline").hidden = steps.length === 0;
  $("#omitted").textContent = test.timeline?.omitted.join(" ") ?? "";
  $("#slider").max = steps.length - 1;
  $("#script").replaceChildren();
  stepButtons = listSteps(test.timeline);
  makeCurrent(testButtons, testAt);
  testButtons[testAt].scrollIntoView({ block: "nearest" });
  history.replaceState(null, "", `#${testAt + 1}`);
  showStep(steps.findIndex((step) => step.bad));
}

function showDifference(direction) {
  let at = stepAt + direction;
  while (steps[at] && !steps[at].bad) at += direction;
  if (steps[at]) showStep(at);
}

function showAddress() {
  const [test, step] = location.hash.slice(1).split(".").map(Number);
  showTest(failures[test - 1] ? test - 1 : 0);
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
window.onhashchange = showAddress;

const testButtons = failures.map((test, at) => {
  const button = add(add($("#failures"), "li"), "button", test.path);
  button.onclick = () => showTest(at);
  return button;
});
for (const test of others) {
  add($("#others ul"), "li", `${test.status} ${test.path}` + (test.message ? `: ${test.message}` : ""));
}
$("#others summary").textContent = `${others.length} that did not fail`;
$("#others").hidden = others.length === 0;
$("#others").open = failures.length === 0;
$("#nothing").hidden = failures.length > 0;
showAddress();
