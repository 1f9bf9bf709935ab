// Asks the server, one request at a time, for what the player will need next.

// Before reporting a cursor or a zoom, wait to see whether it moves on.
const REST_MS = 120;
const RETRY_MS = 4000;
// News of other seeds is asked for often at first, and seldom later or during playback.
const [FIRST_NEWS_MS, LAST_NEWS_MS] = [200, 2500];
// During playback a slice is cut afresh this often.
const SLICE_MS = 900;
// A server with many visitors is asked for news no more often than this.
const CROWDED_NEWS_MS = 2000;

export class Feed {
  #serial = 0;
  #sentAt = null;
  #reported = null;
  #timer = null;
  #heardAt = 0;
  #study = null;
  #crowded = false;

  constructor(player, send) {
    this.player = player;
    this.send = send;
  }

  /** A packet came. `understood` is false if it belongs to a run that the player does not hold. */
  received(understood, crowded) {
    this.#crowded = crowded;
    this.#sentAt = null;
    this.#heardAt = performance.now();
    const { id, whole } = this.player.study ?? {};
    if (id !== this.#study?.id || whole !== this.#study?.whole) {
      this.#study = { id, whole, since: this.#heardAt };
    }
    if (!understood) this.#request({ windows: [] });
  }

  update() {
    clearTimeout(this.#timer);
    const { run, state } = this.player;
    if (this.#sentAt !== null && performance.now() - this.#sentAt < RETRY_MS) {
      this.#timer = setTimeout(() => this.update(), RETRY_MS);
    } else if (!run.has(state.t) || state.playing) {
      const windows = run.missingWindows(state.t, this.#crowded ? 2 : Infinity);
      // One sketch a window, or a held arrow key would outrun every one.
      const sketch = !state.playing && !state.filming && !run.windows.has(windows[0]);
      if (windows.length || this.#closeUpDue() || this.#untilNews() <= 0)
        this.#request({ windows, sketch });
    } else {
      this.#timer = setTimeout(() => this.#atRest(), REST_MS);
    }
  }

  stop() {
    clearTimeout(this.#timer);
  }

  #atRest() {
    const { run, state } = this.player;
    const windows = run.missingWindows(state.t, this.#crowded ? 1 : Infinity);
    const layout = !run.held && state.tab === "topology" && !run.layouts.has(state.t);
    // The server needs to know where to open the next run when a slider moves.
    const moved = state.t !== this.#reported?.t;
    if (windows.length || layout || moved || this.#closeUpDue() || this.#untilNews() <= 0) {
      this.#request({ windows, layout });
    } else if (this.#untilNews() < Infinity) {
      this.#timer = setTimeout(() => this.#atRest(), this.#untilNews());
    }
  }

  /** Milliseconds until the server should be asked how the other seeds are doing. */
  #untilNews() {
    const { study, state } = this.player;
    if (!study?.running) return Infinity;
    // A request that waits behind a rerun can make Streamlit drop the player.
    if (document.querySelector("[data-test-script-state=running]")) return FIRST_NEWS_MS;
    if (state.playing !== Boolean(this.#reported?.playing)) return 0;
    const age = this.#heardAt - this.#study.since;
    const wait = state.playing ? LAST_NEWS_MS : Math.min(FIRST_NEWS_MS + age / 3, LAST_NEWS_MS);
    return this.#heardAt + Math.max(wait, this.#crowded ? CROWDED_NEWS_MS : 0) - performance.now();
  }

  /** The view under which the landscape should be sampled afresh, if it should. */
  #closeUpDue() {
    const { run, state, moment, picture } = this.player;
    if (run.held || !run.landscaped || picture === "coordinates") return null;
    if (!run.has(state.t) || moment?.run !== run) return null;
    if (!run.sliced && !Array.isArray(state.zoom)) return null;
    if (run.sliced && state.playing && performance.now() - this.#heardAt < SLICE_MS) return null;
    const view = this.player.viewOf(moment.sides?.[0] ?? moment);
    const fresh =
      `${run.closeUp?.view}` === `${view}` && (!run.sliced || run.closeUp.t === state.t);
    return fresh ? null : view;
  }

  #request(wanted) {
    const { run, state } = this.player;
    const closeUp = (run && this.#closeUpDue()) || null;
    this.#sentAt = performance.now();
    this.#reported = { scene: run?.id, t: state.t, zoom: state.zoom, playing: state.playing };
    this.send({ ...this.#reported, ...wanted, closeUp, serial: ++this.#serial });
    this.#timer = setTimeout(() => run && this.update(), RETRY_MS);
  }
}
