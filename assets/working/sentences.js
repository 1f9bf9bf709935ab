// One sentence on each phase, with this moment's particles in it.

import { count, label, listed, number, plural } from "../common/format.js";
import { point } from "../player/packet.js";
import { added } from "./figures.js";

/** @type {Record<number, string>} */
const IN_WORDS = {
  4: "Four",
  5: "Five",
  6: "Six",
  8: "Eight",
  10: "Ten",
  20: "Twenty",
  40: "Forty",
};

/** @param {Played} run */
export function goalOf({ n, maximises, optima }) {
  const goal = `${maximises ? "highest" : "lowest"} point${optima.length ? " (×)" : ""}`;
  return `${IN_WORDS[n] ?? n} particles look for the ${goal}`;
}

/**
 * @param {Moment} moment
 * @param {number} i
 */
export function ofMove({ run, previous }, i) {
  if (!previous) {
    const { explorers } = run.options;
    return `The particles start at random, and cannot see the landscape. ${plural(explorers, "explorer")} (▲) will search alone, and ${plural(run.n - explorers, "exploiter")} (●) will follow a leader.`;
  }
  const leader = run.isExplorer(i)
    ? ". As an explorer, it ignores the leader"
    : `, and to sbest, the best spot of the leader, ${label(previous.leader)}`;
  return `Particle ${label(i)} keeps some of its speed. It is pulled to its exemplar, a mix of good spots${leader}.`;
}

/** @param {Moment} moment */
export function ofEvaluate({ run, frame, previous }) {
  const plain = "Each particle measures the ground, and remembers its best spot.";
  if (!previous) return `${plain} Then each mixes its first exemplar.`;
  const [skipped, improved] = [run.n - added(...frame.evaluated), added(...frame.improved)];
  const spent = frame.nfev === run.options.max_evals ? " or past the budget" : "";
  const unmeasured = skipped
    ? `, and ${plural(skipped, "particle")} lay outside the box${spent}`
    : "";
  return `${plain} This time ${improved ? plural(improved, "particle") : "none"} improved${unmeasured}. Six failures in a row bring a new exemplar.`;
}

/** @param {Moment} moment */
export function ofNeighbours({ run, frame: { k } }) {
  if (k === 1) return "Each particle sees only itself, and no neighbour.";
  const others = k === 2 ? "its nearest neighbour" : `its ${k - 1} nearest neighbours`;
  const whom = k === run.n ? `all ${k}` : `itself and ${others}`;
  return `Each particle sees k = ${k} particles: ${whom}. It learns how good their best spots are.`;
}

/** @param {Moment} moment */
export function ofExperts({ run: { options } }) {
  if (!options.n_exp) return "There are no experts, so each particle sees only its neighbours.";
  const who =
    options.n_exp > 1 ? `experts are the ${options.n_exp} particles` : "expert is the one";
  return `The ${who} ranked best. Anyone may see an expert by chance, however far away, for this iteration only.`;
}

/**
 * Who really leads, and why.
 * @param {Moment} moment
 */
export function ofVote({ run, frame }) {
  const { leader, rival, votes } = frame;
  const [name, { guide }] = [label(leader), run.options];
  const level = run.particles.filter((i) => votes[i] === votes[leader]);
  const tie = `Particles ${listed(level, 3)} tie on ${plural(votes[leader], "vote")}`;
  if (guide === "gbest")
    return `Particle ${name} has the best spot of all, so it leads. With this guide, nobody votes.`;
  if (guide !== "surprise" && guide !== "plurality") {
    return `Particle ${name} leads, chosen by the rule ${guide}. The table has the usual vote, for comparison.`;
  }
  const counted =
    level.length > 1
      ? `${tie}, so the lowest number, ${name}, leads.`
      : `Particle ${name} has the most votes, so it leads.`;
  const surprised = {
    outright: `Particle ${name} has the most votes and the biggest surprise, so it leads.`,
    "tie broken": `${tie}, but fewer were expected for ${name}, so it leads.`,
    "dead heat": `${tie}. The biggest surprise is a tie too, so the lowest number with it, ${name}, leads.`,
    overruled: `Particle ${label(rival)} has more votes, but ${name} has far more than expected, so it leads.`,
  };
  const result = guide === "surprise" ? surprised[frame.verdict] : counted;
  return `Each votes for the best particle it sees. ${result}`;
}

/**
 * How far apart some particles' places in two arrays are, as they are drawn. The farthest is first.
 * @param {Played} run
 * @param {number[]} particles
 * @param {Numbers[]} places
 */
export const gapsOf = ({ units }, particles, places) =>
  particles
    .map((particle) => {
      const [a, b] = places.map((each) => point(each, particle));
      return {
        particle,
        gap: Math.hypot(...units.map((unit, axis) => unit * (a[axis] - b[axis]))),
      };
    })
    .sort((a, b) => b.gap - a.gap);

/** @param {Moment} moment */
export const ofRunnerUp = ({ frame }) =>
  `Had ${label(frame.runnerUp)} led, the exploiters would land on the white rings, and not on the pink dots. The explorers ignore the leader, so they would not change.`;

/**
 * What happened to a curve in one iteration, and the particle that had most to do with it.
 * @param {Moment} moment
 * @param {string} curve The name of a group, or "best".
 * @returns {{words: string, particle: number | null}}
 */
export function ofCurve({ run, frame, previous }, curve) {
  if (!previous) return { words: "At the start, the particles stand at random.", particle: null };
  const at = `At iteration ${count(frame.t)}`;
  if (curve === "best") {
    const [before, now] = [previous, frame].map((each) => each.pbestErrors[each.order[0]]);
    const [particle] = frame.order;
    const words =
      before === now
        ? `${at} nobody beat the best ${run.measure}, ${number(now)}, which is particle ${label(particle)}'s.`
        : `${at} particle ${label(particle)} took the best ${run.measure} from ${number(before)} to ${number(now)}.`;
    return { words, particle };
  }
  const group = ["all", "explorers", "exploiters"].indexOf(curve);
  const members = run.particles.filter((i) => !group || run.isExplorer(i) === (group === 1));
  const [before, now] = [previous, frame].map(({ diversity }) => diversity[group]);
  const [{ particle, gap }] = gapsOf(run, members, [previous.positions, frame.positions]);
  const renewed = members.filter((i) => previous.t && previous.redrawn[i]);
  const sentences = [
    `${at} the ${group ? curve : "particles"} ${now > before ? "spread out" : "drew together"}: their mean distance to their centre went from ${number(before)} to ${number(now)}.`,
    `Particle ${label(particle)} moved farthest, by ${number(gap)}.`,
    renewed.length && `A new exemplar had just gone to ${listed(renewed, 4)}.`,
    group !== 1 && `The leader was ${label(previous.leader)}.`,
  ];
  return { words: sentences.filter(Boolean).join(" "), particle };
}
