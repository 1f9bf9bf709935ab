// The grid of recorded runs, as spade_core/course/grid.py describes it.

/**
 * @typedef {object} Grid
 * @property {Record<string, (string | number)[]>} choices The values of each setting that can change.
 * @property {Record<string, string | number>} opening Every setting of the first run.
 */

/**
 * The settings in a link for which no run was recorded.
 * @param {Grid} grid
 * @param {object} query
 * @returns {string[]}
 */
export function unrecorded({ choices, opening }, query) {
  const recorded = (name) => (choices[name] ?? [opening[name]]).map(String);
  return Object.keys(opening).filter(
    (name) => name in query && !recorded(name).includes(`${query[name]}`),
  );
}

/** @param {object} settings */
export const runName = ({ problem, k0, vk, n_exp }) => `run-${problem}-${k0}-${vk}-${n_exp}`;
