// The transport bar and the keyboard.

import { count } from "../common/format.js";
import { setText } from "../common/dom.js";

// Where keys already mean something.
const TYPING =
  "input:not([type=range], [type=checkbox]), textarea, select, [role=option], [role=menu], [role=dialog]";
const PRESSABLE = "button, summary, [type=checkbox]";
const SLIDABLE =
  "[type=range]:not(.sp-scrubber), [role=slider], [role=radio], [role=toolbar] *, .sp-menu > div *";

export class Transport {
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
    for (const [name, action] of Object.entries(actions)) {
      find(`.sp-${name}`)?.addEventListener("click", action);
    }
    find(".sp-scrubber").oninput = ({ target }) => playback.seek(target.valueAsNumber);
    find(".sp-speed").onchange = ({ target }) => (playback.speed = Number(target.value));
    // A control used by mouse gives up the focus, so that Space plays instead of pressing it again.
    let byPointer = false;
    // Not `onkeydown` and the like, which cancel the event if they return false.
    const on = (type, listener) => player.root.addEventListener(type, listener);
    on("pointerdown", () => (byPointer = true));
    on("keydown", () => (byPointer = false));
    on("click", ({ target }) => byPointer && target.closest("button")?.blur());
    on("change", ({ target }) => byPointer && target.blur());
    document.addEventListener("keydown", (event) => this.#key(event), { signal: player.signal });
  }

  draw() {
    const { run, state, find } = this.player;
    Object.assign(find(".sp-scrubber"), { max: run.last, value: state.t });
    setText(find(".sp-clock"), run.clock?.(state.t) ?? `${count(state.t)} / ${count(run.last)}`);
    if (run.clock) find(".sp-scrubber").ariaValueText = run.clock(state.t);
    setText(find(".sp-play"), state.playing ? "Pause" : "Play");
    find(".sp-play").classList.toggle("sp-playing", state.playing);
  }

  #key(event) {
    const { player } = this;
    const { playback } = player;
    if (!player.run || !player.root.isConnected || event.ctrlKey || event.metaKey || event.altKey)
      return;
    if (event.target.closest(TYPING) && event.key !== "Escape") return;
    if (event.target.closest(event.key === " " ? PRESSABLE : SLIDABLE)) return;
    if (event.key !== "Escape" && event.target.closest(".sp-listing, .sp-whole-table")) return;
    // Once a lesson has scrolled past the player, the keys are the page's again.
    if (player.find(".sp-stage").getBoundingClientRect().bottom < 0) return;
    const byPhase = event.shiftKey && player.find(".sp-steps");
    const step = (by) => (byPhase ? playback.stepPhase(by) : playback.stepIteration(by));
    const action = {
      " ": () => playback.toggle(),
      ArrowLeft: () => step(-1),
      ArrowRight: () => step(1),
      Home: () => playback.seek(0),
      End: () => playback.seek(player.run.last),
      Escape: () => player.escape(),
    }[event.key];
    if (!action) return;
    event.preventDefault();
    action();
  }
}
