// The text, with its line numbers, its colours and the marks of its mistakes.

import { colour } from "./colouring.js";
import { byId, make } from "./dom.js";
import { changeText } from "./history.js";
import { selectedBody, selectedHandle } from "./selection.js";
import { on, state } from "./state.js";

/** As in text.css. */
const LINE_PIXELS = 18;
const PADDING_PIXELS = 8;

const area = byId("text");
let lines = [];

export function goToLine(number) {
  const start = lines.slice(0, number - 1).reduce((sum, line) => sum + line.length + 1, 0);
  const indent = indentOf(lines[number - 1] ?? "").length;
  area.setSelectionRange(start + indent, start + indent);
  area.focus();
  reveal(number);
}

const indentOf = line => line.match(/^[ \t]*/)[0];

const selectedLine = () => state.text === state.viewText ? (selectedHandle() ?? selectedBody())?.line : undefined;

function reveal(number) {
  const top = (number - 1) * LINE_PIXELS;
  if (top < area.scrollTop || top + 2 * LINE_PIXELS > area.scrollTop + area.clientHeight) {
    area.scrollTop = top - area.clientHeight / 2;
  }
}

/** Replaces only what differs, so that the caret and the scroll stay where they were. */
function replaceText(text, movesCaret) {
  const old = area.value;
  const shortest = Math.min(old.length, text.length);
  let start = 0;
  let end = 0;
  while (start < shortest && old[start] === text[start]) {
    start++;
  }

  while (start + end < shortest && old.at(-1 - end) === text.at(-1 - end)) {
    end++;
  }

  const { scrollTop, scrollLeft } = area;
  area.setRangeText(text.slice(start, text.length - end), start, old.length - end, movesCaret ? "end" : "preserve");
  area.scrollTo(scrollLeft, scrollTop);
  return text.slice(0, start).split("\n").length;
}

/** Only the lines that can be seen are drawn, so a long scene costs no more than a short one. */
function draw() {
  const first = Math.max(Math.floor((area.scrollTop - PADDING_PIXELS) / LINE_PIXELS), 0);
  const selected = selectedLine();
  const rows = lines.slice(first, first + Math.ceil(area.clientHeight / LINE_PIXELS) + 2).map((line, index) => {
    const number = first + index + 1;
    const messages = state.messages.filter(message => Math.min(message.line, lines.length) === number);
    const mark = messages.some(message => !message.isWarning) ? "mistake" : messages.length > 0 ? "warning" : "";
    const code = make("span", { className: "window" }, make("span", { className: "code" }, ...colour(line)));
    const className = `line ${mark} ${number === selected ? "selected" : ""}`;
    return make("div", { className }, make("span", { className: "gutter" }, String(number)), code);
  });
  byId("lines").replaceChildren(...rows);
  byId("lines").style.translate = `0 ${PADDING_PIXELS + first * LINE_PIXELS - area.scrollTop}px`;
  byId("lines").style.setProperty("--scroll-left", `${-area.scrollLeft}px`);
}

function breakLineWithIndent(event) {
  const start = area.selectionStart;
  const line = area.value.slice(0, start).split("\n").at(-1);
  event.preventDefault();

  // Unlike setRangeText, this keeps the caret in sight.
  document.execCommand("insertText", false, `\n${indentOf(line)}`);
}

on("text", cause => {
  lines = state.text.split("\n");
  area.disabled = false;
  if (cause === "opened") {
    area.value = state.text;
    area.setSelectionRange(0, 0);
  } else if (cause !== "typed") {
    const changedLine = replaceText(state.text, cause === "undone");
    if (cause !== "loaded") {
      reveal(changedLine);
    }
  }

  draw();
});
on("messages", draw);
on("selection", () => {
  if (selectedLine() > 0) {
    reveal(selectedLine());
  }

  draw();
});
area.addEventListener("input", () => changeText(area.value, "typed"));
area.addEventListener("scroll", draw);
area.addEventListener("keydown", event => {
  if (event.key === "Enter" && !event.ctrlKey && !event.metaKey && !event.isComposing) {
    breakLineWithIndent(event);
  }
});
new ResizeObserver(draw).observe(area);
