// The transport bar, the jumps and the keyboard.

import { count } from "./format.js";
import { setText } from "./markup.js";
import { OVERRULED, TIE_BROKEN, VOTE } from "./run.js";

const JUMPS = {
  differs: { says: "sbest differs from gbest", at: (run, t) => run.sbestDiffers[t] === 1 },
  tie: { says: "the surprise breaks a tie", at: (run, t) => run.verdicts[t] === TIE_BROKEN },
  overrule: {
    says: "the surprise overrules the plurality",
    at: (run, t) => run.verdicts[t] === OVERRULED,
    hint: " It is rare in a large swarm: try the preset with eight particles.",
  },
};
// Where keys already mean something.
const TYPING =
  "input:not([type=range]), textarea, select, [role=option], [role=menu], [role=dialog]";
const PRESSABLE = "button, summary";
const SLIDABLE = "[type=range]:not(.sp-scrubber), [role=slider]";

export class Transport {
  #run = null;
  #events = {};

  constructor(player) {
    this.player = player;
    const { playback, find } = player;
    const actions = {
      "previous-iteration": () => playback.stepIteration(-1),
      "previous-phase": () => playback.stepPhase(-1),
      play: () => playback.toggle(),
      "next-phase": () => playback.stepPhase(1),
      "next-iteration": () => playback.stepIteration(1),
    };
    for (const [name, action] of Object.entries(actions)) find(`.sp-${name}`).onclick = action;
    for (const button of player.findAll("[data-jump]")) {
      button.onclick = () => this.#jump(button.dataset.jump);
    }
    find(".sp-scrubber").oninput = ({ target }) => playback.seek(target.valueAsNumber);
    find(".sp-speed").onchange = ({ target }) => (playback.speed = Number(target.value));
    // A control used by mouse gives up the focus, so that Space plays instead of pressing it again.
    let byPointer = false;
    player.root.onpointerdown = () => (byPointer = true);
    player.root.onkeydown = () => (byPointer = false);
    player.root.onclick = ({ target }) => byPointer && target.closest("button")?.blur();
    player.root.onchange = ({ target }) => byPointer && target.blur();
    document.addEventListener("keydown", (event) => this.#key(event), { signal: player.signal });
  }

  draw() {
    const { run, state, find } = this.player;
    if (run !== this.#run) this.#findEvents(run);
    Object.assign(find(".sp-scrubber"), { max: run.last, value: state.t });
    setText(find(".sp-clock"), `${count(state.t)} / ${count(run.last)}`);
    setText(find(".sp-play"), state.playing ? "Pause" : "Play");
    find(".sp-play").classList.toggle("sp-playing", state.playing);
  }

  #findEvents(run) {
    this.#run = run;
    for (const [name, { at }] of Object.entries(JUMPS)) {
      const events = (this.#events[name] = []);
      for (let t = 0; t <= run.last; t++) if (at(run, t)) events.push(t);
      setText(this.player.find(`[data-jump=${name}] small`), count(events.length));
    }
  }

  #jump(name) {
    const { state, playback, run } = this.player;
    const events = this.#events[name];
    const next = events.find((t) => t > state.t || (t === state.t && state.phase < VOTE));
    const { says, hint } = JUMPS[name];
    if (next !== undefined) {
      playback.seek(next);
      this.player.announce([]);
    } else if (events.length) {
      this.player.announce([
        `There is no later iteration where ${says}. The first is ${count(events[0])}.`,
      ]);
    } else {
      this.player.announce([
        `There is no iteration in this run where ${says}.${(run.n > 8 && hint) || ""}`,
      ]);
    }
  }

  #key(event) {
    const { player } = this;
    const { playback } = player;
    if (!player.run || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target.closest(TYPING)) return;
    if (event.target.closest(event.key === " " ? PRESSABLE : SLIDABLE)) return;
    const step = (by) => (event.shiftKey ? playback.stepPhase(by) : playback.stepIteration(by));
    const action = {
      " ": () => playback.toggle(),
      ArrowLeft: () => step(-1),
      ArrowRight: () => step(1),
      Home: () => playback.seek(0),
      End: () => playback.seek(player.run.last),
      Escape: () => player.select(null),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
