// Users' text only ever goes into a text node or an attribute's value.

export const byId = id => document.getElementById(id);

export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function makeSvg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (element.getAttribute(name) !== String(value)) {
      element.setAttribute(name, value);
    }
  }
}

/** Gives `parent` one child for each item, in order. A child whose id stays is kept, and so keeps the focus. */
export function mirror(parent, items, create, update) {
  const ids = new Set(items.map(item => item.id));
  [...parent.children].filter(child => !ids.has(child.dataset.id)).forEach(child => child.remove());
  const kept = new Map([...parent.children].map(child => [child.dataset.id, child]));
  let next = parent.firstElementChild;
  for (const item of items) {
    const child = kept.get(item.id) ?? create(item);
    child.dataset.id = item.id;
    update(child, item);
    if (child === next) {
      next = next.nextElementSibling;
    } else {
      parent.insertBefore(child, next);
    }
  }
}

/** @param options Each has an `id` and a `label`. */
export function setOptions(select, options, chosen) {
  mirror(select, options, option => make("option", { value: option.id }), (element, option) => setText(element, option.label));
  select.value = chosen;
}

/** The `d` of an SVG path through lists of pixels. */
export const pathThrough = (lines, end = "") =>
  lines.map(line => `M${line.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}${end}`).join("");
