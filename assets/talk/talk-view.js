// Steps through a talk's moments. Each is played from a clip, and its caption is only ever text.

import { button, element, setFlag, setText } from "../common/dom.js";
import { followTheme } from "../common/theme.js";
import { Explorer } from "../explorer/explorer.js";
import { PairPlayer } from "../side-by-side/pair-player.js";
import { PLAYER_PANELS } from "../presenting/presentable.js";
import { Presenter } from "../presenting/presenter.js";
import { RacePlayer } from "../race/race.js";
import { View } from "../common/view.js";

const PLAYERS = { explorer: Explorer, side_by_side: PairPlayer, race: RacePlayer };

export class TalkView extends View {
  state = { moment: 0 };
  talk = { title: "", moments: [] };
  #player = null;
  #shown = null;

  /** @param {(moment: object, index: number) => Promise<{clip?: object, error?: string}>} fetch */
  constructor(fetch) {
    super(element("div", { className: "sp-root sp-talk" }));
    this.fetch = fetch;
    this.previous = button("←", () => this.#turn(-1), { ariaLabel: "Previous moment" });
    this.next = button("→", () => this.#turn(1), { ariaLabel: "Next moment" });
    this.place = element("span");
    this.caption = element("p", { className: "sp-talk-caption", ariaLive: "polite" });
    this.stage = element("div", { className: "sp-talk-stage" });
    this.steps = element("div", { className: "sp-talk-steps" }, this.caption);
    this.root.append(this.steps, this.stage);
    this.presenter = new Presenter(this, {
      advance: (by) => this.#turn(by),
      play: () => this.#player?.playback.toggle(),
      slides: true,
      panels: PLAYER_PANELS,
    });
    this.steps.append(this.previous, this.place, this.next, this.presenter.control);
  }

  /** Call it once the root is in the page. */
  open(talk, state) {
    followTheme(this);
    this.talk = talk;
    this.set(state);
  }

  set(changes) {
    const { state, talk } = this;
    Object.assign(state, changes);
    state.moment = Math.max(0, Math.min(state.moment, talk.moments.length - 1));
    const moment = talk.moments[state.moment];
    this.presenter.draw();
    this.steps.hidden = !moment;
    this.previous.disabled = state.moment === 0;
    this.next.disabled = state.moment === talk.moments.length - 1;
    setText(this.place, `${state.moment + 1} of ${talk.moments.length}`);
    setText(this.caption, moment?.caption ?? "");
    const wanted = moment ? `${moment.page}?${moment.query}` : "";
    if (wanted === this.#shown) return;
    this.#shown = wanted;
    this.#show(moment);
  }

  close() {
    this.#player?.close();
    super.close();
  }

  #turn(by) {
    this.set({ moment: this.state.moment + by });
  }

  async #show(moment) {
    const { moment: index } = this.state;
    this.#player?.close();
    this.#player = null;
    const waiting = element("p", {}, moment ? "Loading this moment…" : "This talk has no moments.");
    this.stage.replaceChildren(waiting);
    setFlag(this.stage, "aria-busy", Boolean(moment));
    if (!moment) return;
    const { clip, error } = await this.fetch(moment, index);
    if (!waiting.isConnected) return;
    setFlag(this.stage, "aria-busy", false);
    if (error) {
      waiting.role = "alert";
      return setText(waiting, `This moment cannot be shown: ${error}.`);
    }
    this.#player = new PLAYERS[moment.page]();
    this.stage.replaceChildren(this.#player.root);
    this.#player.absorb(clip);
    const following = this.talk.moments[index + 1];
    if (following) this.fetch(following, index + 1);
  }
}
