// Whether the person has asked their system for less motion.

let query;

/** @returns {boolean} */
export const prefersStill = () =>
  (query ??= matchMedia("(prefers-reduced-motion: reduce)")).matches;
