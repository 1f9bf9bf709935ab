// A landscape under fog, on which the reader makes a few guesses.

import { button, element, setText } from "../common/dom.js";
import { number, plural } from "../common/format.js";
import { Pen } from "../common/pen.js";
import { sizeOf, watchSizes } from "../common/sizes.js";
import { drawLandscape } from "../picture/backdrop.js";
import { drawLabels } from "../picture/labels.js";
import { colourAt, heightAt, ON_GROUND } from "../picture/relief.js";
import { shareOf } from "../picture/surface.js";
import { View } from "../common/view.js";

const FOG = "#59617a";
const AIMS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class Fog extends View {
  // Places are shares of the width from the left, and of the height from the bottom.
  #guesses = [];
  #aim = [0.5, 0.5];
  #lifted = false;

  /**
   * @param {{guesses: number, tile: object, errors: Float32Array, optimum: number[]}} figure
   * @param {() => void} onDone
   */
  constructor(figure, onDone) {
    super(element("div", { className: "sp-fog" }));
    Object.assign(this, { figure, onDone });
    const ariaLabel = "The landscape in fog. Arrow keys aim, and Enter makes a guess.";
    this.canvas = element("canvas", { role: "application", ariaLabel, tabIndex: 0 });
    this.score = element("p", { role: "status" });
    this.again = button("Try again", () => this.#restart(), { hidden: true });
    const square = element("div", { className: "sp-stage" }, this.canvas);
    const foot = element("div", {}, this.score, this.again);
    this.root.append(square, foot);
    this.canvas.onclick = ({ offsetX, offsetY }) => {
      const [size] = sizeOf(this.canvas);
      this.#guess([offsetX / size, 1 - offsetY / size]);
    };
    this.canvas.onkeydown = (event) => this.#key(event);
    this.canvas.onfocus = this.canvas.onblur = () => this.#draw();
    watchSizes([this.canvas], () => this.#draw(), this.signal);
  }

  open() {
    this.#draw();
  }

  reveal() {
    this.#lifted = true;
    this.#draw();
  }

  #restart() {
    [this.#guesses, this.#lifted] = [[], false];
    this.canvas.focus();
    this.#draw();
  }

  #key(event) {
    if (AIMS[event.key]) {
      const step = event.shiftKey ? 0.01 : 0.05;
      this.#aim = this.#aim.map((at, axis) =>
        Math.max(0, Math.min(at + step * AIMS[event.key][axis], 1)),
      );
      this.#draw();
    } else if (["Enter", " "].includes(event.key)) this.#guess(this.#aim);
    else return;
    event.preventDefault();
  }

  #guess(wanted) {
    if (this.#lifted) return;
    const { tile, errors, guesses } = this.figure;
    const steps = tile.heights.shape[0] - 1;
    const [column, line] = wanted.map((share) =>
      Math.round(steps * Math.max(0, Math.min(share, 1))),
    );
    this.#guesses.push({
      place: [column / steps, line / steps],
      error: errors[line * (steps + 1) + column],
    });
    if (this.#guesses.length < guesses) return this.#draw();
    this.reveal();
    this.onDone();
  }

  #draw() {
    const { tile, guesses, optimum } = this.figure;
    const pen = new Pen(this.canvas, ON_GROUND);
    const { context, theme, width } = pen;
    const at = ([across, up]) => [width * across, width * (1 - up)];
    pen.paper(FOG);
    if (this.#lifted) {
      drawLandscape(pen, tile, tile.view);
      pen.optimum(at([0, 1].map((axis) => shareOf(tile.view, optimum[axis], axis))), 9);
    } else if (!this.#guesses.length) {
      const hint = { size: Math.min(20, width / 26), align: "center", halo: false };
      pen.text([width / 2, 0.4 * width], "Where is the lowest place? Click to measure.", hint);
    }
    for (const { place } of this.#guesses) {
      context.fillStyle = `rgb(${colourAt(heightAt(tile, ...place))})`;
      context.beginPath();
      context.arc(...at(place), 9, 0, 2 * Math.PI);
      context.fill();
      pen.ring(at(place), 9, theme.ink, 1.5);
    }
    const [best, ...others] = this.#guesses.toSorted((a, b) => a.error - b.error);
    const named = ({ place, error }, colour, reach) => [at(place), number(error, 2), colour, reach];
    if (best) {
      pen.gbest(at(best.place), 19);
      const rest = others.map((guess) => named(guess, theme.ink, 16));
      const marks = this.#guesses.map(({ place }) => at(place));
      drawLabels(pen, [named(best, theme.gbest, 22)], rest, marks, { radius: 9, small: true });
    }
    if (!this.#lifted && this.canvas.matches(":focus-visible")) pen.exemplar(at(this.#aim), 12);
    const [last, left] = [this.#guesses.at(-1), guesses - this.#guesses.length];
    const words = [
      !this.#lifted && `${plural(left, "evaluation")} left.`,
      !this.#lifted && last && `Last error: ${number(last.error, 2)}.`,
      best && `Your lowest error: ${number(best.error, 2)}.`,
    ];
    setText(this.score, words.filter(Boolean).join(" "));
    this.again.hidden = !this.#lifted;
  }
}
