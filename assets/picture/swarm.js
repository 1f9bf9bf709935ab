// The swarm in one phase of one iteration. What the phase changes is drawn strongest.

import { label } from "../common/format.js";
import { drawGhosts, drawGuess, drawQuestion } from "./futures.js";
import { drawLabels } from "./labels.js";
import { drawMove } from "./move.js";
import { point } from "../player/packet.js";
import { EXPERT_DASH } from "../common/pen.js";
import { EVALUATE, EXPERTS, MOVE, NEIGHBOURS, VOTE } from "../player/run.js";

// Up to this size every particle is numbered and every link has an arrowhead.
export const SMALL_SWARM = 12;
const CROWD = 100;

/** While the leader is being guessed, the pictures stop short of the vote. */
export const phaseDrawn = ({ state, asking }) =>
  asking && state.phase === VOTE ? EXPERTS : state.phase;

/**
 * `places` are the particles on screen, which trail their true positions during a glide. The
 * `huddled` ones are named in the loupe instead.
 */
export function drawSwarm(pen, moment, player, places, toScreen, huddled = []) {
  const { run, frame } = moment;
  const { hidden, playing } = player.state;
  const [phase, { guess }] = [phaseDrawn(player), player];
  if (phase === MOVE && player.asking) {
    return drawQuestion(pen, moment, player.subject, toScreen);
  }
  const worked = phase === MOVE ? player.subject : player.state.selected;
  const [selected, focus] = run.anonymous ? [null, null] : [worked, player.state.hovered ?? worked];
  const small = run.n <= SMALL_SWARM;
  // At the moment that explains the ending, the picture says so instead of showing a move.
  const { outcome } = run;
  const telling = outcome?.moment === frame.t && outcome.particle === selected && phase === VOTE;
  const look = {
    ...moment,
    pen,
    phase,
    // A particle on a wall would be cut in half.
    places: places.map((place) => (pen.shows(place, 1) ? tucked(pen, place) : place)),
    small,
    playing,
    callout: telling && outcome.callout,
    huddled,
    haunted: player.haunted,
    // Under a guide that needs no vote, the arrows show who follows the leader.
    ballots: ["surprise", "plurality", undefined].includes(run.options.guide),
    selected,
    focus,
    radius: (small ? 9 : run.n > CROWD ? 3 : 6) * Math.max(Math.min(pen.width / 500, 1.3), 0.7),
    at: (array, i) => toScreen(point(array, i)),
    shows: (layer) => !hidden.includes(layer) && !(run.anonymous && layer === "numbers"),
    // The frames that hold the pbests and the sbest of this phase; none at the very start.
    remembered: phase >= EVALUATE ? frame : moment.previous,
    voted: !moment.voteless && (phase === VOTE ? frame : moment.previous),
    elected: !moment.voteless && phase === VOTE,
  };
  drawTrails(look);
  drawPbests(look);
  if (!moment.voteless && !look.haunted) drawLinks(look);
  const names = drawLeaders(look);
  if (look.haunted) names.push(...drawGhosts(pen, moment, look.places, toScreen, look.radius));
  // A player with no phases shows the chosen particle's move all the time.
  const moved = selected !== null && moment.previous && (phase === MOVE || player.run.sides);
  const arrows = moved ? drawMove(pen, moment, selected, toScreen) : [];
  if (!huddled.includes(selected)) names.unshift(...arrows);
  drawParticles(look);
  for (let i = 0; i < run.optima.shape[0]; i++) pen.optimum(onEdge(pen, look.at(run.optima, i)));
  const exemplar = moved || phase === EVALUATE ? drawExemplar(look, selected) : [];
  const guessed = Array.isArray(guess?.answer) && run.axes;
  if (guessed) names.unshift(drawGuess(pen, moment, selected, guess.answer, toScreen));
  // The loupe has room for the particles' numbers, and the key explains its other marks.
  const cramped = pen.width < 300 && !moved;
  drawNames(look, cramped ? [] : [...names, ...exemplar]);
}

function drawTrails({ pen, run, trail, places, at, phase, shows, playing, voteless }) {
  const moving = phase === MOVE || voteless || (playing && phase === VOTE);
  // Beside one particle's arrows, the others' last steps are enough.
  const steps = moving && shows("trails") ? trail.slice(0, phase === MOVE ? 1 : undefined) : [];
  let later = places;
  steps.forEach((positions, age) => {
    const earlier = run.particles.map((i) => at(positions, i));
    const moves = earlier.map((from, i) => [from, later[i]]);
    const style = { alpha: 0.5 * 0.55 ** age };
    pen.lines(moves.slice(0, run.options.explorers), pen.theme.explorer, style);
    pen.lines(moves.slice(run.options.explorers), pen.theme[run.colour ?? "exploiter"], style);
    later = earlier;
  });
}

function drawPbests(look) {
  const { pen, run, frame, remembered, places, at, phase, shows, focus, small, radius } = look;
  if (!remembered) return;
  for (const i of run.particles) {
    if (phase === EVALUATE && frame.improved[i])
      pen.ring(places[i], radius + 5, pen.theme.gbest, 2.5);
    const lit = phase === EVALUATE || (i === focus && phase === VOTE);
    if (!shows("pbests") || !(lit || look.voteless)) continue;
    const pbest = at(remembered.pbests, i);
    if (i === focus || (lit && small)) {
      pen.casedLines([[places[i], pbest]], pen.theme.faint, { dash: [2, 4], width: 1.3 });
    }
    pen.particle(pbest, run.isExplorer(i), radius * 0.62, {
      hollow: true,
      alpha: lit ? 1 : 0.5,
      colour: run.colour,
    });
  }
}

function drawLinks(look) {
  const { pen, run, frame, places, phase, shows, focus, small, playing, radius, callout } = look;
  const ends = (pairs) => pairs.map(([i, j]) => [places[i], places[j]]);
  const arrows = { head: small ? 11 : 8, gap: radius + 3 };
  // Links to particles out of view would otherwise streak across a late picture.
  const inView = (pair) => pair.every((i) => pen.shows(places[i]));
  const draw = (pairs, colour, style) => {
    const away = pairs.filter((pair) => !inView(pair));
    pen.lines(ends(away), colour, { ...style, alpha: style.alpha / 3 });
    pen[style.alpha > 0.7 ? "casedLines" : "lines"](ends(pairs.filter(inView)), colour, style);
  };
  const candidate = frame.leader;
  const backing = (i) => (look.ballots ? frame.choices[i] : run.isExplorer(i) ? i : candidate);
  const ballots = run.particles.map((i) => [i, backing(i)]).filter(([i, j]) => i !== j);
  const layers = [
    ["neighbours", NEIGHBOURS, frame.neighbourLinks, pen.theme.neighbour, []],
    ["experts", EXPERTS, frame.expertLinks, pen.theme.expert, EXPERT_DASH],
  ];
  for (const [layer, appears, links, colour, dash] of layers) {
    if (phase < appears || !shows(layer)) continue;
    const quiet = focus === null ? 1 : 0.45;
    if (phase === VOTE) {
      // Of all the links, only those that carry a vote are left.
      const carries = ([i, j]) =>
        (layer === "experts") !== Boolean(frame.neighbourLinks[i * run.n + j]);
      const others = ballots.filter((ballot) => carries(ballot) && ballot[1] !== candidate);
      const alpha = quiet * (small && !playing ? 0.9 : 0.55);
      draw(others, colour, { dash, width: small ? 1.6 : 1.1, alpha, ...arrows });
    } else {
      const [pairs, lit] = [run.pairs(links), phase === appears];
      const alpha =
        quiet * (lit ? (small ? 1 : 0.65) : 0.25) * Math.min(1, Math.sqrt(150 / pairs.length));
      draw(lit ? pairs : run.undirected(links), colour, {
        dash,
        alpha,
        ...(lit && { width: small ? 1.7 : 1.1, ...arrows }),
      });
    }
    const own =
      focus === null ? [] : run.pairs(links).filter((pair) => pair[callout ? 1 : 0] === focus);
    pen.casedLines(ends(own), colour, { dash, width: 2, ...arrows });
  }
  if (phase === VOTE) {
    const won = ballots.filter(([, j]) => j === candidate);
    draw(won, pen.theme.sbest, {
      width: small ? 3.4 : 2,
      alpha: 1,
      head: small ? 15 : 9,
      gap: radius + 7,
    });
  }
}

function drawParticles({ pen, run, frame, places, phase, elected, focus, radius }) {
  for (const i of run.particles) {
    if (pen.shows(places[i])) {
      const skipped = phase >= EVALUATE && frame.evaluated?.[i] === 0;
      pen.particle(places[i], run.isExplorer(i), radius, {
        alpha: skipped || (phase === MOVE && i !== focus) ? 0.5 : 1,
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
  if (elected) pen.ring(places[frame.leader], radius + 4, pen.theme.sbest, 2.5);
  if (focus !== null) pen.ring(onEdge(pen, places[focus]), radius + 7, pen.theme.ink);
}

/** Returns the names that the marks want beside them. */
function drawLeaders({ pen, run, remembered, voted, places, at, radius, phase }) {
  const names = [];
  const whose = (i) => (run.anonymous ? "" : `${label(i)}'s `);
  const best = remembered?.order[0];
  // A diamond under the leader's star would only add to the crowd there.
  const apart = phase === EVALUATE || (phase === VOTE && best !== voted.leader);
  if (apart) pen.gbest(onEdge(pen, at(remembered.pbests, best)), radius + 13);
  if (voted && (phase === MOVE || phase === VOTE)) {
    const sbest = at(voted.pbests, voted.leader);
    // sbest is where the leader has been, not where it is.
    const tether = [places[voted.leader], sbest];
    pen.casedLines([tether], pen.theme.sbest, { dash: [2, 5], width: 2.2, gap: radius });
    pen.sbest(onEdge(pen, sbest), radius + 8);
    names.push([
      onEdge(pen, sbest),
      `${whose(voted.leader)}best spot`,
      pen.theme.sbest,
      radius + 15,
    ]);
  }
  if (apart) {
    const gbest = onEdge(pen, at(remembered.pbests, best));
    names.push([gbest, `${whose(best)}best spot`, pen.theme.gbest, radius + 15]);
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
  return [[spot, "its exemplar", pen.theme.ink, 10]];
}

/** Names in order of importance, each on a free side of its mark or not at all. */
function drawNames(look, leaders) {
  const { pen, run, frame, places, at, phase, elected, shows, focus, small, radius } = look;
  const doing = (i) => {
    if (look.callout && i === look.selected) return ` ${look.callout}`;
    return elected && i === frame.leader ? " leads" : "";
  };
  const named = (i, colour) => [places[i], label(i) + doing(i), colour, radius + 8];
  const important = new Map();
  if (phase === EXPERTS) {
    frame.order.subarray(0, run.options.n_exp).forEach((i) => important.set(i, pen.theme.expert));
  }
  if (elected) {
    important.set(frame.runnerUp ?? frame.leader, pen.theme.ink).set(frame.leader, pen.theme.sbest);
  }
  if (focus !== null && !important.has(focus)) important.set(focus, pen.theme.ink);
  const firstToLast = [...important].reverse().sort(([a], [b]) => (b === focus) - (a === focus));
  const bold = [...firstToLast.map(([i, colour]) => named(i, colour)), ...leaders];
  const others =
    shows("numbers") && phase !== MOVE ? run.particles.filter((i) => !important.has(i)) : [];

  const marks = [
    ...places,
    ...leaders.map(([place]) => place),
    ...Array.from({ length: run.optima.shape[0] }, (_, i) => at(run.optima, i)),
  ];
  const plain = others.map((i) => named(i, pen.theme.faint));
  const apart = ([[x, y]]) =>
    look.huddled.every((i) => Math.hypot(x - places[i][0], y - places[i][1]) > 3 * radius);
  drawLabels(pen, bold.filter(apart), plain.filter(apart), marks, { radius, small });
}

const tucked = (pen, place) => place.map((value) => Math.max(5, Math.min(value, pen.width - 5)));

/** A place out of view is marked where the way to it leaves the canvas. */
function onEdge(pen, [x, y]) {
  if (pen.shows([x, y])) return [x, y];
  const middle = pen.width / 2;
  const share = (middle - 5) / Math.max(Math.abs(x - middle), Math.abs(y - middle));
  return [middle + share * (x - middle), middle + share * (y - middle)];
}
