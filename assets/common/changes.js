// Spares a view from drawing the same thing again.

/** Returns a function that says whether its arguments differ from those of its last call. */
export function changeDetector() {
  /** @type {unknown[]} */
  let last = [];
  return (/** @type {unknown[]} */ ...inputs) => {
    const changed = inputs.some((input, index) => input !== last[index]);
    last = inputs;
    return changed;
  };
}
