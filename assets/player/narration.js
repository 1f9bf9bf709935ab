// The heading, the strip of phases, and one sentence on the phase with this moment's numbers.

import { count, digitsToTell, label, listed, number, plural } from "../common/format.js";
import { setFlag, setText } from "../common/dom.js";
import { setGlossed } from "../common/glossary.js";
import { DEAD_HEAT, OUTRIGHT, OVERRULED, TIE_BROKEN } from "./run.js";

const total = (flags) => flags.reduce((sum, flag) => sum + flag, 0);

function move({ run, frame, previous }) {
  if (!previous) {
    const { explorers } = run.options;
    return `The swarm starts at random places in the box: ${plural(explorers, "explorer")} and ${plural(run.n - explorers, "exploiter")}.`;
  }
  const [w, c, c1, c2] = [...frame.coefficients].map((value) => value.toFixed(2));
  return `Every particle keeps w = ${w} of its velocity; explorers are pulled to their exemplars (c = ${c}), and exploiters to theirs (c₁ = ${c1}) and to sbest, the pbest of particle ${label(previous.leader)} (c₂ = ${c2}).`;
}

function evaluate({ run, frame, previous }) {
  const best = frame.order[0];
  const gbest = `gbest belongs to particle ${label(best)}, with ${run.measure} ${number(frame.pbestErrors[best])}`;
  if (!previous)
    return `All ${run.n} particles are evaluated, and each place becomes a personal best (pbest); ${gbest}.`;
  const skipped = run.n - total(frame.evaluated);
  const reason =
    frame.nfev === run.options.max_evals
      ? "being outside the box or past the budget"
      : "being outside the box";
  const [improved, redrawn] = [total(frame.improved), total(frame.redrawn)];
  return `Of ${plural(run.n - skipped, "particle")} evaluated${skipped ? ` (the rest ${reason})` : ""}, ${improved || "none"} improved on a pbest${improved ? " (ringed)" : ""}, and ${redrawn || "none"} had stalled long enough to draw a new exemplar; ${gbest}.`;
}

function neighbours({ run, frame }) {
  const { k0, vk } = run.options;
  const schedule = `⌊k0 + vk × t / T⌋ = ⌊${k0} + ${vk} × ${count(Math.min(frame.t, run.horizon))} / ${count(run.horizon)}⌋`;
  if (frame.k === run.n)
    return `k = ${schedule} has reached the swarm's size, so each particle sees all ${run.n}.`;
  const others =
    frame.k === 1
      ? "only itself"
      : `itself and the ${frame.k === 2 ? "nearest other" : `${frame.k - 1} nearest others`}`;
  return `With k = ${schedule} = ${frame.k}, each particle sees ${others}, which makes ${plural(run.pairs(frame.neighbourLinks).length, "link")} between particles.`;
}

function experts({ run, frame }) {
  const { n_exp } = run.options;
  if (!n_exp)
    return "With n_exp = 0 there are no experts, so each particle sees only its neighbours.";
  const who = `The ${n_exp === 1 ? "expert is the particle with the best pbest" : `experts are the ${n_exp} particles with the best pbests`} (${listed([...frame.order.subarray(0, n_exp)], 6)})`;
  if (!frame.t) return `${who}, but no expert links are drawn until iteration 1.`;
  const pairs = run.pairs(frame.expertLinks);
  const toBest = pairs.filter(([, j]) => j === frame.order[0]).length;
  return `${who}, and for this iteration only, chance gives them ${plural(pairs.length, "link")}, of which the best expert gets ${toBest || "none"}.`;
}

function vote({ run, frame }) {
  const { winner, rival, leader, votes, theta } = frame;
  const best = frame.order[0];
  const digits = digitsToTell(theta[winner], theta[rival]);
  const [name, other] = [label(winner), label(rival)];
  const thetas = `θ = ${number(theta[winner], digits)} against ${number(theta[rival], digits)}`;
  const tie = `Particles ${name} and ${other} tie on ${plural(votes[winner], "vote")}`;
  const result = {
    [OUTRIGHT]: `Each particle votes for the best it sees, and particle ${name} wins with the most votes (${votes[winner]} of ${run.n}) and the largest surprise (θ = ${number(theta[winner])})`,
    [TIE_BROKEN]: `${tie}, but ${name}'s voters expected less agreement, which makes it the bigger surprise (${thetas})`,
    [DEAD_HEAT]: `${tie} and on surprise (θ = ${number(theta[winner])}), and ${name} wins by having the lower number`,
    [OVERRULED]: `Particle ${other} leads particle ${name} by ${votes[rival]} votes to ${votes[winner]}, but ${name}'s voters expected less agreement, and that surprise overrules the plurality (${thetas})`,
  }[frame.verdict];
  if (run.options.guide !== "surprise") {
    const guide = run.options.guide === "gbest" ? "gbest" : "the most voted";
    return `${result}; but the guide is set to ${guide}, so sbest is the pbest of particle ${label(leader)}.`;
  }
  if (leader === best)
    return `${result}, so exploiters follow ${name}'s pbest (sbest), which is also gbest.`;
  // Whoever sees the best particle votes for it.
  return `${result}, so exploiters follow ${name}'s pbest (sbest); the best particle, ${label(best)}, is seen by ${votes[best] < votes[winner] ? "just " : ""}${votes[best]} of the ${run.n}.`;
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
    // An equation stays on one line.
    setGlossed(
      find(".sp-sentence"),
      SENTENCES[state.phase](moment).replaceAll(" = ", "\u00a0=\u00a0"),
    );
    setText(find(".sp-heading h1"), run.title);
    const facts = `${run.dimension}-D · ${count(frame.nfev)} of ${count(run.options.max_evals)} evaluations`;
    setText(find(".sp-heading span"), frame.t === run.last ? `${facts} · ${run.ending}` : facts);
  }
}
