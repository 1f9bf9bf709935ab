// The top bar, with the links to the pages of spade_core/ui/shared/page.py.

import { openPage } from "../common/address.js";
import { component } from "../streamlit/component.js";
import { button, element } from "../common/dom.js";
import { menuOf } from "../common/menu.js";
import { followTheme } from "../common/theme.js";

/** @typedef {{groups: Record<string, Record<string, string>>, page: string, shared: boolean}} Pages */

/**
 * Every link to a page goes through here, so that none is overtaken by a view's request.
 * @param {MouseEvent} event
 */
function followLink(event) {
  const links = ".sp-top-bar a, [data-testid=stPageLink] a";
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

class TopBar {
  #closing = new AbortController();
  signal = this.#closing.signal;
  // The bar itself stands outside the page's column, which scrolls under it.
  root = element("i");
  #bar = element("nav", { className: "sp-root sp-top-bar", ariaLabel: "Pages" });
  /** @type {(action: string) => void} */
  act;

  constructor() {
    document.querySelector("[data-testid=stApp]").prepend(this.#bar);
    followTheme({ root: this.#bar, signal: this.signal }, () => {});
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
    this.#closing.abort();
    this.#bar.remove();
  }
}

export default component(() => new TopBar());
