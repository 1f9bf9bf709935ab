// The grid of recorded runs, as spade_core/teaching/course/site_runs.py describes it.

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

/**
 * Undo `_differences` in spade_core/teaching/course/site_runs.py.
 * @param {{windows: object[]}} packet
 * @param {{windows: object[]}} base
 */
export function restore(packet, base) {
  packet.windows.forEach(({ frames, xored }, index) => {
    for (const name of xored) {
      const theirs = base.windows[index].frames[name];
      const { buffer } = new Uint32Array(theirs.buffer).map((word, at) => word ^ frames[name][at]);
      frames[name] = Object.assign(new Float32Array(buffer), { shape: theirs.shape });
    }
  });
}
