// Finds room for a note beside each node of a small graph.

export const [NOTE_WIDTH, NOTE_HEIGHT] = [66, 15];
// From a node to the middle of its note, in the order that we prefer.
const OFFSETS = [
  [0, 22],
  [0, -23],
  [49, 0],
  [-49, 0],
  [44, 18],
  [-44, 18],
  [44, -18],
  [-44, -18],
  [0, 36],
  [0, -36],
  [62, 0],
  [-62, 0],
];
const CLEAR_OF_NODE = [NOTE_WIDTH / 2 + 10, NOTE_HEIGHT / 2 + 10];
// Along a link, back from the node that it points to. The steps are short on the arrowhead.
const STEPS = [14, 16, 18, 20, 22, 24, 40, 55, 70];

/** The middle of each node's note: on the canvas, and where it hides the least. */
export function notePlaces(places, links, { width, height }) {
  const onLinks = links.flatMap(([from, to]) => {
    const [[x0, y0], [x, y]] = [places[from], places[to]];
    const length = Math.hypot(x0 - x, y0 - y);
    const shares = STEPS.map((step) => step / length).filter((share) => share < 1);
    return shares.map((share) => [x + share * (x0 - x), y + share * (y0 - y)]);
  });
  const chosen = [];
  const cost = ([x, y]) => {
    if (Math.min(x, width - x) < NOTE_WIDTH / 2 || Math.min(y, height - y) < NOTE_HEIGHT / 2) {
      return Number.MAX_VALUE;
    }
    const within = (points, across, up) =>
      points.filter(([u, v]) => Math.abs(u - x) < across && Math.abs(v - y) < up).length;
    const labels = within(chosen, NOTE_WIDTH, NOTE_HEIGHT) + within(places, ...CLEAR_OF_NODE);
    // Hiding a label is worse than hiding a few arrows.
    return 20 * labels + within(onLinks, NOTE_WIDTH / 2 + 4, NOTE_HEIGHT / 2 + 4);
  };
  for (const [x, y] of places) {
    const offered = OFFSETS.map(([dx, dy]) => [x + dx, y + dy]);
    chosen.push(offered.reduce((best, next) => (cost(next) < cost(best) ? next : best)));
  }
  return chosen;
}
