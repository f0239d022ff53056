// A three-way merge by lines.

import { commonEnds } from "./differences.js";

/** Beyond this many pairs of lines, all that lies between a text's first and last change counts as one change. */
const MAX_COMPARISONS = 4e6;

/** The text with both sides' changes, or null if they have changed the same lines in different ways. */
export function merge(base, ours, theirs) {
  const lines = base.split("\n");
  const changes = [...changesOf(lines, ours.split("\n")), ...changesOf(lines, theirs.split("\n"))];
  changes.sort((a, b) => a.from - b.from || a.to - b.to);
  const pieces = [];
  let last = { from: -1, to: 0, lines: [] };
  for (const change of changes) {
    if (JSON.stringify(change) === JSON.stringify(last)) {
      continue;
    }

    if (change.from < last.to || change.from === last.from) {
      return null;
    }

    pieces.push(lines.slice(last.to, change.from), change.lines);
    last = change;
  }

  return [...pieces, lines.slice(last.to)].flat().join("\n");
}

/** Each change puts `lines` in place of the old ones from `from` up to `to`. */
function changesOf(before, after) {
  const [start, end] = commonEnds(before, after);
  const old = before.slice(start, before.length - end);
  const changed = after.slice(start, after.length - end);
  const changes = [];
  let [from, taken] = [0, 0];
  for (const [i, j] of [...commonLines(old, changed), [old.length, changed.length]]) {
    if (i > from || j > taken) {
      changes.push({ from: start + from, to: start + i, lines: changed.slice(taken, j) });
    }

    [from, taken] = [i + 1, j + 1];
  }

  return changes;
}

/** The pairs of indices of a longest common subsequence. */
function commonLines(a, b) {
  if (a.length * b.length > MAX_COMPARISONS) {
    return [];
  }

  const lengths = Array.from({ length: a.length + 1 }, () => new Uint16Array(b.length + 1));
  for (let i = a.length - 1; i >= 0; i--) {
    for (let j = b.length - 1; j >= 0; j--) {
      lengths[i][j] = a[i] === b[j] ? lengths[i + 1][j + 1] + 1 : Math.max(lengths[i + 1][j], lengths[i][j + 1]);
    }
  }

  const pairs = [];
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] === b[j]) {
      pairs.push([i++, j++]);
    } else if (lengths[i + 1][j] >= lengths[i][j + 1]) {
      i++;
    } else {
      j++;
    }
  }

  return pairs;
}
