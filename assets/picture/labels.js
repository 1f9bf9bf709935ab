// Words beside marks, each on a free side of its mark or not at all.

// Where a name may stand around its mark, best first.
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [0.85, -0.85],
  [-0.85, -0.85],
  [0.85, 0.85],
  [-0.85, 0.85],
];

/**
 * @typedef {[number[], string, string, number]} Label Its mark's place, its words, its colour, and
 *   how far its mark reaches.
 * @param {import("../common/pen.js").Pen} pen
 * @param {Label[]} bold The most important first.
 * @param {Label[]} plain
 * @param {number[][]} marks The places that should stay uncovered.
 * @param {{radius: number, small: boolean}} swarm
 */
export function drawLabels(pen, bold, plain, marks, { radius, small }) {
  const taken = [];
  [...bold, ...plain].forEach(([[x, y], words, colour, reach], index) => {
    if (!pen.shows([x, y])) return;
    const strong = index < bold.length;
    const size = !strong && !small ? 13 : pen.width < 450 ? 14 : 16;
    const half = words.length * size * 0.27;
    const [dx, dy] = [reach + half - (strong ? 0 : 3), reach + size / 2 - 2];
    // A long name is nearest to its mark when it stands above or below it.
    const ways = words.length > 8 ? [...SIDES.slice(2, 4), ...SIDES] : SIDES;
    const sides = ways
      .map(([across, down]) => [
        across ? x + across * dx : Math.max(half + 2, Math.min(x, pen.width - half - 2)),
        y + down * dy,
      ])
      .filter(([sx, sy]) => pen.shows([sx - half, sy - 8]) && pen.shows([sx + half, sy + 8]));
    const clear = ([sx, sy]) =>
      taken.every(
        ([tx, ty, other]) => Math.abs(sx - tx) > half + other + 2 || Math.abs(sy - ty) > 15,
      );
    const uncovered = ([sx, sy]) =>
      marks.every(
        ([px, py]) => Math.abs(sx - px) > half + radius || Math.abs(sy - py) > 5 + radius,
      );
    const free = sides.filter(clear);
    const spot = free.find(uncovered) ?? (strong || small ? free[0] : null);
    if (!spot) return;
    taken.push([...spot, half]);
    pen.text(spot, words, { colour, size, align: "center", bold: strong });
  });
}
