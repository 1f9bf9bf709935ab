// The figures of one particle's move in one coordinate. `axis` is 0 or 1, of the two that are worked.

import { count, label } from "../common/format.js";
import { EVALUATE, MOVE, VOTE } from "../player/run.js";
import { added, figure, given, seriesOf, sumOf } from "./figures.js";

/** @typedef {import("./figures.js").Figure} Figure */

const DRAWN =
  "A random draw between 0 and 1. It follows from the seed, and is new for each particle, coordinate and iteration.";
const WEIGHTS = [
  ["w, the share of its speed that it keeps", "It falls"],
  ["c1, an explorer's pull to its exemplar", "It falls"],
  ["c1, the pull to the exemplar", "It falls"],
  ["c2, the pull to the leader", "It rises"],
];

/**
 * Where a particle's coordinate is in a frame's arrays.
 * @param {Played} run
 * @param {number} i
 * @param {number} axis
 */
export const cellOf = (run, i, axis) => i * run.working.axes.length + axis;

/**
 * @param {Played} run
 * @param {number} axis
 */
export const axisName = (run, axis) =>
  run.coordinateNames[run.working.axes[axis]] ?? `x${run.working.axes[axis] + 1}`;

/**
 * The iteration that the schedules read, and the planned number of them.
 * @param {Moment} moment
 */
export function clockOf({ run, frame }) {
  const { max_evals } = run.options;
  const budget = given("budget", max_evals, "A setting: the evaluations that the run may use.");
  const size = given("n", run.n, "A setting: the number of particles.");
  const planned = run.horizon === Math.floor(max_evals / run.n);
  return [
    given(
      "t",
      Math.min(frame.clock, run.horizon),
      "The iteration, which the schedules count up to T.",
    ),
    figure("T", run.horizon, () => ({
      words: "The planned number of iterations.",
      sum: planned && sumOf((evals, n) => Math.floor(evals / n))`⌊${budget} ÷ ${size}⌋`,
    })),
  ];
}

/**
 * @param {Moment} moment
 * @param {number} which Of w, c, c1 and c2.
 */
function weightOf(moment, which) {
  const [first, last] = moment.run.working.schedules.map((each) => each[which]);
  const [[name, way], [t, T]] = [WEIGHTS[which], clockOf(moment)];
  const change = Number(Math.abs(last - first).toFixed(12));
  const sum =
    last < first
      ? sumOf((a, b, now, end) => a - (b * now) / end)`${first} − ${change} × ${t} ÷ ${T}`
      : sumOf((a, b, now, end) => a + (b * now) / end)`${first} + ${change} × ${t} ÷ ${T}`;
  const words = `This is ${name}. ${way} evenly over the run, as the paper sets it.`;
  return figure(name.split(",")[0], moment.frame.coefficients[which], () => ({ sum, words }));
}

/**
 * @param {Played} run
 * @param {number} axis
 */
function wallsOf({ working, options }, axis) {
  const [low, high] = [working.low, working.high].map((wall, upper) =>
    given(upper ? "high" : "low", wall[axis], "A wall of the problem's box."),
  );
  const share = given("speed limit", options.vmax, "A setting: a share of the box's width.");
  const limit = figure("vmax", working.limit[axis], () => ({
    words: "The longest step that a particle may take in this coordinate.",
    sum: sumOf((most, b, a) => most * (b - a))`${share} × (${high} − ${low})`,
  }));
  return { low, high, limit };
}

/**
 * Where a particle starts, and how fast.
 * @param {Moment} moment
 * @param {number} i
 * @param {number} axis
 */
export function startOf({ run, frame }, i, axis) {
  const [at, { low, high, limit }] = [cellOf(run, i, axis), wallsOf(run, axis)];
  const [r1, r2] = [0, 1].map((r) => given(`r${r + 1}`, frame.factors[2 * at + r], DRAWN));
  const place = sumOf((a, r, b, c) => a + r * (b - c))`${low} + ${r1} × (${high} − ${low})`;
  const speed = sumOf((r, most) => (2 * r - 1) * most)`(2 × ${r2} − 1) × ${limit}`;
  return [
    figure("place", frame.x[at], () => ({ sum: place })),
    figure("speed", frame.v[at], () => ({ sum: speed })),
  ];
}

/**
 * How a coordinate of the exemplar that a frame leaves was mixed.
 * @param {Played} run
 * @param {Frame} frame
 * @param {number} i
 * @param {number} axis
 */
export function exemplarOf(run, frame, i, axis) {
  const [at, t] = [cellOf(run, i, axis), frame.mixed[i] - 1];
  return figure(`exemplar's ${axisName(run, axis)}`, frame.aims[at], () => {
    const about = `An exemplar is a frozen mix of best spots. Particle ${label(i)} mixed this one`;
    if (t < 0) return { words: `${about} long ago, and has kept improving since.` };
    const [coin, chance] = [frame.coins[at], run.working.borrowing[i]];
    const lenders = [0, 1].map((which) => label(frame.lenders[2 * at + which])).join(" and ");
    const lent = `${label(frame.lender[at])}'s best spot, the better of ${lenders}, who were drawn at random`;
    const why =
      coin < chance
        ? "its draw was below its chance"
        : "no draw was below its chance, and one coordinate must be borrowed";
    const source = frame.borrowed[at]
      ? `It borrowed this coordinate, as ${why}. It is from ${lent}.`
      : "This coordinate is from its own best spot.";
    return {
      words: `${about} at iteration ${count(t)}. ${source}`,
      figures: [given("its draw", coin, DRAWN), borrowingOf(run, i)],
      earlier: t < frame.t && { words: "Go there", t, phase: EVALUATE, particle: i },
    };
  });
}

/**
 * @param {Played} run
 * @param {number} i
 */
function borrowingOf({ n, working }, i) {
  const compute = (/** @type {number} */ place, /** @type {number} */ last) =>
    (0.25 * Math.expm1((10 * place) / last)) / Math.expm1(10);
  return figure("its chance to borrow", working.borrowing[i], () => ({
    words: "It rises from 0 for the first particle to 0.25 for the last.",
    sum: sumOf(compute)`0.25 × (exp(10 × ${i} ÷ ${n - 1}) − 1) ÷ (exp(10) − 1)`,
  }));
}

/**
 * The lines of a move, from the pulls to the new place.
 * @param {Moment} moment
 * @param {number} i
 * @param {number} axis
 * @returns {{lines: Figure[], limited: boolean, walled: boolean}}
 */
export function moveOf(moment, i, axis) {
  const { run, frame, previous } = moment;
  const [at, explorer] = [cellOf(run, i, axis), run.isExplorer(i)];
  const { low, high, limit } = wallsOf(run, axis);
  const [t, { leader }] = [previous.t, previous];
  const earlier = { words: "Go to that move", t, phase: MOVE, particle: i };
  const x = figure("x", previous.x[at], () => ({
    words: "Where it stood before this move.",
    earlier,
  }));
  const v = figure("v", previous.v[at], () => ({
    words: t ? "Its speed: its last step, or its rebound if that met a wall." : "Its first speed.",
    earlier,
  }));
  const sbest = figure("sbest", previous.bestSpots[cellOf(run, leader, axis)], () => ({
    words: `The best spot of particle ${label(leader)}, which has led since iteration ${count(t)} ended.`,
    earlier: { words: "See why it leads", t, phase: VOTE, particle: leader },
  }));
  const pull = (/** @type {number} */ which, /** @type {number} */ r, /** @type {Figure} */ to) => {
    const factor = given(`r${r + 1}`, frame.factors[2 * at + r], DRAWN);
    const product = sumOf((c, luck, there, here) => c * luck * (there - here));
    return product`${weightOf(moment, which)} × ${factor} × (${to} − ${x})`;
  };
  const sums = {
    inertia: sumOf((w, speed) => w * speed)`${weightOf(moment, 0)} × ${v}`,
    exemplar: pull(explorer ? 1 : 2, 0, exemplarOf(run, previous, i, axis)),
    ...(!explorer && { leader: pull(3, 1, sbest) }),
  };
  const terms = Object.entries(sums).map(([name, sum], term) =>
    figure(name, frame.terms[cellOf(run, term * run.n + i, axis)], () => ({ sum })),
  );
  const plain = terms.map(({ name, value }) => figure(name, value));
  const total = added(...terms.map(({ value }) => value));
  const within = (/** @type {number} */ value, /** @type {number} */ most) =>
    Math.max(-most, Math.min(value, most));
  const step = within(total, limit.value);
  const landing = x.value + step;
  const walled = run.options.boundary !== "skip" && (landing < low.value || landing > high.value);
  const wall = landing < low.value ? low : high;
  const lines = [
    ...terms,
    figure("sum", total, () => ({ sum: seriesOf(added, plain, "+") })),
    figure("step", step, () => ({
      sum: sumOf(within)`${figure("sum", total)}, kept within ±${limit}`,
    })),
    figure("new place", walled ? landing : frame.x[at], () => ({
      sum: sumOf(added)`${x} + ${figure("step", step)}`,
    })),
    figure("wall", frame.x[at], () => ({ figures: walled ? [wall] : [] })),
  ];
  return { lines, limited: step !== total, walled };
}
