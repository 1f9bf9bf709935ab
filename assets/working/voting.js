// The figures of the vote (Eqs. 7 to 14), in votes where the paper has shares.

import { label, listed } from "../common/format.js";
import { added, figure, seriesOf, sumOf } from "./figures.js";

/**
 * @param {Moment} moment
 * @param {number} j
 */
export function prevalenceOf(moment, j) {
  const { run, frame } = moment;
  const known = figure(`share that sees ${label(j)}`, frame.prevalence[j], () => {
    const seers = run.particles.filter((i) => run.sees(frame, i, j));
    return {
      words: `Particle ${label(j)} is seen by ${listed(seers, run.n)}, counting itself. The paper calls this share kp.`,
      sum: sumOf((some, n) => some / n)`${seers.length} ÷ ${run.n}`,
    };
  });
  return { ...known, tag: label(j) };
}

/**
 * @param {Moment} moment
 * @param {number} i
 */
function hopeOf(moment, i) {
  const { run, frame } = moment;
  const hope = figure(`particle ${label(i)}'s forecast`, frame.own[i], () => {
    const seen = run.particles.filter((j) => run.sees(frame, i, j));
    const product = (/** @type {number[]} */ ...shares) => shares.reduce((a, b) => a * b);
    const shares = seen.map((j) => prevalenceOf(moment, j));
    return {
      words: `Particle ${label(i)} sees ${listed(seen, run.n)}, and votes for ${label(frame.choices[i])}. The fewer others see what it sees, the fewer it expects to agree. So it multiplies the shares of the swarm that see each one.`,
      sum: seriesOf(product, shares, "×"),
    };
  });
  return { ...hope, tag: label(i) };
}

/**
 * @param {Moment} moment
 * @param {number} j
 */
export function ballotOf(moment, j) {
  const { run, frame } = moment;
  const [voters, name, others] = [run.votersFor(frame, j), label(j), run.n - 1];
  const rest = run.particles.filter((i) => !voters.includes(i));
  const hopes = (/** @type {number[]} */ particles) => particles.map((i) => hopeOf(moment, i));
  const votes = figure(`votes for ${name}`, frame.votes[j], () => ({
    words: `Each particle votes for the one with the best spot among those it sees. ${name} is the choice of ${listed(voters, run.n)}.`,
  }));
  const fromVoters = figure("from its voters", frame.confidence[j], () => ({
    words: `Each voter for ${name} forecasts the share of the swarm that will agree.`,
    sum: voters.length ? seriesOf(added, hopes(voters), "+") : undefined,
  }));
  const spread = (/** @type {number[]} */ ...own) => (rest.length - added(...own)) / others;
  const fromRest = figure("from the rest", frame.doubt[j], () => ({
    words: `The other ${rest.length} particles chose someone else. Each takes the forecast for its own choice from 1, and spreads what is left evenly over the ${others} other candidates.`,
    sum: rest.length
      ? seriesOf(spread, hopes(rest), "−", [`(${rest.length} − `, `) ÷ ${others}`])
      : undefined,
  }));
  const expected = figure(`expected votes for ${name}`, run.n * frame.expected[j], () => ({
    words: `Every particle makes a forecast that adds up to one vote. The first number is what ${name} gets in its voters' forecasts, and the second in the others'.`,
    sum: sumOf(added)`${fromVoters} + ${fromRest}`,
    figures: [{ ...votes, name: "real votes" }],
  }));
  const theta = figure(`surprise of ${name}`, frame.theta[j], () => ({
    words:
      "How many times its expected votes it got. The idea is that a well-known particle wins votes just by being seen, so beating the forecast says more.",
    // No votes, where none were expected, are no surprise.
    sum: expected.value ? sumOf((got, due) => got / due)`${votes} ÷ ${expected}` : undefined,
  }));
  return { votes, expected, theta };
}
