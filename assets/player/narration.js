// The heading, the strip of phases, and one sentence on the phase with this moment's numbers.

import { count, digitsToTell, label, listed, number, plural } from "../common/format.js";
import { setFlag, setText } from "../common/dom.js";
import { setGlossed } from "../common/glossary.js";
import { DEAD_HEAT, OUTRIGHT, OVERRULED, PHASES, TIE_BROKEN } from "./run.js";

const total = (flags) => flags.reduce((sum, flag) => sum + flag, 0);

const IN_WORDS = {
  4: "Four",
  5: "Five",
  6: "Six",
  8: "Eight",
  10: "Ten",
  20: "Twenty",
  40: "Forty",
};

const GUIDES = new Map([
  ["gbest", "the best particle"],
  ["plurality", "the most voted"],
]);

export function goalOf({ n, maximises, optima }) {
  const goal = `${maximises ? "highest" : "lowest"} point${optima.length ? " (×)" : ""}`;
  return `${IN_WORDS[n] ?? n} particles look for the ${goal}, but cannot see the landscape.`;
}

// Each phase has a plain sentence, then its terms and numbers.

function move({ run, frame, previous }) {
  if (!previous) {
    const { explorers } = run.options;
    return [
      `The particles start at random places. ${plural(explorers, "explorer")} (▲) will search on their own, and ${plural(run.n - explorers, "exploiter")} (●) will also follow a leader.`,
      "",
    ];
  }
  const [w, c, c1, c2] = [...frame.coefficients].map((value) => value.toFixed(2));
  return [
    `Every particle flies on, pulled towards good spots that it knows of. Exploiters (●) are also pulled to the best spot of the leader, particle ${label(previous.leader)}. Explorers (▲) ignore it.`,
    `Each keeps w = ${w} of its velocity. The pull to its exemplar is c = ${c} or c₁ = ${c1}, and to sbest c₂ = ${c2}.`,
  ];
}

function evaluate({ run, frame, previous }) {
  const best = frame.order[0];
  const gbest = `The best of all, gbest, is particle ${label(best)}'s, with ${run.measure} ${number(frame.pbestErrors[best])}.`;
  const plain =
    "Each particle measures the ground where it stands, and remembers the best spot that it has ever found.";
  if (!previous) return [plain, `That spot is its pbest. ${gbest}`];
  const skipped = run.n - total(frame.evaluated);
  const reason =
    frame.nfev === run.options.max_evals ? "outside the box or past the budget" : "outside the box";
  const [improved, redrawn] = [total(frame.improved), total(frame.redrawn)];
  return [
    `${plain} This time ${improved || "none"} improved${improved ? " (ringed)" : ""}${skipped ? `, and ${skipped} lay ${reason}` : ""}.`,
    `${gbest}${redrawn ? ` ${redrawn} had not improved for a while, and chose a new exemplar.` : ""}`,
  ];
}

function neighbours({ run, frame }) {
  const { k0, vk } = run.options;
  const schedule = `⌊k0 + vk × t / T⌋ = ⌊${k0} + ${vk} × ${count(Math.min(frame.t, run.horizon))} / ${count(run.horizon)}⌋`;
  if (frame.k === run.n) {
    return [
      `Each particle now sees all ${run.n}, and learns how good their best spots are.`,
      `k = ${schedule} has reached the swarm's size.`,
    ];
  }
  const others = frame.k === 2 ? "its nearest neighbour" : `its ${frame.k - 1} nearest neighbours`;
  return [
    frame.k === 1
      ? "Each particle sees only itself, and no neighbour."
      : `Each particle sees only itself and ${others}, and learns how good their best spots are.${2 * frame.k > run.n ? "" : " So few of them know of any one good spot."}`,
    `It sees k = ${schedule} = ${frame.k}, which makes ${plural(run.pairs(frame.neighbourLinks).length, "link")}.`,
  ];
}

function experts({ run, frame }) {
  const { n_exp } = run.options;
  if (!n_exp)
    return ["There are no experts, so each particle sees only its neighbours.", "n_exp = 0."];
  const who = `The ${n_exp === 1 ? "expert is the particle with the best spot" : `experts are the ${n_exp} particles with the best spots`} (${listed([...frame.order.subarray(0, n_exp)], 5)}). Any particle may see an expert by chance, however far away, so more of them learn of the best spots.`;
  if (!frame.t) return [who, "No such links are drawn until iteration 1."];
  const pairs = run.pairs(frame.expertLinks);
  const toBest = pairs.filter(([, j]) => j === frame.order[0]).length;
  return [
    who,
    `With n_exp = ${n_exp}, chance gives ${plural(pairs.length, "link")} for this iteration only, of which the best expert gets ${toBest || "none"}.`,
  ];
}

function vote({ run, frame }) {
  const { winner, rival, leader, votes, theta } = frame;
  const best = frame.order[0];
  const digits = digitsToTell(theta[winner], theta[rival], 2);
  const [name, other] = [label(winner), label(rival)];
  const [more, less] = [winner, rival].map((i) => number(theta[i], digits));
  const level = run.particles.filter((i) => votes[i] === votes[winner]);
  const tie = `Particles ${listed(level, 3)} tie on ${plural(votes[winner], "vote")}`;
  const result = {
    [OUTRIGHT]: `Particle ${name} wins, with the most votes (${votes[winner]}) and the biggest surprise: ${more} times the votes expected.`,
    [TIE_BROKEN]: `${tie}, but fewer were expected for ${name}, so it is the bigger surprise and wins.`,
    [DEAD_HEAT]: `${tie}. The biggest surprise is a tie too, so the lowest number with it, ${name}, wins.`,
    [OVERRULED]: `Particle ${other} gets ${votes[rival]} votes, ${less} times what was expected. Particle ${name} gets only ${votes[winner]}, but that is ${more} times: the bigger surprise, so it wins.`,
  }[frame.verdict];
  const plain = `Each particle votes for whoever has found the best spot, among those it sees. ${result}`;
  if (run.options.guide !== "surprise") {
    const guide = GUIDES.get(run.options.guide);
    if (!guide) {
      return [
        `Particle ${label(leader)} leads, chosen by the rule ${run.options.guide}. It pulls the exploiters (●) to its best spot, sbest.`,
        `For comparison, the arrows and the table show the surprisingly popular vote, which particle ${name} wins.`,
      ];
    }
    return [
      plain,
      `But the guide is set to ${guide}, so ${label(leader)} leads, and its best spot is sbest.`,
    ];
  }
  const follow = `${frame.verdict === OVERRULED ? "The surprise overrules the count of votes. " : ""}As leader, ${name} pulls the exploiters (●) to its best spot, sbest`;
  if (leader === best) return [plain, `${follow}.`];
  // Whoever sees the best particle votes for it.
  return [
    plain,
    `${follow}. Particle ${label(best)} has a better one, but only ${votes[best]} of the ${run.n} can see it.`,
  ];
}

const SENTENCES = [move, evaluate, neighbours, experts, vote];

export class Narration {
  constructor(player) {
    this.player = player;
    this.buttons = player.findAll(".sp-phases button");
    this.buttons.forEach((button, phase) => {
      button.onclick = () => player.playback.seek(player.state.t, phase);
    });
  }

  draw(moment) {
    const { run, frame } = moment;
    const { state, find } = this.player;
    this.buttons.forEach((button, phase) => setFlag(button, "aria-current", phase === state.phase));
    // A screen reader could not keep up with playback.
    find(".sp-sentence").ariaLive = state.playing ? "off" : "polite";
    const [plain, terms] = SENTENCES[state.phase](moment);
    setText(find(".sp-sentence p"), plain);
    // An equation stays on one line.
    setGlossed(find(".sp-sentence p + p"), terms.replaceAll(" = ", "\u00a0=\u00a0"));
    setFlag(find(".sp-story"), "data-playing", state.playing);
    setFlag(this.player.root, "data-phase", PHASES[state.phase]);
    setText(find(".sp-goal"), goalOf(run));
    setText(find(".sp-toolbar h1"), run.title);
    setFlag(find(".sp-toolbar h1"), "title", run.title);
    setText(
      find(".sp-spent"),
      `${count(frame.nfev)} / ${count(run.options.max_evals)} evaluations`,
    );
  }
}
