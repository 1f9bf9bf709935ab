// One particle's last move: three pulls laid head to tail.

import { point } from "../player/packet.js";

/** The pulls on particle i, each with its name and colour. An explorer has none to sbest. */
export function pullsOn({ run, frame }, i, theme) {
  const pulls = [
    { name: "inertia", colour: theme.faint },
    { name: "exemplar", colour: run.isExplorer(i) ? theme.explorer : theme.exploiter },
    { name: "leader", colour: theme.sbest },
  ];
  return pulls.map((pull, term) => ({ ...pull, vector: point(frame.pulls, term * run.n + i) }));
}

/** Where the arrows start and end, from `start` on. */
export function chain(start, pulls) {
  const corners = [start];
  for (const { vector } of pulls)
    corners.push(corners.at(-1).map((value, axis) => value + vector[axis]));
  return corners;
}

/** Returns the names that its arrows want beside them. */
export function drawMove(pen, moment, i, toScreen) {
  const pulls = pullsOn(moment, i, pen.theme);
  const corners = chain(point(moment.previous.positions, i), pulls).map(toScreen);
  const landing = toScreen(point(moment.frame.positions, i));
  pen.casedLines([[corners[0], landing]], pen.theme.ink, { dash: [2, 3], head: 7, gap: 9 });
  const names = pulls.flatMap(({ name, colour }, term) => {
    const [from, to] = corners.slice(term, term + 2);
    pen.casedLines([[from, to]], colour, { width: 3, head: 11 });
    const long = Math.hypot(to[0] - from[0], to[1] - from[1]) > 16;
    return long ? [[from.map((start, axis) => (start + to[axis]) / 2), name, colour, 8]] : [];
  });
  pen.ring(corners[0], 5, pen.theme.ink, 2);
  return [...names, [corners[0], "was here", pen.theme.ink, 9]];
}
