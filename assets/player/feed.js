// Asks the server, one request at a time, for what the player will need next.

// Before reporting a cursor or a zoom, wait to see whether it moves on.
const REST_MS = 120;
const RETRY_MS = 4000;

export class Feed {
  #serial = 0;
  #sentAt = null;
  #reported = null;
  #timer = null;

  constructor(player, send) {
    this.player = player;
    this.send = send;
  }

  /** A packet came. `understood` is false if it belongs to a run that the player does not hold. */
  received(understood) {
    this.#sentAt = null;
    if (!understood) this.#request({ windows: [] });
  }

  update() {
    clearTimeout(this.#timer);
    const { run, state } = this.player;
    if (this.#sentAt !== null && performance.now() - this.#sentAt < RETRY_MS) {
      this.#timer = setTimeout(() => this.update(), RETRY_MS);
    } else if (!run.has(state.t) || state.playing) {
      const windows = run.missingWindows(state.t);
      if (windows.length || this.#tileIsDue()) this.#request({ windows });
    } else {
      this.#timer = setTimeout(() => this.#atRest(), REST_MS);
    }
  }

  stop() {
    clearTimeout(this.#timer);
  }

  #atRest() {
    const { run, state } = this.player;
    const windows = run.missingWindows(state.t);
    const layout = !run.held && state.tab === "topology" && !run.layouts.has(state.t);
    // The server needs to know where to open the next run when a slider moves.
    const moved = run.windowIndex(state.t) !== run.windowIndex(this.#reported?.t ?? -1);
    if (windows.length || layout || moved || this.#tileIsDue()) {
      this.#request({ windows, layout });
    }
  }

  #tileIsDue() {
    const { run, state } = this.player;
    if (run.held) return false;
    return run.tile && Array.isArray(state.zoom) && `${run.zoomTile?.zoom}` !== `${state.zoom}`;
  }

  #request(wanted) {
    const { run, state } = this.player;
    const tile = Boolean(run && this.#tileIsDue());
    this.#sentAt = performance.now();
    this.#reported = { scene: run?.id, t: state.t, zoom: state.zoom };
    this.send({ ...this.#reported, ...wanted, tile, serial: ++this.#serial });
    this.#timer = setTimeout(() => run && this.update(), RETRY_MS);
  }
}
