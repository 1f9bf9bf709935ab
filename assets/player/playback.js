// Moves the cursor: by hand, or by the clock.

import { PHASES, VOTE } from "./run.js";

// Iterations a second; this one steps through the phases instead.
const BY_PHASE = 0;
const PHASE_MS = 1800;

export class Playback {
  speed = 10;
  #lastStep = null;

  constructor(player) {
    this.player = player;
  }

  /** Go to an iteration, and pause there. */
  seek(t, phase = VOTE) {
    const { run, state } = this.player;
    this.player.set({ t: run.reachable(t, state.t), phase, playing: false });
  }

  stepIteration(by) {
    this.seek(this.player.state.t + by);
  }

  stepPhase(by) {
    const { t, phase } = this.#phaseAhead(by);
    this.seek(t, phase);
  }

  setSpeed(speed) {
    this.speed = speed;
    this.player.find(".sp-speed").value = speed;
  }

  toggle() {
    const { state, run } = this.player;
    const restart = !state.playing && state.t === run.last && state.phase === VOTE;
    this.#lastStep = null;
    this.player.set({ playing: !state.playing, t: restart ? 0 : state.t });
  }

  tick(now) {
    const { state, run } = this.player;
    if (!state.playing) return;
    const period = this.speed === BY_PHASE ? PHASE_MS : 1000 / this.speed;
    this.#lastStep ??= now - period;
    // After a wait for frames, or in a hidden tab, carry on rather than catch up.
    this.#lastStep = Math.max(this.#lastStep, now - Math.max(period, 100));
    const steps = Math.floor((now - this.#lastStep) / period + 1e-6);
    if (!steps) return;
    const next =
      this.speed === BY_PHASE ? this.#phaseAhead(1) : { t: state.t + steps, phase: VOTE };
    next.t = run.reachable(next.t, state.t);
    if (!run.has(next.t)) return this.player.feed.update();
    this.#lastStep += steps * period;
    this.player.set({ ...next, playing: next.t < run.last || next.phase < VOTE });
  }

  #phaseAhead(by) {
    const { state, run } = this.player;
    const wanted = state.t * PHASES.length + state.phase + by;
    const step = Math.max(0, Math.min(wanted, run.length * PHASES.length - 1));
    return { t: Math.floor(step / PHASES.length), phase: step % PHASES.length };
  }
}
