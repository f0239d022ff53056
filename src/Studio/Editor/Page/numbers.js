export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

export const round = (value, decimals) => Number(value.toFixed(decimals));

export const radians = angle => angle * Math.PI / 180;

export const degrees = angle => angle * 180 / Math.PI;

/** The same direction, from over -180 up to 180 degrees. */
export const wrapDegrees = angle => angle - 360 * Math.ceil((angle - 180) / 360);

/** The least 1, 2 or 5 times a power of ten that is no less than a value. */
export function roundStep(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 5, 10].map(factor => factor * power).find(step => step >= value * 0.999);
}

export function multiplesWithin(low, high, step) {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: Math.max(count, 0) }, (_, index) => round((first + index) * step, 6));
}
