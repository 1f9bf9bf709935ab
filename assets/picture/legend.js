// The key to the marks that the picture has at the moment.

import { element } from "../common/dom.js";
import { EXPERT_DASH, Pen } from "../common/pen.js";
import { ON_GROUND, RAMP } from "./relief.js";
import { EVALUATE, EXPERTS, NEIGHBOURS, VOTE } from "../player/run.js";

export const SWATCH = 18;
const MIDDLE = [9, 9.5];
const ACROSS = [
  [
    [1, 9],
    [SWATCH - 1, 9],
  ],
];

const during =
  (...phases) =>
  ({ phase, voting, grounded }) =>
    voting && grounded && phases.includes(phase);

const MARKS = [
  [
    "explorer",
    "Ignores the leader, and learns only from explorers' best spots",
    (pen) => pen.particle(MIDDLE, true, 5),
    ({ roles, grounded }) => roles && grounded,
  ],
  [
    "exploiter",
    "Learns from any particle's best spot, and follows the leader",
    (pen) => pen.particle(MIDDLE, false, 5),
    ({ roles, grounded }) => roles && grounded,
  ],
  [
    "lowest point",
    "The true lowest point, which the particles do not know",
    (pen) => pen.optimum(MIDDLE, 5),
    ({ optima }) => optima,
  ],
  [
    "best spot of all",
    "gbest: the best place that any particle has been",
    (pen) => pen.gbest(MIDDLE, 6.5),
    ({ grounded }) => grounded,
  ],
  [
    "leader's best spot",
    "sbest: the best place that the winner of the vote has been",
    (pen) => pen.sbest(MIDDLE, 6.5),
    ({ voting, grounded }) => voting && grounded,
  ],
  ...["explorer", "exploiter"].map((role) => [
    role,
    "Its best spot",
    (pen) => pen.lines(ACROSS, pen.theme[role]),
    ({ grounded }) => !grounded,
  ]),
  [
    "best of all",
    "gbest",
    (pen) => pen.lines(ACROSS, pen.theme.gbest, { width: 2.2 }),
    ({ grounded }) => !grounded,
  ],
  [
    "leader's",
    "sbest",
    (pen) => pen.lines(ACROSS, pen.theme.sbest, { width: 5 }),
    ({ grounded }) => !grounded,
  ],
  [
    "own best spot",
    "pbest: the best place that one particle has been",
    (pen) => pen.particle(MIDDLE, false, 3.5, { hollow: true }),
    ({ phase, voting, grounded }) => grounded && (!voting || phase === EVALUATE),
  ],
  [
    "sees a neighbour",
    "Links to the nearest particles",
    (pen) => pen.lines(ACROSS, pen.theme.neighbour, { width: 1.6, head: 7 }),
    during(NEIGHBOURS),
  ],
  [
    "sees an expert",
    "Chance links to the best particles",
    (pen) => pen.lines(ACROSS, pen.theme.expert, { width: 1.6, dash: EXPERT_DASH }),
    during(EXPERTS),
  ],
  [
    "backs the leader",
    "A vote for the leader or, under a guide that needs no vote, an exploiter that follows it",
    (pen) => pen.lines(ACROSS, pen.theme.sbest, { width: 3, head: 9 }),
    during(VOTE),
  ],
  [
    "other vote",
    "A vote for another particle. It is dashed if it goes to an expert.",
    (pen) => pen.lines(ACROSS, pen.theme.neighbour, { width: 1.4, head: 7 }),
    during(VOTE),
  ],
].map(([name, title, draw, applies]) => ({ name, title, draw, applies }));

export function marksShown({ run, state, picture }) {
  const sides = run.sides ?? [run];
  const facts = {
    phase: state.phase,
    voting: !run.sides || sides.some(({ options }) => options.guide !== "gbest"),
    roles: sides.some(({ options }) => options.explorers),
    optima: sides[0].optima.length > 0,
    grounded: picture !== "coordinates",
  };
  return MARKS.filter(({ applies }) => applies(facts));
}

export function drawSwatch(canvas, { draw }, ratio) {
  const pen = new Pen(canvas, ON_GROUND, [SWATCH, SWATCH], ratio);
  pen.context.fillStyle = RAMP[1];
  pen.context.roundRect(0, 0, SWATCH, SWATCH, 4);
  pen.context.fill();
  draw(pen);
}

export class Legend {
  constructor(player) {
    this.player = player;
    const entryOf = (mark) => {
      const canvas = element("canvas", { ariaHidden: "true" });
      drawSwatch(canvas, mark, 3);
      return [mark, element("span", { title: mark.title }, canvas, mark.name)];
    };
    // The picture names its other marks itself, so the key under it can be brief.
    const brief = MARKS.filter(({ name }) => /^(explo|leader|best of)/.test(name));
    const [whole, few] = [MARKS, brief].map((marks) => marks.map(entryOf));
    player.find(".sp-legend").append(...whole.map(([, entry]) => entry));
    player.find(".sp-brief-key").append(...few.map(([, entry]) => entry));
    this.entries = [...whole, ...few];
  }

  draw() {
    const shown = marksShown(this.player);
    for (const [mark, entry] of this.entries) {
      if (entry.hidden === shown.includes(mark)) entry.hidden = !entry.hidden;
    }
  }
}
