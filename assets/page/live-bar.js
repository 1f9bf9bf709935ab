// The top bar, with the links to the pages of spade_core/ui/shared/page.py.

import { openPage } from "../common/address.js";
import { component } from "../streamlit/component.js";
import { button, element } from "../common/dom.js";
import { menuOf } from "../common/menu.js";
import { followTheme } from "../common/theme.js";
import { View } from "../common/view.js";
import { APP, PAGE_LINK } from "../streamlit/markup.js";

/** @typedef {{groups: Record<string, Record<string, string>>, page: string, shared: boolean}} Pages */

/**
 * Opens the page of any clicked link, so that no view's request overtakes it.
 * @param {MouseEvent} event
 */
function followLink(event) {
  const links = `.sp-top-bar a, ${PAGE_LINK}`;
  const link = /** @type {HTMLAnchorElement} */ (
    /** @type {Element} */ (event.target).closest(links)
  );
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (!link.closest(".sp-top-bar")) event.stopPropagation();
  const page = link.pathname.split("/").at(-1);
  const query = link.search
    ? Object.fromEntries(new URLSearchParams(link.search))
    : (window.spadepsoLinks?.[page] ?? {});
  if (!link.ariaCurrent) openPage(page, query);
}

class TopBar extends View {
  // The bar itself stands outside the page's column, which scrolls under it.
  #bar = element("nav", { className: "sp-root sp-top-bar", ariaLabel: "Pages" });

  constructor() {
    super(element("i"));
    document.querySelector(APP).prepend(this.#bar);
    followTheme({ root: this.#bar, signal: this.signal });
    addEventListener("click", followLink, { signal: this.signal, capture: true });
  }

  /** @param {Pages} pages */
  receive({ groups, page, shared }) {
    const links = (/** @type {Record<string, string>} */ pages) =>
      Object.entries(pages).map(([href, title]) =>
        element("a", { href, ariaCurrent: href === page ? "page" : null }, title),
      );
    const entries = Object.entries(groups).map(([name, pages]) =>
      name === Object.values(pages)[0]
        ? links(pages)[0]
        : menuOf(element("button", {}, name), links(pages), this.signal),
    );
    const all = Object.values(groups).flatMap(links);
    this.#bar.replaceChildren(
      element("b", {}, "SpadePSO"),
      ...entries,
      menuOf(element("button", {}, "Pages"), all, this.signal, "sp-all-pages"),
      ...(shared ? [button("QR code", () => this.act("invite"))] : []),
    );
  }

  close() {
    super.close();
    this.#bar.remove();
  }
}

export default component(() => new TopBar());
