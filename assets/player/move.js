// One particle's last move: three pulls laid head to tail.

import { point } from "./packet.js";

/** The pulls on particle i, each with its name and colour. An explorer has none to sbest. */
export function pullsOn({ run, frame }, i, theme) {
  const pulls = [
    { name: "inertia", colour: theme.faint },
    { name: "exemplar", colour: run.isExplorer(i) ? theme.explorer : theme.exploiter },
    { name: "sbest", colour: theme.sbest },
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

export function drawMove(pen, moment, i, toScreen) {
  const pulls = pullsOn(moment, i, pen.theme);
  const corners = chain(point(moment.previous.positions, i), pulls).map(toScreen);
  pen.lines([[corners[0], toScreen(point(moment.frame.positions, i))]], pen.theme.ink, {
    width: 1.2,
    head: 7,
    gap: 6,
  });
  pen.lines([[corners[0], corners.at(-1)]], pen.theme.ink, { dash: [2, 3], alpha: 0.8 });
  pulls.forEach(({ colour }, term) => {
    pen.lines([corners.slice(term, term + 2)], colour, { width: 3, head: 11 });
  });
  pen.ring(corners[0], 2.5, pen.theme.ink, 1.5);
}
