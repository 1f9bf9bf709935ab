// The swarm in one phase of one iteration. What the phase changes is drawn strongest.

import { label } from "../common/format.js";
import { drawMove } from "./move.js";
import { point } from "./packet.js";
import { EXPERT_DASH } from "../common/pen.js";
import { EVALUATE, EXPERTS, MOVE, NEIGHBOURS, VOTE } from "./run.js";

// Up to this size every particle is numbered and every link has an arrowhead.
export const SMALL_SWARM = 12;
const CROWD = 100;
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

/** `places` are the particles on screen, which trail their true positions during a glide. */
export function drawSwarm(pen, moment, player, places, toScreen) {
  const { run, frame } = moment;
  const { phase, hidden } = player.state;
  const [selected, focus] = run.anonymous ? [null, null] : [player.state.selected, player.focus];
  const small = run.n <= SMALL_SWARM;
  const look = {
    ...moment,
    pen,
    phase,
    places,
    small,
    focus,
    radius: small ? 7.5 : run.n > CROWD ? 2.6 : pen.width < 450 ? 4.2 : 5,
    at: (array, i) => toScreen(point(array, i)),
    shows: (layer) => !hidden.includes(layer) && !(run.anonymous && layer === "numbers"),
    // The frames that hold the pbests and the sbest of this phase; none at the very start.
    remembered: phase >= EVALUATE ? frame : moment.previous,
    voted: !moment.voteless && (phase === VOTE ? frame : moment.previous),
    elected: !moment.voteless && phase === VOTE,
  };
  drawTrails(look);
  drawPbests(look);
  if (!moment.voteless) drawLinks(look);
  for (let i = 0; i < run.optima.shape[0]; i++) pen.optimum(look.at(run.optima, i));
  if (selected !== null && moment.previous) drawMove(pen, moment, selected, toScreen);
  drawParticles(look);
  drawNames(look, [...drawLeaders(look), ...drawExemplar(look, selected)]);
}

function drawTrails({ pen, run, trail, places, at, phase, shows }) {
  const steps = shows("trails") ? trail : phase === MOVE ? trail.slice(0, 1) : [];
  let later = places;
  steps.forEach((positions, age) => {
    const earlier = run.particles.map((i) => at(positions, i));
    const moves = earlier.map((from, i) => [from, later[i]]);
    const lit = phase === MOVE && age === 0;
    const style = lit ? { width: 1.8, alpha: 0.9, head: 7, gap: 6 } : { alpha: 0.26 * 0.6 ** age };
    pen.lines(moves.slice(0, run.options.explorers), pen.theme.explorer, style);
    pen.lines(moves.slice(run.options.explorers), pen.theme[run.colour ?? "exploiter"], style);
    later = earlier;
  });
}

function drawPbests({ pen, run, frame, remembered, places, at, phase, shows, focus, radius }) {
  if (!remembered) return;
  for (const i of run.particles) {
    if (phase === EVALUATE && frame.improved[i])
      pen.ring(places[i], radius + 5, pen.theme.gbest, 2.5);
    if (!shows("pbests")) continue;
    const pbest = at(remembered.pbests, i);
    const lit = phase === EVALUATE || i === focus;
    pen.particle(pbest, run.isExplorer(i), radius * 0.62, {
      hollow: true,
      alpha: lit ? 1 : 0.6,
      colour: run.colour,
    });
    if (i === focus) pen.lines([[places[i], pbest]], pen.theme.faint, { dash: [1, 3] });
  }
}

function drawLinks({ pen, run, frame, places, phase, shows, focus, small, radius }) {
  const ends = (pairs) => pairs.map(([i, j]) => [places[i], places[j]]);
  const arrows = { head: small ? 9 : 7, gap: radius + 2 };
  const layers = [
    ["neighbours", NEIGHBOURS, frame.neighbourLinks, pen.theme.neighbour, []],
    ["experts", EXPERTS, frame.expertLinks, pen.theme.expert, EXPERT_DASH],
  ];
  for (const [layer, appears, links, colour, dash] of layers) {
    if (phase < appears || !shows(layer)) continue;
    const pairs = run.pairs(links);
    const lit = phase === appears;
    const thinning = Math.min(1, Math.sqrt(200 / pairs.length));
    const alpha = (lit ? 0.9 : small ? 0.8 : 0.6) * thinning * (focus === null ? 1 : 0.45);
    const style = lit || small ? { dash, width: 1.5, ...arrows } : { dash };
    const drawn = ends(lit || small ? pairs : run.undirected(links));
    // Links to particles out of view would otherwise streak across a late picture.
    const inView = ([from, to]) => pen.shows(from) && pen.shows(to);
    pen.lines(drawn.filter(inView), colour, { ...style, alpha });
    pen.lines(
      drawn.filter((link) => !inView(link)),
      colour,
      { ...style, alpha: alpha / 3 },
    );
    pen.lines(ends(pairs.filter(([i]) => i === focus)), colour, { dash, width: 2, ...arrows });
  }
  if (phase === VOTE) {
    // A halo leaves the link's own style, solid or dashed, in sight.
    const candidate = focus ?? frame.winner;
    const ballots = run.votersFor(frame, candidate).map((i) => [i, candidate]);
    pen.lines(ends(ballots), pen.theme.sbest, { width: 5, alpha: 0.3, head: 12, gap: radius + 2 });
  }
}

function drawParticles({ pen, run, frame, places, phase, elected, focus, radius }) {
  for (const i of run.particles) {
    if (pen.shows(places[i])) {
      const skipped = phase >= EVALUATE && frame.evaluated?.[i] === 0;
      pen.particle(places[i], run.isExplorer(i), radius, {
        alpha: skipped ? 0.45 : 1,
        colour: run.colour,
      });
    } else {
      pen.particle(onEdge(pen, places[i]), run.isExplorer(i), 3, {
        alpha: 0.6,
        colour: run.colour,
      });
    }
  }
  if (phase === EXPERTS) {
    for (const i of frame.order.subarray(0, run.options.n_exp)) {
      pen.ring(places[i], radius + 5, pen.theme.expert, 2.5);
    }
  }
  if (elected) pen.ring(places[frame.winner], radius + 4, pen.theme.sbest, 2.5);
  if (focus !== null) pen.ring(onEdge(pen, places[focus]), radius + 7, pen.theme.ink);
}

/** Returns the names that the marks want beside them. */
function drawLeaders({ pen, remembered, voted, places, at, phase }) {
  const names = [];
  if (voted) {
    const sbest = at(voted.pbests, voted.leader);
    // sbest is where the leader has been, not where it is.
    if (phase === VOTE)
      pen.lines([[places[voted.leader], sbest]], pen.theme.sbest, { dash: [2, 3], width: 1.5 });
    pen.sbest(onEdge(pen, sbest));
    names.push([onEdge(pen, sbest), "sbest", pen.theme.sbest, 17]);
  }
  if (remembered) {
    const gbest = onEdge(pen, at(remembered.pbests, remembered.order[0]));
    pen.gbest(gbest);
    names.push([gbest, "gbest", pen.theme.gbest, 17]);
  }
  return names;
}

/** The exemplar that particle i learns from next, unless that is just its pbest or its place. */
function drawExemplar({ pen, remembered, at }, i) {
  if (i === null || !remembered) return [];
  const { exemplars, pbests, positions } = remembered;
  if ([pbests, positions].some((own) => `${point(own, i)}` === `${point(exemplars, i)}`)) return [];
  const spot = onEdge(pen, at(exemplars, i));
  pen.exemplar(spot);
  return [[spot, "exemplar", pen.theme.ink, 10]];
}

/** Names in order of importance, each on a free side of its mark or not at all. */
function drawNames(look, leaders) {
  const { pen, run, frame, places, at, phase, elected, shows, focus, small, radius } = look;
  const named = (i, colour) => [places[i], label(i), colour, radius + 6];
  const important = new Map();
  if (phase === EXPERTS) {
    frame.order.subarray(0, run.options.n_exp).forEach((i) => important.set(i, pen.theme.expert));
  }
  if (elected) important.set(frame.rival, pen.theme.ink).set(frame.winner, pen.theme.sbest);
  if (focus !== null && !important.has(focus)) important.set(focus, pen.theme.ink);
  const bold = [...[...important].reverse().map(([i, colour]) => named(i, colour)), ...leaders];
  const others = shows("numbers") ? run.particles.filter((i) => !important.has(i)) : [];

  const marks = [
    ...places,
    ...Array.from({ length: run.optima.shape[0] }, (_, i) => at(run.optima, i)),
  ];
  const taken = [];
  [...bold, ...others.map((i) => named(i, pen.theme.faint))].forEach(
    ([[x, y], words, colour, reach], index) => {
      if (!pen.shows([x, y])) return;
      const strong = index < bold.length;
      const size = strong || small ? 14 : 11;
      const half = words.length * size * 0.27;
      const [dx, dy] = [reach + half - (strong ? 0 : 3), reach + size / 2 - 2];
      const sides = SIDES.map(([across, down]) => [x + across * dx, y + down * dy]).filter((spot) =>
        pen.shows(spot, -half - 2),
      );
      const clear = ([sx, sy]) =>
        taken.every(
          ([tx, ty, other]) => Math.abs(sx - tx) > half + other + 2 || Math.abs(sy - ty) > 12,
        );
      const uncovered = ([sx, sy]) =>
        marks.every(([px, py]) => Math.abs(sx - px) > half + 3 || Math.abs(sy - py) > 8);
      const free = sides.filter(clear);
      const spot = free.find(uncovered) ?? (strong || small ? free[0] : null);
      if (!spot) return;
      taken.push([...spot, half]);
      pen.text(spot, words, { colour, size, align: "center", bold: strong });
    },
  );
}

/** A place out of view is marked where the way to it leaves the canvas. */
function onEdge(pen, [x, y]) {
  if (pen.shows([x, y])) return [x, y];
  const middle = pen.width / 2;
  const share = (middle - 5) / Math.max(Math.abs(x - middle), Math.abs(y - middle));
  return [middle + share * (x - middle), middle + share * (y - middle)];
}
