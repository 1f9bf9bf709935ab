// Prints figures and their sums, and keeps the card on which a dotted number is opened.

import { button, element } from "../common/dom.js";
import { digitsFor, printed, USUAL_DIGITS } from "./figures.js";

/** @typedef {import("./figures.js").Figure} Figure */

export class Card {
  /** @type {HTMLElement} */
  root;
  #lines = element("div");
  #place = "";
  /** @type {HTMLElement | null} */
  #opener = null;

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.root = player.find(".sp-card");
    const close = button("×", () => this.close(), { ariaLabel: "Close the working" });
    this.root.append(close, this.#lines);
  }

  draw() {
    if (this.player.place !== this.#place) this.root.hidden = true;
  }

  close() {
    this.root.hidden = true;
    this.#opener?.focus();
  }

  /**
   * A number, which is a button if it has an origin.
   * @param {Figure} shown
   * @param {number} [digits]
   */
  number(shown, digits = USUAL_DIGITS) {
    const text = printed(shown.value, digits);
    if (!shown.origin) return text;
    const node = button(text, () => this.open(shown, digits, node), {
      className: "sp-dotted",
      title: shown.name,
      ariaLabel: `${shown.name}: ${text}`,
    });
    if (shown.tag) node.dataset.tag = shown.tag;
    return node;
  }

  /**
   * @param {import("./figures.js").Sum} sum
   * @param {number} result
   * @param {number} [digits] Of the result.
   * @param {number[]} [least] For each term.
   * @returns {{node: HTMLElement, equals: string}}
   */
  sum(sum, result, digits = USUAL_DIGITS, least = undefined) {
    const each = digitsFor(sum, result, digits, least);
    const parts = sum.figures.flatMap((term, i) => {
      const [sign, node] = [sum.signs[i], this.number(term, each?.[i] ?? digits + 1)];
      const bracketed = term.value < 0 && /[−×÷+] $/.test(sign);
      return bracketed ? [`${sign}(`, node, ")"] : [sign, node];
    });
    const node = element("span", { className: "sp-sum" }, ...parts, sum.signs.at(-1));
    return { node, equals: each ? "=" : "≈" };
  }

  /**
   * A figure's whole line, such as "k = ⌊2 + 2 × 21 ÷ 100⌋ = 2".
   * @param {Figure} shown
   * @param {number} [digits]
   */
  line(shown, digits = USUAL_DIGITS) {
    const { sum } = shown.origin();
    const { node, equals } = sum ? this.sum(sum, shown.value, digits) : { node: "", equals: "" };
    const result = element("b", {}, printed(shown.value, digits));
    const working = sum ? [node, ` ${equals} `] : [];
    return element("p", { className: "sp-line" }, `${shown.name} = `, ...working, result);
  }

  /**
   * Add a figure's origin under the line that it was clicked in, in place of any deeper ones.
   * @param {Figure} shown
   * @param {number} digits
   * @param {HTMLElement} clicked
   */
  open(shown, digits, clicked) {
    const { words = "", figures = [], earlier } = shown.origin();
    const from = [...this.#lines.children].findIndex((line) => line.contains(clicked));
    for (const deeper of [...this.#lines.children].slice(from + 1)) deeper.remove();
    if (from < 0) this.#opener = clicked;
    const about = element("p", {}, words);
    const items = figures.map((other) =>
      element(other.marked ? "b" : "span", {}, `${other.name}: `, this.number(other, 4)),
    );
    if (earlier) about.append(" ", this.#wayTo(earlier));
    const heading = Number.isNaN(shown.value)
      ? element("b", {}, shown.name)
      : this.line(shown, digits);
    const section = element(
      "section",
      { tabIndex: -1 },
      heading,
      about,
      element("p", { className: "sp-items" }, ...items),
    );
    this.#lines.append(section);
    this.root.hidden = false;
    this.root.style.minHeight = `${this.player.find(".sp-curves").offsetHeight}px`;
    this.#place = this.player.place;
    section.focus();
  }

  /** @param {import("./figures.js").Origin["earlier"]} earlier */
  #wayTo({ words, t, phase, particle }) {
    const go = () => {
      this.player.playback.seek(t, phase);
      this.player.set({ selected: particle });
    };
    return button(words, go, { className: "sp-link" });
  }
}
