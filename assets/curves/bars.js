// Shares as labelled bars.

import { element } from "../common/dom.js";

/**
 * @param {{label: string, share: number, text: string, note?: string}[]} bars
 * @param {number} [lit] The one that belongs to the picture on show.
 * @returns {HTMLElement}
 */
export function barsOf(bars, lit) {
  const rows = bars.map(({ label, share, text, note }, i) => {
    const bar = element("span", { className: "sp-share" }, text);
    bar.style.setProperty("--share", share);
    const more = note ? [element("small", {}, note)] : [];
    return element(
      "li",
      { className: i === lit ? "sp-lit" : "" },
      element("b", {}, label),
      bar,
      ...more,
    );
  });
  return element("ul", { className: "sp-shares" }, ...rows);
}
