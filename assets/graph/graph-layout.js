// Places for a graph's nodes that keep linked ones near, and no two on top of each other.

const [SPRING_STEPS, SPACING_STEPS] = [60, 40];

/**
 * The nodes' places. They start from the particles' order, to resemble the picture at any zoom.
 * @param {Point[]} positions
 * @param {number[][]} links
 * @param {number[]} size Of the room, in pixels.
 * @param {number} gap The least distance between two nodes, if there is room for it.
 * @returns {Point[]}
 */
export function arranged(positions, links, size, gap) {
  const n = positions.length;
  const orders = [0, 1].map((axis) =>
    [...positions.keys()].sort((i, j) => positions[i][axis] - positions[j][axis]),
  );
  const places = positions.map((_, i) => [orders[0].indexOf(i) / n, 1 - orders[1].indexOf(i) / n]);
  const [ideal, stiffness] = [0.8 / Math.sqrt(n), Math.min(n / links.length, 1)];
  for (let step = 0; step < SPRING_STEPS; step++) {
    const heat = 0.1 * (1 - step / SPRING_STEPS);
    for (const [i, j] of links) part(places[i], places[j], (d) => heat * stiffness * (ideal - d));
    eachPair(places, (d) => (d < 2 * ideal ? (heat * ideal ** 2) / (d + ideal) : 0));
  }
  size.forEach((side, axis) => {
    const values = places.map((place) => place[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    for (const place of places) place[axis] = (side * (place[axis] - low)) / (high - low || 1);
  });
  for (let step = 0; step < SPACING_STEPS; step++) {
    eachPair(places, (d) => Math.max(gap - d, 0) / 2);
    for (const place of places) {
      size.forEach((side, axis) => (place[axis] = Math.max(0, Math.min(place[axis], side))));
    }
  }
  return places;
}

/**
 * @param {Point[]} places
 * @param {(distance: number) => number} push
 */
function eachPair(places, push) {
  for (let i = 1; i < places.length; i++)
    for (let j = 0; j < i; j++) part(places[i], places[j], push);
}

/**
 * Move two places apart, each by so much, or together if it is negative.
 * @param {Point} a
 * @param {Point} b
 * @param {(distance: number) => number} push
 */
function part(a, b, push) {
  const dx = a[0] - b[0] || 1e-3;
  const dy = a[1] - b[1] || 1e-3;
  const distance = Math.sqrt(dx * dx + dy * dy);
  const share = push(distance) / distance;
  a[0] += share * dx;
  a[1] += share * dy;
  b[0] -= share * dx;
  b[1] -= share * dy;
}
