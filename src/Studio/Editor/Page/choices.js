// The lists from which materials, the ground, the head and a directivity are chosen.

import { byId, make, mirror, setOptions, setText } from "./dom.js";
import { edit } from "./edits.js";
import { on, state } from "./state.js";

/** What holds where the text says nothing, by the list of options. */
const DEFAULTS = {
  materials: "not stated",
  grounds: "default (grass)",
  media: "default (clear)",
  heads: "default (kemar)",
  directivities: "default (omni)",
};

function createRow({ id }) {
  const select = make("select", { onchange: () => edit("choose", { id, value: select.value }) });
  return make("label", {}, make("span"), select);
}

function updateRow(row, choice) {
  const [caption, select] = row.children;
  const offered = state.view.options[choice.options];
  const chosen = offered.find(option => option === choice.value.toLowerCase()) ?? choice.value;

  // What the text states may be a number, a list or a file, and is then offered too.
  const options = [...new Set([...offered.includes(chosen) ? [] : [chosen], ...offered])].filter(Boolean);
  setText(caption, choice.label);
  caption.title = choice.label;
  select.ariaLabel = choice.options === "materials" ? `Material of ${choice.label}` : choice.label;
  setOptions(select, [{ id: "", label: DEFAULTS[choice.options] }, ...options.map(id => ({ id, label: id }))], chosen);
}

function show() {
  const inGroup = group => state.view.choices.filter(choice => choice.group === group);
  mirror(byId("room-choices"), inGroup("room"), createRow, updateRow);
  mirror(byId("surface-choices"), byId("surfaces").open ? inGroup("surface") : [], createRow, updateRow);
  mirror(byId("head-choices"), inGroup("head"), createRow, updateRow);
  mirror(byId("source-choices"), inGroup(state.body), createRow, updateRow);
  byId("room").hidden = inGroup("room").length === 0;
  byId("surfaces").hidden = inGroup("surface").length === 0;
}

byId("surfaces").addEventListener("toggle", () => state.view && show());
byId("head-file").addEventListener("submit", event => {
  event.preventDefault();
  edit("choose", { id: "head", value: event.target.elements.file.value.trim() });
});
on("scene selection refused", () => state.view && show());
