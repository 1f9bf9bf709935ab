// The ground of one variable: a curve, on which the particles stand.

import { heightAt, RAMP } from "./relief.js";

// The shares of the canvas below the lowest point and above the highest.
const [FOOT, HEAD] = [0.12, 0.1];

/**
 * The values at the bottom and at the top of the canvas.
 * @param {import("./relief.js").Tile} tile
 * @returns {number[]}
 */
export function profileRange({ levels }) {
  const span = (levels.at(-1) - levels[0] || 1) / (1 - FOOT - HEAD);
  return [levels[0] - FOOT * span, levels[0] + (1 - FOOT) * span];
}

/**
 * Draws the curve, and returns what puts a point on it.
 * @param {import("../common/pen.js").Pen} pen
 * @param {import("./relief.js").Tile} tile
 * @param {import("./relief.js").Square} view
 * @returns {(point: number[]) => number[]}
 */
export function drawProfile(pen, tile, [middle, , half]) {
  const { context, width, height, theme } = pen;
  const level = (share) => height * (1 - FOOT - share * (1 - FOOT - HEAD));
  const onTile = (x) => 0.5 + (x - tile.view[0]) / (2 * tile.view[2]);
  const toScreen = ([x]) => [
    (width / 2) * (1 + (x - middle) / half),
    level(heightAt(tile, onTile(x), 0)),
  ];
  const [ground, rim] = [new Path2D(), new Path2D()];
  const hatching = [];
  let defined = false;
  for (let px = 0; px <= width; px++) {
    const x = middle + half * ((2 * px) / width - 1);
    const region = tile.regions?.[Math.round(onTile(x) * (tile.regions.length - 1))];
    const y = region === 2 ? height : toScreen([x])[1];
    ground.lineTo(px, y);
    rim[defined && region !== 2 ? "lineTo" : "moveTo"](px, y);
    defined = region !== 2;
    if (region && px % 8 === 0) hatching.push([px, region]);
  }
  ground.lineTo(width, height);
  ground.lineTo(0, height);
  context.fillStyle = context.createLinearGradient(0, level(0), 0, level(1));
  RAMP.forEach((colour, stop) => context.fillStyle.addColorStop(stop / (RAMP.length - 1), colour));
  context.fill(ground);
  Object.assign(context, { strokeStyle: theme.ink, lineWidth: 2, lineJoin: "round" }).stroke(rim);
  for (const [px, region] of hatching) {
    const line = [0, height].map((y) => [px, y]);
    pen.lines([line], theme.faint, { alpha: 0.4, dash: region === 2 ? [1.5, 7] : [] });
  }
  return toScreen;
}
