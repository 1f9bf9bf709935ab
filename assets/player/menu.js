// A button that shows a small panel until the pointer or the focus goes elsewhere.

/**
 * @param {HTMLElement} menu Holds the button, then the panel.
 * @param {AbortSignal} signal
 */
export function makeMenu(menu, signal) {
  const [opener, panel] = menu.children;
  const show = (open) => {
    panel.hidden = !open;
    opener.ariaExpanded = open;
  };
  const closeFromOutside = ({ target }) => menu.contains(target) || show(false);
  show(false);
  opener.addEventListener("click", () => show(panel.hidden));
  panel.addEventListener("click", ({ target, detail }) => {
    if (!target.closest("button")) return;
    show(false);
    // A click with no count came from the keyboard.
    if (!detail) opener.focus();
  });
  // On the document, since a click leaves the focus nowhere.
  const closeByKey = (event) => {
    if (event.key !== "Escape" || panel.hidden) return;
    event.stopPropagation();
    show(false);
    opener.focus();
  };
  document.addEventListener("keydown", closeByKey, { signal, capture: true });
  document.addEventListener("pointerdown", closeFromOutside, { signal });
  document.addEventListener(
    "keyup",
    ({ key }) => key === "Tab" && closeFromOutside({ target: document.activeElement }),
    { signal },
  );
}
