// What each scene draws on the player's stage: only the marks that the reader has met so far.

import { label, number, plural } from "../common/format.js";
import { EXPERT_DASH } from "../common/pen.js";
import { drawLabels } from "../picture/labels.js";
import { chain, pullsOn } from "../picture/move.js";
import { point } from "../player/packet.js";

/** Turns a painter, which returns its labels, into what a stage calls. */
const painter = (paint) => (pen, moment, _, exact, toScreen) => {
  const { run } = moment;
  const radius = (run.n > 12 ? 6 : 9) * (pen.width < 450 ? 0.8 : 1);
  // A particle on a wall would lose half of its number.
  const inside = (at) => Math.max(radius, Math.min(at, pen.width - radius));
  const places = exact.map((place) => place.map(inside));
  const at = (array, i) => toScreen(point(array, i));
  const arrows = (pairs, colour, style) => {
    const ends = pairs.filter(([i, j]) => i !== j).map((pair) => pair.map((i) => places[i]));
    pen.casedLines(ends, colour, { width: 1.7, head: 12, gap: radius + 6, ...style });
  };
  const dots = (particles = run.particles) => {
    for (const i of particles) {
      pen.particle(places[i], false, radius + 3);
      const style = { colour: pen.theme.paper, size: radius + 5, align: "center", halo: false };
      if (particles.length > 1) pen.text(places[i], label(i), { ...style, bold: true });
    }
  };
  const named = (i, words, colour = pen.theme.ink) => [places[i], words, colour, radius + 12];
  const tools = {
    ...moment,
    pen,
    theme: pen.theme,
    places,
    toScreen,
    radius,
    at,
    arrows,
    dots,
    named,
  };
  const labels = paint(tools);
  pen.optimum(at(run.optima, 0));
  drawLabels(pen, labels, [], [...places, at(run.optima, 0)], { radius, small: true });
};

function drawTails({ pen, run, trail, places, at, theme }) {
  for (const i of run.particles) {
    const path = [places[i], ...trail.map((positions) => at(positions, i))];
    path.slice(1).forEach((from, age) => {
      pen.lines([[from, path[age]]], theme.ink, { alpha: 0.5 * 0.6 ** age });
    });
  }
}

function banner({ pen }, words, colour) {
  const size = Math.min(pen.width / 30, 18);
  pen.fill(`${pen.theme.paper}e6`, 0, 0, pen.width, size + 11);
  pen.text([pen.width / 2, size / 2 + 6], words, { align: "center", size, colour, halo: false });
}

function lone(tools) {
  const { pen, theme, frame, previous, places, toScreen, at, radius, dots } = tools;
  // The spot that pulled it, which this move may just have bettered.
  const best = at((previous ?? frame).pbests, 0);
  let nameAt = [best[0], best[1] + radius + 12];
  if (previous) {
    const start = point(previous.positions, 0);
    const from = toScreen(start);
    const pulls = pullsOn(tools, 0, theme);
    [
      ["momentum", theme.explorer],
      ["memory", theme.gbest],
    ].forEach(([name, colour], term) => {
      const to = toScreen(chain(start, [pulls[term]])[1]);
      pen.lines([[to, places[0]]], theme.ink, { dash: [2, 4] });
      pen.casedLines([[from, to]], colour, { width: 4, head: 14 });
      // The name stands beyond the arrow's head.
      const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
      const [x, y] = to.map((at, axis) => at + ((axis ? 14 : 6) * (at - from[axis])) / length);
      const half = 5.5 * name.length;
      const across = Math.max(half, Math.min(x + (x < from[0] ? -half : half), pen.width - half));
      const style = { colour, align: "center", size: 16, bold: true };
      // Where the edge pushes it back over the arrow, it goes below.
      const pushed = Math.abs(across - x) < half - 1;
      if (length > 12) pen.text([across, y + 18 * pushed], name, style);
    });
    pen.casedLines([[from, places[0]]], theme.ink, { width: 2, head: 11, gap: radius + 4 });
    pen.particle(from, false, radius, { alpha: 0.55 });
    // On the side away from the arrows.
    if (places[0][1] > from[1]) nameAt = [best[0], best[1] - radius - 12];
  }
  pen.ring(best, radius, theme.gbest, 3);
  pen.text(nameAt, "best spot", { colour: theme.gbest, size: 16, align: "center", bold: true });
  dots([0]);
  return [];
}

function crowd(tools) {
  const { pen, theme, frame, at, radius, dots } = tools;
  drawTails(tools);
  dots();
  const best = at(frame.pbests, frame.order[0]);
  pen.gbest(best, radius + 12);
  return [[best, "best spot of all", theme.gbest, radius + 14]];
}

function sight(tools) {
  const { pen, theme, run, frame, places, radius, arrows, dots, named } = tools;
  const [best] = frame.order;
  const near = run.pairs(frame.neighbourLinks);
  const far = run.pairs(frame.expertLinks).filter(([i, j]) => !frame.neighbourLinks[i * run.n + j]);
  const [toBest, toOthers] = [true, false].map(
    (wanted) =>
      ([, j]) =>
        (j === best) === wanted,
  );
  arrows(near.filter(toOthers), theme.neighbour, { alpha: Math.min(0.8, 14 / near.length) });
  arrows(far.filter(toOthers), theme.expert, { dash: EXPERT_DASH, width: 2.2 });
  arrows(near.filter(toBest), theme.gbest, { width: 3 });
  arrows(far.filter(toBest), theme.gbest, { dash: EXPERT_DASH, width: 3 });
  dots();
  const experts = [...frame.order.subarray(0, run.options.n_exp)];
  for (const i of experts) pen.ring(places[i], radius + 7, theme.expert, 2.5);
  if (!experts.length) pen.ring(places[best], radius + 7, theme.gbest, 2.5);
  const seeing = [...near, ...far].filter(toBest).length;
  banner(
    tools,
    `k = ${frame.k}. The best particle is seen by ${seeing} of the other ${run.n - 1}.`,
    theme.gbest,
  );
  const others = experts.slice(1).map((i) => named(i, "expert", theme.expert));
  return [named(best, experts.length ? "best, an expert" : "best", theme.gbest), ...others];
}

function ballot(tools) {
  const { theme, run, frame, arrows, named } = tools;
  arrows(run.pairs(frame.neighbourLinks), theme.neighbour);
  tools.dots();
  return run.particles.map((i) => named(i, `error ${number(frame.pbestErrors[i], 2)}`));
}

function drawVotes(tools, leader) {
  const { theme, run, frame, radius, arrows, named } = tools;
  const cast = run.particles.map((i) => [i, frame.choices[i]]);
  const [won, lost] = [true, false].map((wanted) =>
    cast.filter(([, j]) => (j === leader) === wanted),
  );
  arrows(lost, theme.neighbour);
  arrows(won, theme.sbest, { gap: radius + 8, width: 3.4, head: 15 });
  tools.dots();
  banner(tools, "Each arrow is a vote. Some particles vote for themselves.");
  const chosen = run.particles.filter((i) => frame.votes[i]);
  return chosen
    .sort((a, b) => (b === leader) - (a === leader))
    .map((i) => {
      const votes = plural(frame.votes[i], "vote");
      return i === leader
        ? named(i, `leads: ${votes}`, theme.sbest).with(3, radius + 20)
        : named(i, votes);
    });
}

function tally(tools) {
  const { pen, theme, frame, places, at, radius } = tools;
  const spot = at(frame.pbests, frame.leader);
  pen.casedLines([[places[frame.leader], spot]], theme.sbest, { dash: [2, 5], width: 2.2 });
  pen.sbest(spot, radius + 17);
  return drawVotes(tools, frame.leader);
}

function spread(tools) {
  const { pen, theme, run, frame, places, toScreen, radius } = tools;
  const labels = ["explorer", "exploiter"].map((role, group) => {
    const members = run.particles.filter((i) => run.isExplorer(i) === !group);
    const mean = (axis) => members.reduce((sum, i) => sum + places[i][axis], 0) / members.length;
    const [x, y] = [mean(0), mean(1)];
    const diversity = frame.diversity[group + 1];
    const reach = toScreen([diversity, 0])[0] - toScreen([0, 0])[0];
    pen.ring([x, y], reach, theme[role], 3);
    return [[x, y + (group ? reach : -reach)], `${role}s ${number(diversity, 2)}`, theme[role], 4];
  });
  for (const i of run.particles) pen.particle(places[i], run.isExplorer(i), radius);
  return labels;
}

export const PAINTERS = Object.fromEntries(
  Object.entries({
    lone,
    crowd,
    sight,
    ballot,
    count: (tools) => drawVotes(tools, null),
    tally,
    spread,
  }).map(([name, paint]) => [name, painter(paint)]),
);
