// The figures of the links: how many neighbours, how far they are, and the experts' chances.

import { label } from "../common/format.js";
import { figure, given, sumOf } from "./figures.js";
import { cellOf, clockOf } from "./moving.js";

/** @param {Moment} moment */
export function degreeOf(moment) {
  const { run, frame } = moment;
  const [k0, vk] = /** @type {const} */ (["k0", "vk"]).map((name) =>
    given(name, run.options[name], `A setting: the slider ${name}.`),
  );
  const [t, T] = clockOf(moment);
  const grown = (/** @type {number[]} */ ...[first, gain, now, end]) =>
    Math.floor(first + (gain * now) / end);
  const capped = grown(k0.value, vk.value, t.value, T.value) > run.n;
  const sum = capped
    ? sumOf((n, ...rest) =>
        Math.min(n, grown(...rest)),
      )`min(${run.n}, ⌊${k0} + ${vk} × ${t} ÷ ${T}⌋)`
    : sumOf(grown)`⌊${k0} + ${vk} × ${t} ÷ ${T}⌋`;
  return figure("k", frame.k, () => ({ sum }));
}

/**
 * The particles around the cut at k, by their distance from particle i.
 * @param {Moment} moment
 * @param {number} i
 */
export function nearestOf({ run, frame }, i) {
  const { listed } = run.working;
  const first = Math.max(Math.min(frame.k + 2, run.n) - listed, 0);
  const width = Math.min(listed, run.n);
  const name = (/** @type {number} */ j) => `distance from ${label(i)} to ${label(j)}`;
  if (frame.nearest) {
    const words = `The straight distance in all ${run.dimension} coordinates. Share has every particle's, as a CSV file.`;
    return Array.from(frame.nearest.subarray(i * width, (i + 1) * width), (j, row) => ({
      j,
      place: first + row,
      distance: given(name(j), frame.gaps[i * width + row], words),
    }));
  }
  const length = (/** @type {number[]} */ ...[a, b, c = 0, d = 0]) => Math.hypot(a - b, c - d);
  const measured = run.particles.map((j) => {
    const ends = run.working.axes.flatMap((_, axis) =>
      [j, i].map((k) => frame.x[cellOf(run, k, axis)]),
    );
    const [a, b, c, d] = ends;
    const sum =
      ends.length > 2
        ? sumOf(length)`√((${a} − ${b})² + (${c} − ${d})²)`
        : sumOf(length)`√((${a} − ${b})²)`;
    const origin = () => ({
      sum,
      words: "From where the two stand now, and not their best spots.",
    });
    return { j, distance: figure(name(j), length(...ends), j === i ? undefined : origin) };
  });
  const seen = (/** @type {number} */ j) => frame.neighbourLinks[i * run.n + j] + Number(j === i);
  return measured
    .sort((a, b) => seen(b.j) - seen(a.j) || a.distance.value - b.distance.value)
    .map((each, place) => ({ ...each, place }))
    .slice(first, first + width);
}

/**
 * @param {number} n
 * @param {number} k
 * @returns {number}
 */
const choose = (n, k) => (k > n ? 0 : k ? Math.round((choose(n - 1, k - 1) * n) / k) : 1);

/**
 * The chance of a link to the expert of a rank, counted from 0, and the draws that were held to it.
 * @param {Moment} moment
 * @param {number} rank
 */
export function expertOf({ run, frame }, rank) {
  const [{ n }, { n_exp }, expert] = [run, run.options, frame.order[rank]];
  const [ways, all] = [
    [n - rank - 1, n_exp - 1, "n − rank, n_exp − 1"],
    [n, n_exp, "n, n_exp"],
  ].map(([from, some, symbols]) =>
    figure(`C(${symbols})`, choose(Number(from), Number(some)), () => ({
      words: `The number of ways to choose ${some} of ${from} things. Here n is ${n}, n_exp is ${n_exp}, and this expert's rank is ${rank + 1}.`,
      sum: sumOf(choose)`C(${Number(from)}, ${Number(some)})`,
    })),
  );
  const chance = figure(`chance of a link to ${label(expert)}`, run.working.chances[rank], () => ({
    words: `It is the chance that rank ${rank + 1} is the best among ${n_exp} particles picked at random, so better experts are seen more often.`,
    sum: sumOf((a, b) => a / b)`${ways} ÷ ${all}`,
  }));
  const takers = run.particles.filter((i) => frame.expertLinks[i * n + expert]);
  const links = figure(`links to ${label(expert)}`, takers.length, () => ({
    words: frame.t
      ? `Each particle draws a random number between 0 and 1, and gets a link if it is below the chance. Those in bold did.`
      : "No such links are drawn at the start.",
    figures: frame.t
      ? run.particles.map((i) => ({
          ...figure(`particle ${label(i)}`, frame.expertDraws[i * n_exp + rank]),
          marked: takers.includes(i),
        }))
      : [],
  }));
  return { expert, chance, links };
}
