// Asks the host for what the player lacks. Each request has every setting, so the latest one wins.

import { keyOf } from "../settings/rules.js";

// Before asking for what is not needed at once, wait to see whether the hand moves on.
const REST_MS = 120;
// A dragged slider is reported this often, with at most so many requests unanswered.
const [HAND_MS, MOST_UNANSWERED] = [40, 3];
const RETRY_MS = 4000;
// News of other seeds is asked for often at first, and seldom later or during playback.
const [FIRST_NEWS_MS, LAST_NEWS_MS] = [200, 2500];
// A server with many visitors is asked for news, and told of a drag, no more often than this.
const [CROWDED_NEWS_MS, CROWDED_HAND_MS] = [2000, 500];
// During playback a slice is cut afresh this often.
const SLICE_MS = 900;
const MOST_AHEAD = 8;

export class Feed {
  serial = 0;
  #answered = 0;
  /** @type {Packet} */
  #heard = {};
  #heardAt = 0;
  /** @type {Partial<PlayerRequest>} */
  #sent = {};
  #sentAt = 0;
  #stirredAt = 0;
  #studied = { id: "", since: 0 };
  /** @type {number | undefined} */
  #timer;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    player.signal.addEventListener("abort", () => clearTimeout(this.#timer));
  }

  /** @param {Packet} packet */
  received(packet) {
    [this.#heard, this.#heardAt] = [packet, performance.now()];
    this.#answered = Math.max(this.#answered, packet.serial ?? this.serial);
    // A host that opens the player knows of no request.
    if (packet.openingView) {
      [this.#sent, this.#answered] = [{ link: packet.link ?? {}, order: null }, this.serial];
    }
    const id = `${packet.study?.id} ${packet.study?.whole}`;
    if (id !== this.#studied.id) this.#studied = { id, since: this.#heardAt };
  }

  /** Call it whenever the player has changed. */
  update() {
    // An answer is no move of the hand.
    if (performance.now() - this.#heardAt > 5) this.#stirredAt = performance.now();
    this.#check();
  }

  #check() {
    clearTimeout(this.#timer);
    if (this.#dueAt() <= performance.now()) this.#request();
    const wait = this.#dueAt() - performance.now();
    if (wait < Infinity) this.#timer = setTimeout(() => this.#check(), wait);
  }

  /** When the next request should go. */
  #dueAt() {
    const { settings, state, delay } = this.player;
    const run = this.player.runOf(settings);
    const [unanswered, rested] = [this.serial - this.#answered, this.#stirredAt + REST_MS];
    const changed = keyOf(settings) !== keyOf(this.#sent.link) || state.order !== this.#sent.order;
    if (changed && unanswered < MOST_UNANSWERED) {
      if (run?.has(state.t) && !state.playing) return rested;
      return Math.min(rested, this.#sentAt + (this.#heard.crowded ? CROWDED_HAND_MS : HAND_MS));
    }
    if (unanswered) return this.#sentAt + RETRY_MS;
    if (delay.fault) return Infinity;
    if (!run?.has(state.t)) return 0;
    const { windows, closeUp, ahead } = this.#needs(run);
    if (windows.length || closeUp || ahead.length) return state.playing ? 0 : rested;
    return this.#newsDueAt(run);
  }

  /** @param {Played} run */
  #newsDueAt({ study }) {
    const { playing } = this.player.state;
    if (!study?.running) return Infinity;
    if (playing !== Boolean(this.#sent.playing)) return 0;
    const age = this.#heardAt - this.#studied.since;
    const wait = playing ? LAST_NEWS_MS : Math.min(FIRST_NEWS_MS + age / 3, LAST_NEWS_MS);
    return this.#heardAt + Math.max(wait, this.#heard.crowded ? CROWDED_NEWS_MS : 0);
  }

  /** @param {Played | undefined} run */
  #needs(run) {
    const { t, playing, filming } = this.player.state;
    // A crowded server is not asked for frames that may never be looked at.
    const most = this.#heard.crowded ? 2 * Number(playing) : Infinity;
    const ahead = run?.has(t) && !playing && !filming && this.#heard.ahead ? this.#ahead() : [];
    const windows = run?.missingWindows(t, ahead.length ? 1 : most) ?? [];
    // One sketch a window, or a held arrow key would outrun every one.
    const sketch = Boolean(run) && !run.has(t) && !playing && !filming;
    return {
      windows,
      sketch: sketch && !run.windows.has(windows[0]),
      closeUp: run ? this.#closeUpDue(run) : null,
      ahead,
    };
  }

  #ahead() {
    const { player } = this;
    const lacks = (/** @type {Played} */ run) => !run?.has(Math.min(player.state.t, run.last));
    return player
      .neighbours()
      .filter((link) => lacks(player.runOf(link)))
      .slice(0, MOST_AHEAD)
      .map((link) => ({ link, scene: player.runOf(link)?.id }));
  }

  /**
   * The view under which the landscape should be sampled afresh, if it should.
   * @param {Played} run
   */
  #closeUpDue(run) {
    const { state, moment } = this.player;
    if (run.held || !run.landscaped || !run.has(state.t) || moment?.run !== run) return null;
    if (this.player.picture === "coordinates") return null;
    if (!run.sliced && !Array.isArray(state.zoom)) return null;
    if (run.sliced && state.playing && performance.now() - this.#heardAt < SLICE_MS) return null;
    const view = this.player.viewOf(moment.sides?.[0] ?? moment);
    const fresh =
      `${run.closeUp?.view}` === `${view}` && (!run.sliced || run.closeUp.t === state.t);
    return fresh ? null : view;
  }

  #request() {
    const { settings: link, state } = this.player;
    const { t, zoom, playing, order } = state;
    const run = this.player.runOf(link);
    const about = { serial: ++this.serial, link, scene: run?.id, t, zoom, playing, order };
    const request = { ...about, ...this.#needs(run) };
    [this.#sent, this.#sentAt] = [request, performance.now()];
    this.player.send(request);
  }
}
