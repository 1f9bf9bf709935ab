// Whether the person has asked their system for less motion.

/** @returns {boolean} */
export const prefersStill = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
