// The names beside the markers. One that would cover a more important one is hidden.

const MAX_CHARACTERS = 28;
const MAX_SHOWN = 60;

/** Roughly, for the font of drawing.css. */
const CHARACTER_PIXELS = 6.8;
const LINE_PIXELS = 12;

export function captionOf({ body, handle }) {
  if (handle) {
    return handle.seconds === null ? "" : `${handle.seconds} s`;
  }

  const letters = [...body.name];
  return letters.length > MAX_CHARACTERS ? `${letters.slice(0, MAX_CHARACTERS).join("")}…` : body.name;
}

/** Of the text's baseline, below its marker's centre. A listener's name is below it, to stay clear of those of sources nearby. */
export const captionOffsetOf = ({ body, handle }) => handle ? 17 : body.source === null ? 23 : -14;

/** @param items The most important first, each with its `pixel`. */
export function captionsThatFit(items) {
  const boxes = [];
  for (const item of items.slice(0, MAX_SHOWN)) {
    const box = { item, x: item.pixel[0], y: item.pixel[1] + captionOffsetOf(item), reach: captionOf(item).length * CHARACTER_PIXELS / 2 };
    const covers = other => Math.abs(other.x - box.x) < other.reach + box.reach + 2 && Math.abs(other.y - box.y) < LINE_PIXELS;
    if (box.reach > 0 && !boxes.some(covers)) {
      boxes.push(box);
    }
  }

  return new Set(boxes.map(box => box.item));
}
