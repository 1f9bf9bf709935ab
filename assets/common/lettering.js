// Words with a halo, drawn once and then stamped. Outlining text is the slowest thing a canvas does.

const KEPT_STAMPS = 600;
const HALO = 3;

const stamps = new Map();
globalThis.document?.fonts.addEventListener("loadingdone", () => stamps.clear());

/**
 * @param {string} words
 * @param {{font: string, size: number, colour: string, halo: string, ratio: number}} style
 * @returns {HTMLCanvasElement} With the words in its middle, and `ratio` pixels to a unit.
 */
export function stampOf(words, { font, size, colour, halo, ratio }) {
  const key = `${words}|${font}|${colour}|${halo}|${ratio}`;
  if (stamps.has(key)) return stamps.get(key);
  if (stamps.size >= KEPT_STAMPS) stamps.clear();
  const canvas = document.createElement("canvas");
  const context = Object.assign(canvas.getContext("2d"), { font });
  canvas.width = Math.ceil(ratio * (context.measureText(words).width + HALO + 1));
  canvas.height = Math.ceil(ratio * (1.25 * size + HALO));
  Object.assign(context, { font, textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  Object.assign(context, { fillStyle: colour, strokeStyle: halo, lineWidth: HALO });
  context.setTransform(ratio, 0, 0, ratio, canvas.width / 2, canvas.height / 2);
  context.strokeText(words, 0, 0);
  context.fillText(words, 0, 0);
  stamps.set(key, canvas);
  return canvas;
}
