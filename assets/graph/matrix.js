// Who sees whom, as an adjacency matrix. It stands beside the whole vote table.

import { label } from "../common/format.js";
import { Pen } from "../common/pen.js";
import { sizeOf } from "../common/sizes.js";

// The room for the particles' numbers.
const MATRIX_MARGIN = 22;

export class Matrix {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    /** @type {HTMLCanvasElement} */
    this.canvas = player.find(".sp-matrix");
    const under = (/** @type {MouseEvent} */ { offsetY }) => {
      const share = (offsetY - MATRIX_MARGIN) / (sizeOf(this.canvas)[1] - MATRIX_MARGIN);
      return share >= 0 && share < 1 ? Math.floor(share * player.run.n) : null;
    };
    player.pickOn(this.canvas, under);
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { state, theme } = this.player;
    if (state.large === "vote") this.#paint(new Pen(this.canvas, theme), moment);
  }

  /** @param {Moment} moment */
  poster(moment) {
    const pen = Pen.offscreen(this.player.theme, [640, 640]);
    this.#paint(pen, moment);
    return pen.canvas;
  }

  /**
   * @param {Pen} pen
   * @param {Moment} moment
   */
  #paint(pen, { run, frame }) {
    const [{ theme }, { n }, { focus }] = [pen, run, this.player];
    const cell = (pen.width - MATRIX_MARGIN) / n;
    const edge = (/** @type {number} */ index) => MATRIX_MARGIN + index * cell;
    const fill = (
      /** @type {string} */ colour,
      /** @type {number[]} */ ...[i, j, rows, columns, inset = 0]
    ) => {
      const [width, height] = [columns, rows].map((cells) => cells * cell - 2 * inset);
      pen.fill(colour, edge(j) + inset, edge(i) + inset, width, height);
    };
    pen.paper();
    fill(`${theme.rule}60`, 0, 0, n, n);
    fill(`${theme.sbest}40`, 0, frame.leader, n, 1);
    if (focus !== null) {
      fill(`${theme.faint}40`, focus, 0, 1, n);
      fill(`${theme.faint}40`, 0, focus, n, 1);
    }
    for (let at = 0; at < n * n; at++) {
      const [i, j] = [Math.floor(at / n), at % n];
      if (frame.neighbourLinks[at]) fill(theme.neighbour, i, j, 1, 1, cell * 0.08);
      if (frame.expertLinks[at]) fill(theme.expert, i, j, 1, 1, cell > 8 ? cell * 0.25 : 0);
    }
    for (let i = 0; i < n; i += Math.ceil(18 / cell)) {
      pen.text([10, edge(i + 0.5)], label(i), { align: "center" });
      pen.text([edge(i + 0.5), 10], label(i), { align: "center" });
    }
  }
}
