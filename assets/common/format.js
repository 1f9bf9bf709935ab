// Numbers and lists as people read them.

export const count = new Intl.NumberFormat("en").format;
const LIST = new Intl.ListFormat("en-GB");

/** Particles are numbered from 1 on screen. */
export const label = (i) => `${i + 1}`;

export function number(value, digits = 3) {
  if (Number.isNaN(value)) return "none";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  if (value === 0) return "0";
  const size = Math.abs(value);
  let text = value.toExponential(digits - 1);
  if (size >= 1e-3 && size < 1e5) {
    text = value.toPrecision(digits);
    if (text.includes("e")) text = count(Number(text));
  }
  return text.replace("e+", "e").replaceAll("-", "−");
}

/** The fewest significant digits that tell two numbers apart, if any up to 12 do. */
export function digitsToTell(a, b, least = 3) {
  for (let digits = least; digits <= 12; digits++) {
    if (a.toPrecision(digits) !== b.toPrecision(digits)) return digits;
  }
  return least;
}

/**
 * Nearly all and nearly none keep a decimal, so that they are not taken for all or none.
 * @param {number} share
 */
export const percent = (share) =>
  `${Number((100 * share).toFixed(share < 0.01 || share > 0.99 ? 1 : 0))}%`;

export const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;

/** A vote as spade_core/teaching/lessons/ballot.py reads it from a link. */
export function ballotText({ sees, order }) {
  const joined = (particles) => Array.from(particles, label).join("-");
  return `${sees.map(joined)}_${joined(order)}`;
}

export function listed(particles, most = 8) {
  const names = particles.slice(0, most).map(label);
  if (particles.length > most) names.push(plural(particles.length - most, "other"));
  return names.length ? LIST.format(names) : "nobody";
}
