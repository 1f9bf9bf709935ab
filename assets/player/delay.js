// Says why the settings have no picture yet: the run is being recorded, or cannot be.

import { button, element, setFlag, setText } from "../common/dom.js";

export class Delay {
  #words = element("span");
  #bar = element("progress", { ariaLabel: "Recording the run" });
  #cancel = button("Cancel", () => this.#goBack());
  #root = element("div", { className: "sp-delay" }, this.#words, this.#bar, this.#cancel);

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    player.find(".sp-notice").after(this.#root);
  }

  draw() {
    const { delay, run, form, root } = this.player;
    const { progress, fault } = delay;
    const doing = progress
      ? `Recording the run: ${Math.floor(100 * progress)}%`
      : "Starting the run. The first time, this compiles it.";
    setFlag(root, "data-begun", Boolean(run || fault || progress >= 0));
    this.#root.hidden = !fault && progress === undefined;
    this.#words.role = fault ? "alert" : null;
    setText(this.#words, fault ?? doing);
    Object.assign(this.#bar, { value: progress ?? 0, hidden: Boolean(fault) });
    setText(this.#cancel, fault ? "Go back" : "Cancel");
    this.#cancel.hidden = !run && !form?.usual;
  }

  /** To the run on show, or else to the usual one. */
  #goBack() {
    const { settings, run, form } = this.player;
    /** @type {Changes} */
    const none = {};
    for (const name in settings) none[name] = null;
    this.player.change({ ...none, ...(run?.link ?? { v: settings.v, ...form.usual }) });
  }
}
