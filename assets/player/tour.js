// A short tour, offered on a first visit. Its card lies over the curves, so it hides no control.

import { button, element } from "../common/dom.js";
import { setGlossed } from "../common/glossary.js";

const SEEN = "spadepso-tour-offered";
const STOPS = [
  [
    ".sp-stage",
    "The particles hunt for the lowest point, ×, and dark ground is low. Each remembers its best spot. Explorers (▲) roam, and exploiters (●) also follow a leader.",
  ],
  [
    ".sp-transport",
    "Press Play to watch the search, or step with the buttons beside it. You can always go back.",
  ],
  [
    ".sp-phases",
    "One iteration has five phases. Click through them, and the sentence below says what each one did.",
  ],
  [
    ".sp-votes",
    "The leader is elected. Each particle votes for the best one it sees, and the winner is the one whose votes most exceed what was expected.",
  ],
  [
    ".st-key-effects",
    "These sliders decide who sees whom. The curve under each shows what it does over many runs.",
  ],
  [
    ".sp-actions",
    "Ask “what if?” with Branch here. The Learn pages take each idea slowly; if swarms are new to you, begin with Two swarms. Help, in the sidebar, explains every term.",
  ],
];

/** Whether this is a first visit. A browser that stores nothing is offered the tour each time. */
function firstVisit(over = false) {
  try {
    if (over) localStorage.setItem(SEEN, "1");
    return !localStorage.getItem(SEEN);
  } catch {
    return !over;
  }
}

export class Tour {
  #stop = null;

  constructor(player) {
    this.start = button("", () => this.#go(0));
    this.decline = button("×", () => this.#go(null), { ariaLabel: "No tour" });
    player.find(".sp-actions").append(this.start, this.decline);
    this.text = element("p", { ariaLive: "polite" });
    this.back = button("Back", () => this.#go(this.#stop - 1));
    this.next = button("", () => this.#go(this.#stop + 1), { className: "sp-inviting" });
    const close = button("×", () => this.#go(null), { ariaLabel: "End the tour" });
    const card = { className: "sp-tour", role: "region", ariaLabel: "Tour", hidden: true };
    this.card = element("div", card, this.text, this.back, this.next, close);
    player.find(".sp-curves").append(this.card);
    player.signal.addEventListener("abort", () => this.#point(null));
    this.#offer(firstVisit());
  }

  #offer(inviting) {
    this.start.textContent = inviting ? "New here? Take the tour" : "Tour";
    this.start.classList.toggle("sp-inviting", inviting);
    this.decline.hidden = !inviting;
  }

  #go(stop) {
    this.#offer(firstVisit(true));
    this.#stop = stop;
    const [selector, words] = STOPS[stop] ?? [null];
    this.#point(selector);
    this.card.hidden = !selector;
    if (!selector) return;
    setGlossed(this.text, `${stop + 1} of ${STOPS.length}. ${words}`);
    this.back.disabled = stop === 0;
    this.next.textContent = stop === STOPS.length - 1 ? "Done" : "Next";
    this.card.scrollIntoView({ block: "nearest" });
  }

  #point(selector) {
    document.querySelector("[data-toured]")?.removeAttribute("data-toured");
    document.querySelector(selector)?.setAttribute("data-toured", "");
  }
}
