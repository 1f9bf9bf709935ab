// Keeps the URL on the moment shown. spade_core/ui/links.py reads it back.

import { label } from "./format.js";
import { PHASES, VOTE } from "./run.js";

// Browsers refuse to rewrite the address more than a few times a second.
const INTERVAL_MS = 350;

export class AddressBar {
  #timer = null;
  #writtenAt = -Infinity;

  constructor(player) {
    this.player = player;
  }

  draw() {
    const wait = Math.max(0, this.#writtenAt + INTERVAL_MS - performance.now());
    this.#timer ??= setTimeout(() => this.#write(), wait);
  }

  #write() {
    this.#timer = null;
    const { run, state, signal } = this.player;
    const query = new URLSearchParams({ ...run.link, iteration: state.t });
    if (state.phase !== VOTE) query.set("phase", PHASES[state.phase]);
    if (state.selected !== null) query.set("particle", label(state.selected));
    if (state.zoom !== "core") query.set("zoom", state.zoom);
    if (state.hidden.length) query.set("hide", state.hidden);
    const search = `?${query}`.replaceAll("%2F", "/").replaceAll("%2C", ",");
    if (signal.aborted || search === location.search) return;
    this.#writtenAt = performance.now();
    history.replaceState(history.state, "", search);
  }
}
