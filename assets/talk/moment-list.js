// The list in which a talk's moments get their captions and their order.

import { pageLink } from "../common/address.js";
import { button, element, setFlag } from "../common/dom.js";
import TALK_FORMAT from "./format.json" with { type: "json" };

const PAGE_TITLES = { explorer: "Explorer", side_by_side: "Side by side", race: "Race" };

function sourceOf({ page, query }) {
  const given = Object.fromEntries(new URLSearchParams(query));
  const problem = (given.problem ?? "rastrigin").replace(/^dug.*/, "dug");
  const when =
    page === "race" ? `${given.evaluations ?? 0} evaluations` : `iteration ${given.iteration ?? 0}`;
  const link = pageLink(`${PAGE_TITLES[page]}: ${problem}, ${when}`, page, given);
  return Object.assign(link, { title: "Open this moment with all its controls" });
}

export class MomentList {
  root = element("ol", { className: "sp-moments", ariaLabel: "Moments" });

  /**
   * @param {(moments: object[] | null, shown: number) => void} onChange
   * @param {(index: number) => void} onRemove
   */
  constructor(onChange, onRemove) {
    Object.assign(this, { onChange, onRemove });
  }

  /** @param {object[]} moments */
  fill(moments) {
    this.moments = moments;
    this.root.replaceChildren(...moments.map((moment, i) => this.#row(moment, i)));
  }

  /** @param {number} shown */
  mark(shown) {
    [...this.root.children].forEach((row, i) => setFlag(row, "aria-current", i === shown));
  }

  #row(moment, i) {
    const name = `moment ${i + 1}`;
    const caption = element("input", {
      value: moment.caption,
      maxLength: TALK_FORMAT.caption,
      placeholder: "Write a caption",
      ariaLabel: `Caption of ${name}`,
      onclick: () => this.onChange(null, i),
      oninput: () => {
        this.moments = this.moments.with(i, { ...moment, caption: caption.value });
        this.onChange(this.moments, i);
      },
    });
    const mover = (sign, way, by) =>
      button(sign, () => this.#move(i, by), {
        ariaLabel: `Move ${name} ${way}`,
        disabled: !this.moments[i + by],
      });
    return element(
      "li",
      {},
      button(`${i + 1}`, () => this.onChange(null, i), { ariaLabel: `Show ${name}` }),
      caption,
      sourceOf(moment),
      mover("↑", "up", -1),
      mover("↓", "down", 1),
      // The second click of a double one lands on the row that has moved up.
      button("×", (event) => event.detail > 1 || this.onRemove(i), {
        ariaLabel: `Remove ${name}`,
      }),
    );
  }

  #move(i, by) {
    const { moments } = this;
    this.fill(moments.with(i, moments[i + by]).with(i + by, moments[i]));
    this.onChange(this.moments, i + by);
    const [up, down] = [...this.root.children[i + by].querySelectorAll("button")].slice(1);
    (by < 0 ? [up, down] : [down, up]).find((mover) => !mover.disabled).focus();
  }
}
