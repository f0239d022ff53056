/** How many items two strings or arrays have in common at their start, and then at their end. */
export function commonEnds(a, b) {
  const shortest = Math.min(a.length, b.length);
  let start = 0;
  let end = 0;
  while (start < shortest && a[start] === b[start]) {
    start++;
  }

  while (start + end < shortest && a.at(-1 - end) === b.at(-1 - end)) {
    end++;
  }

  return [start, end];
}
