// The text, with its line numbers, its colours and the marks of its mistakes.

import { colour } from "./colouring.js";
import { commonEnds } from "./differences.js";
import { byId, make } from "./dom.js";
import { changeText } from "./history.js";
import { selectedBody, selectedHandle } from "./selection.js";
import { hasMistakes, on, state } from "./state.js";

/** A longer text is shown plain and unwrapped, since laying it out twice would slow the typing. */
const MAX_COLOURED_LINES = 5000;

const area = byId("text");
const rows = byId("lines").children;

/** Those that `rows` show. */
let drawnLines = [];

export function goToLine(number) {
  const lines = state.text.split("\n");
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  const caret = start + indentOf(lines[number - 1] ?? "").length;
  area.setSelectionRange(caret, caret);
  area.focus({ preventScroll: true });
  reveal(number);
}

const indentOf = line => line.match(/^[ \t]*/)[0];

const selectedLine = () => state.text === state.viewText ? (selectedHandle() ?? selectedBody())?.line : undefined;

/** Scrolls the text alone, and never the page. */
function reveal(number) {
  const row = rows[number - 1];
  const scroller = rows.length > 0 ? byId("editor") : area;
  const top = row?.offsetTop ?? (number - 1) * parseFloat(getComputedStyle(area).lineHeight);
  if (top < scroller.scrollTop || top + (row?.offsetHeight ?? 0) > scroller.scrollTop + scroller.clientHeight) {
    scroller.scrollTop = top - scroller.clientHeight / 2;
  }
}

/** Replaces only what differs, so that the caret stays where it was. Returns the number of the first line that has changed. */
function replaceText(text, movesCaret) {
  const [start, end] = commonEnds(area.value, text);
  area.setRangeText(text.slice(start, text.length - end), start, area.value.length - end, movesCaret ? "end" : "preserve");
  return text.slice(0, start).split("\n").length;
}

function drawLines() {
  const all = state.text.split("\n");
  const lines = all.length <= MAX_COLOURED_LINES ? all : [];
  const [start, end] = commonEnds(drawnLines, lines);
  const fresh = document.createDocumentFragment();
  fresh.append(...lines.slice(start, lines.length - end).map(line => make("div", {}, ...colour(line))));
  [...rows].slice(start, drawnLines.length - end).forEach(row => row.remove());
  byId("lines").insertBefore(fresh, rows[start] ?? null);
  byId("editor").classList.toggle("plain", lines.length === 0);
  drawnLines = lines;
}

function markLines() {
  byId("lines").querySelectorAll(":scope > [class]").forEach(row => row.removeAttribute("class"));
  rows[selectedLine() - 1]?.classList.add("selected");
  for (const { line, isWarning } of state.messages) {
    rows[Math.min(line, rows.length) - 1]?.classList.add(isWarning ? "warning" : "mistake");
  }
}

function breakLineWithIndent(event) {
  const line = area.value.slice(0, area.selectionStart).split("\n").at(-1);
  event.preventDefault();

  // Unlike setRangeText, this keeps the caret in sight.
  document.execCommand("insertText", false, `\n${indentOf(line)}`);
}

on("text", cause => {
  area.disabled = false;
  drawLines();
  if (cause === "opened") {
    area.value = state.text;
    area.setSelectionRange(0, 0);
  } else if (cause === "loaded") {
    replaceText(state.text, false);
  } else if (cause !== "typed") {
    reveal(replaceText(state.text, cause === "undone"));
  }
});
on("messages", () => {
  markLines();

  // The list of messages takes room from the text, and must not hide the line that is being typed.
  const line = document.activeElement === area ? area.value.slice(0, area.selectionEnd).split("\n").length : state.messages[0]?.line;
  if (line && hasMistakes()) {
    reveal(line);
  }
});
on("selection", () => {
  markLines();
  if (selectedLine() > 0) {
    reveal(selectedLine());
  }
});
area.addEventListener("input", () => changeText(area.value, "typed"));
area.addEventListener("keydown", event => {
  if (event.key === "Enter" && !event.ctrlKey && !event.metaKey && !event.isComposing) {
    breakLineWithIndent(event);
  }
});
