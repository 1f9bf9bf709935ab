// The key to the marks. The entries that are layers switch them on and off.

import { element, setFlag } from "../common/dom.js";
import { EXPERT_DASH, Pen } from "../common/pen.js";

const SIZE = 18;
const MIDDLE = [9, 9.5];
const ACROSS = [
  [
    [0, 9.5],
    [SIZE, 9.5],
  ],
];

const MARKS = [
  [
    "explorer",
    "Learns only from its exemplar, a mix of explorers' pbests",
    (pen) => pen.particle(MIDDLE, true, 5),
  ],
  [
    "exploiter",
    "Learns from its exemplar and follows sbest",
    (pen) => pen.particle(MIDDLE, false, 5),
  ],
  ["sbest", "The pbest of the particle that won the vote", (pen) => pen.sbest(MIDDLE, 7)],
  ["gbest", "The best pbest of all", (pen) => pen.gbest(MIDDLE, 7)],
  ["optimum", "The true lowest point", (pen) => pen.optimum(MIDDLE, 5)],
  [
    "votes",
    "The votes for the winner, or for the particle in focus",
    (pen) => pen.lines(ACROSS, pen.theme.sbest, { width: 5, alpha: 0.4, head: 10 }),
  ],
];
const LAYERS = [
  [
    "neighbours",
    "Links to the k nearest particles",
    (pen) => pen.lines(ACROSS, pen.theme.neighbour, { width: 1.6 }),
  ],
  [
    "experts",
    "Chance links to the best particles",
    (pen) => pen.lines(ACROSS, pen.theme.expert, { width: 1.6, dash: EXPERT_DASH }),
  ],
  [
    "pbests",
    "The best place that each particle has been",
    (pen) => pen.particle(MIDDLE, false, 3.5, { hollow: true }),
  ],
  [
    "trails",
    "The last few moves",
    (pen) =>
      pen.lines(
        [
          [
            [1, 14],
            [7, 5],
          ],
          [
            [7, 5],
            [17, 11],
          ],
        ],
        pen.theme.exploiter,
        { alpha: 0.6 },
      ),
  ],
  [
    "numbers",
    "Each particle's number, where there is room",
    (pen) => pen.text(MIDDLE, "7", { align: "center", colour: pen.theme.faint }),
  ],
];

export class Legend {
  #theme = null;
  #icons = [];

  constructor(player) {
    this.player = player;
    const entry = (tag, [name, title, draw]) => {
      const canvas = element("canvas", { ariaHidden: "true" });
      this.#icons.push([canvas, draw]);
      return element(tag, { title, className: `sp-mark-${name}` }, canvas, name);
    };
    this.switches = new Map(LAYERS.map((layer) => [layer[0], entry("button", layer)]));
    for (const [name, button] of this.switches) button.onclick = () => this.#toggle(name);
    player
      .find(".sp-legend")
      .prepend(
        element("div", {}, ...MARKS.map((mark) => entry("span", mark))),
        element("div", { role: "group", ariaLabel: "Layers" }, ...this.switches.values()),
      );
  }

  draw() {
    const { theme, state, run } = this.player;
    for (const [name, button] of this.switches) {
      setFlag(button, "aria-pressed", !state.hidden.includes(name));
    }
    this.player.find(".sp-mark-optimum").hidden = run.optima?.length === 0;
    if (theme === this.#theme) return;
    this.#theme = theme;
    for (const [canvas, draw] of this.#icons) draw(new Pen(canvas, theme, [SIZE, SIZE]));
  }

  #toggle(name) {
    const { hidden } = this.player.state;
    this.player.set({
      hidden: hidden.includes(name) ? hidden.filter((other) => other !== name) : [...hidden, name],
    });
  }
}
