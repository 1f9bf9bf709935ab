// A button that shows a small panel until the pointer or the focus goes elsewhere.

import { element } from "./dom.js";

/**
 * @param {HTMLElement} menu Holds the button, then the panel.
 * @param {AbortSignal} signal
 */
export function makeMenu(menu, signal) {
  const [opener, panel] = /** @type {HTMLElement[]} */ ([...menu.children]);
  const show = (/** @type {boolean} */ open) => {
    panel.hidden = !open;
    opener.ariaExpanded = `${open}`;
  };
  const closeUnlessIn = (/** @type {EventTarget} */ target) =>
    menu.contains(/** @type {Node} */ (target)) || show(false);
  show(false);
  opener.addEventListener("click", () => show(Boolean(panel.hidden)));
  panel.addEventListener("click", ({ target, detail }) => {
    if (!(/** @type {Element} */ (target).closest("button, a"))) return;
    show(false);
    // A click with no count came from the keyboard.
    if (!detail) opener.focus();
  });
  // On the document, since a click leaves the focus nowhere.
  const closeByKey = (/** @type {KeyboardEvent} */ event) => {
    if (event.key !== "Escape" || panel.hidden) return;
    event.stopPropagation();
    show(false);
    opener.focus();
  };
  document.addEventListener("keydown", closeByKey, { signal, capture: true });
  document.addEventListener("pointerdown", ({ target }) => closeUnlessIn(target), { signal });
  document.addEventListener(
    "keyup",
    ({ key }) => key === "Tab" && closeUnlessIn(document.activeElement),
    { signal },
  );
  return menu;
}

/**
 * @param {HTMLElement} opener
 * @param {Node[]} entries
 * @param {AbortSignal} signal
 * @param {string} [className]
 */
export const menuOf = (opener, entries, signal, className = "") =>
  makeMenu(
    element("div", { className: `sp-menu ${className}` }, opener, element("div", {}, ...entries)),
    signal,
  );
