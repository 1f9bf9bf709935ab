// While the picture is zoomed in, a small map of the whole that shows where.

import { point } from "../player/packet.js";
import { reliefOf } from "./relief.js";

/**
 * @param {import("../common/pen.js").Pen} pen
 * @param {{run: object, frame: object}} moment
 * @param {import("./relief.js").Tile | undefined} tile Of the whole.
 * @param {import("./relief.js").Square} view
 */
export function drawInset(pen, { run, frame }, tile, view) {
  const { context, theme } = pen;
  const side = Math.round(Math.max(0.2 * pen.width, 76));
  const [left, top] = [pen.width - side - 7, 7];
  const [x, y, half] = run.whole;
  const held = (share) => side * Math.max(0, Math.min(share, 1));
  const at = ([across, up]) => [
    left + held(0.5 + (across - x) / (2 * half)),
    top + held(0.5 - (up - y) / (2 * half)),
  ];
  pen.fill(theme.paper, left - 3, top - 3, side + 6, side + 6);
  if (tile) context.drawImage(reliefOf(tile).canvas, left, top, side, side);
  pen.frame(theme.ink, left - 0.5, top - 0.5, side + 1);
  for (const i of run.particles) {
    pen.particle(at(point(frame.positions, i)), run.isExplorer(i), 2.3, { colour: run.colour });
  }
  for (let i = 0; i < run.optima.shape[0]; i++) pen.optimum(at(point(run.optima, i)), 3);
  const reach = Math.max(view[2], (10 * half) / side);
  const corners = [-1, -1, 1, 1].map((across, i) =>
    at([view[0] + across * reach, view[1] + (i % 3 ? 1 : -1) * reach]),
  );
  const edges = corners.map((corner, i) => [corner, corners[(i + 1) % 4]]);
  pen.casedLines(edges, theme.ink, { width: 1.5 });
}
