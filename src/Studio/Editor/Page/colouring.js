import { make } from "./dom.js";

const MAX_COLOURED_CHARACTERS = 2000;

const TOKEN = new RegExp([
  /(?<comment>(?<=^|\s)(?:#|\/\/|\/\*).*)/,
  /(?<key>"[^"]*"(?=\s*:)|[\p{L}\p{N}_$<.-]+(?=:(?:\s|$)))/u,
  /(?<quoted>"(?:[^"\\]|\\.)*")/,
  /(?<number>(?<=^|[\s[,:])-?\d+(?:\.\d+)?(?=$|[\s,\]}]))/,
].map(part => part.source).join("|"), "gu");

/** One line of YAML or JSON as text and spans. It is a guess from the line alone, and decides nothing but the colours. */
export function colour(line) {
  const pieces = [];
  let end = 0;
  for (const token of line.length > MAX_COLOURED_CHARACTERS ? [] : line.matchAll(TOKEN)) {
    const className = Object.keys(token.groups).find(kind => token.groups[kind] !== undefined);
    pieces.push(line.slice(end, token.index), make("span", { className }, token[0]));
    end = token.index + token[0].length;
  }

  return [...pieces, line.slice(end)];
}
