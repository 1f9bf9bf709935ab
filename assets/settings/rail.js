// The column of settings beside a player. It has whatever the page's form offers.

import { button, element } from "../common/dom.js";
import { branchFields } from "./branch.js";
import { carry } from "./carry.js";
import { Effects } from "./effects.js";
import { optionField } from "./fields.js";
import { fieldMenu, fixed, landscapeMenu, racerMenu, seedFields, swarmMenu } from "./menus.js";
import { spanOf } from "./rules.js";
import { changeDetector } from "../common/changes.js";

/** @typedef {import("./fields.js").Field} Field */

// So many values to each side are made in advance: of the slider in hand, and of the others.
const [REACH_IN_HAND, REACH] = [10, 2];

export class Rail {
  root = element("aside", { className: "sp-rail", ariaLabel: "Settings" });
  /** @type {Field[]} */
  #fields = [];
  /** @type {string[]} */
  #sliders = [];
  #inHand = "";
  /** @type {Effects | undefined} */
  #effects;
  #changed = changeDetector();

  /**
   * @param {Player} player
   * @param {string} [title] Of a page whose picture has none.
   */
  constructor(player, title) {
    this.player = player;
    if (title) this.root.append(element("h1", {}, title));
    player.find(".sp-picture").parentNode.append(this.root);
    player.root.classList.add("sp-railed");
    player.neighbours = () => this.#neighbours();
  }

  draw() {
    const { form, settings, run } = this.player;
    if (!this.#fields.length) this.#build();
    this.#effects?.draw();
    if (!this.#changed(settings, run)) return;
    for (const field of this.#fields) field.draw(settings);
    carry(form, settings);
  }

  #build() {
    const { player } = this;
    const { options, presets, rivals, racers, usual } = player.form;
    this.#sliders = Object.keys(options).filter((name) => options[name].swept);
    const sliders = this.#sliders.map((name) => this.#slider(name));
    const [nextSeed, seed] = usual ? seedFields(player) : [];
    /** @type {Field[]} */
    const more = [seed];
    if (!rivals && !racers) {
      this.#effects = new Effects(
        player,
        Object.fromEntries(sliders.map(({ root }, i) => [this.#sliders[i], root])),
      );
      more.push(
        fixed(this.#effects.verdicts),
        fixed(button("Help", () => player.set({ large: "help" }))),
      );
    }
    const opener = element("button", {}, "More");
    const foot = [nextSeed, fieldMenu(player, opener, more.filter(Boolean), "sp-more")];
    const groups = [
      [landscapeMenu(player), presets && swarmMenu(player), racers && racerMenu(player)],
      [racers && optionField(player, "max_evals"), this.#effects && fixed(this.#effects.summary)],
      sliders,
      foot,
      rivals ? branchFields(player) : [],
    ].map((fields) => fields.filter(Boolean));
    ["sp-choices-of-run", "sp-summary", "sp-sliders", "sp-foot", "sp-b"].forEach((className, i) => {
      const roots = groups[i].map(({ root }) => root);
      if (roots.length) this.root.append(element("div", { className }, ...roots));
    });
    this.#fields = groups.flat();
  }

  /** @param {string} name */
  #slider(name) {
    const field = optionField(this.player, name);
    const take = () => {
      this.#inHand = name;
      this.player.feed.update();
    };
    for (const type of ["pointerenter", "focusin"]) field.root.addEventListener(type, take);
    return field;
  }

  #neighbours() {
    const { form, settings } = this.player;
    return this.#sliders
      .flatMap((name) => {
        const [[low, high], { step }] = [spanOf(form, settings, name), form.options[name]];
        const reach = name === this.#inHand ? REACH_IN_HAND : REACH;
        return Array.from({ length: 2 * reach + 1 }, (_, i) => i - reach)
          .map((by) => ({ name, by: by / reach, value: Number(settings[name]) + by * step }))
          .filter(({ by, value }) => by && value >= low && value <= high);
      })
      .sort((a, b) => Math.abs(a.by) - Math.abs(b.by))
      .map(({ name, value }) => ({ ...settings, [name]: `${value}` }));
  }
}
