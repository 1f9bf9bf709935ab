// The pits and hills of a dug landscape. Each is [x, y, radius, height], as in problems/dug.py.

/** @typedef {[number, number, number][]} Limits Each number's lowest, highest and decimals. */

/**
 * @param {number[]} bump
 * @param {Limits} limits
 */
export const allowed = (bump, limits) =>
  bump.map((value, i) => {
    const [low, high, decimals] = limits[i];
    return Number(Math.max(low, Math.min(value, high)).toFixed(decimals)) + 0;
  });

/**
 * The place that is farthest from the other bumps, so that a new one can be seen.
 * @param {number[][]} bumps
 */
export function freePlace(bumps) {
  const steps = [0, -1.75, 1.75, -3.5, 3.5];
  const room = ([x, y]) => Math.min(...bumps.map(([bx, by]) => Math.hypot(x - bx, y - by)), 99);
  const places = steps.flatMap((x) => steps.map((y) => [x, y]));
  return places.reduce((best, place) => (room(place) > room(best) ? place : best));
}

const KEYED = {
  ArrowLeft: [-0.1, 0, 0, 0],
  ArrowRight: [0.1, 0, 0, 0],
  ArrowUp: [0, 0.1, 0, 0],
  ArrowDown: [0, -0.1, 0, 0],
  "+": [0, 0, 0.1, 0],
  "=": [0, 0, 0.1, 0],
  "-": [0, 0, -0.1, 0],
  PageUp: [0, 0, 0, 0.5],
  PageDown: [0, 0, 0, -0.5],
};

/**
 * The bump after a key, or null if the key means nothing. Shift takes longer steps.
 * @param {number[]} bump
 * @param {{key: string, shiftKey: boolean}} event
 */
export function nudged(bump, { key, shiftKey }) {
  const size = shiftKey && key.startsWith("Arrow") ? 5 : 1;
  return KEYED[key] ? bump.map((value, i) => value + size * KEYED[key][i]) : null;
}

/**
 * @param {string} name Of a dug landscape.
 * @param {string} prefix
 */
export const bumpsIn = (name, prefix) =>
  (name.slice(prefix.length).match(/[^_]+(_[^_]+){3}/g) ?? []).map((bump) =>
    bump.split("_").map(Number),
  );

/**
 * @param {number[][]} bumps
 * @param {string} prefix
 */
export const nameOf = (bumps, prefix) => prefix + bumps.map((bump) => bump.join("_")).join("__");
