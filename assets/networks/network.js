// Draws one small graph, a panel of spade_core/views/charts/networks.py.

import { label } from "../common/format.js";
import { EXPERT_DASH } from "../common/pen.js";
import { NOTE_HEIGHT, NOTE_WIDTH, notePlaces } from "./notes.js";

const NODE_RADIUS = 11;
// Links in opposite directions run this far to either side of the line between their nodes.
const LANE = 2.5;

/**
 * A panel has `places`, and links that are `solid` or `dashed`. It may also have:
 * - `explorers`: how many of the first nodes are triangles
 * - `notes`, a text for each node, and `rings`, the nodes to ring as experts
 * - `lit` links that stand out, `votes` to lay a halo on, a `winner`, and `loops` to draw self-links
 * - `crowd`, for many small nodes with undirected links
 */
export function drawNetwork(pen, panel, places) {
  const { theme } = pen;
  const { crowd, lit = [], votes = [], explorers = 0 } = panel;
  const radius = crowd ? 3.5 : NODE_RADIUS;
  const draw = (links, colour, style) => {
    const apart = links.filter(([i, j]) => i !== j).map(([i, j]) => [places[i], places[j]]);
    if (crowd) return pen.lines(apart, colour, { ...style, width: 1 });
    pen.lines(apart.map(inLane), colour, { head: 10, gap: radius + 3, ...style });
    for (const [i] of links.filter(([i, j]) => panel.loops && i === j)) {
      const faded = Math.round(255 * (style.alpha ?? 1)).toString(16);
      pen.ring(outside(pen, places[i], radius + 6), 9, colour + faded, style.width);
    }
  };
  const alpha = lit.length ? 0.35 : crowd ? 0.6 : 0.85;
  draw(votes, theme.sbest, { width: 7, alpha: 0.4, head: 17 });
  draw(panel.solid ?? [], theme.neighbour, { width: 1.4, alpha });
  draw(panel.dashed ?? [], theme.expert, { width: 1.7, dash: crowd ? [3, 2] : EXPERT_DASH });
  draw(lit, theme.ink, { width: 2.2 });

  for (const i of panel.rings ?? []) pen.ring(places[i], radius + 6, theme.expert, 2.5);
  if (panel.winner != null) pen.ring(places[panel.winner], radius + 4, theme.sbest, 3);
  places.forEach(([x, y], i) => {
    pen.particle([x, y], i < explorers, i < explorers && !crowd ? radius + 1.5 : radius);
    if (crowd) return;
    const colour = i < explorers ? "#000000" : theme.paper;
    pen.text([x, y + 1], label(i), { colour, size: 14, align: "center", bold: true, halo: false });
  });
  if (!panel.notes) return;
  notePlaces(places, panel.solid ?? [], pen).forEach(([x, y], i) => {
    pen.fill(`${theme.paper}e6`, x - NOTE_WIDTH / 2, y - NOTE_HEIGHT / 2, NOTE_WIDTH, NOTE_HEIGHT);
    pen.text([x, y], panel.notes[i], { align: "center", size: 13 });
  });
}

function inLane([[x0, y0], [x1, y1]]) {
  const share = LANE / (Math.hypot(x1 - x0, y1 - y0) || 1);
  const [dx, dy] = [(y0 - y1) * share, (x1 - x0) * share];
  return [
    [x0 + dx, y0 + dy],
    [x1 + dx, y1 + dy],
  ];
}

/** The point so far from a place, away from the middle of the canvas. */
function outside(pen, [x, y], distance) {
  const angle = Math.atan2(y - pen.height / 2, x - pen.width / 2);
  return [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
}
