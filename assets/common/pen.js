// Draws the project's marks on a canvas, in CSS pixels.

import { stampOf } from "./lettering.js";
import { sizeOf } from "./sizes.js";

export const FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';
export const EXPERT_DASH = [5, 4];

/** A presentation magnifies its view, and says by how much. */
const pixelRatio = () => devicePixelRatio * (window.spadepsoMagnified ?? 1);

export class Pen {
  /** Clears the canvas and matches it to its size on screen, or to the size given. */
  constructor(canvas, theme, [width, height] = sizeOf(canvas), ratio = pixelRatio()) {
    Object.assign(this, { canvas, theme, width, height, ratio, context: canvas.getContext("2d") });
    const [across, down] = [width, height].map((side) => Math.round(side * ratio));
    if (canvas.width !== across || canvas.height !== down) {
      Object.assign(canvas, { width: across, height: down });
    }
    this.context.reset();
    this.context.scale(ratio, ratio);
  }

  /** A pen on a sheet of paper that is not in the page, for a picture to download. */
  static offscreen(theme, size, ratio = 2) {
    const pen = new Pen(document.createElement("canvas"), theme, size, ratio);
    pen.paper();
    return pen;
  }

  /** Cover the whole canvas, by default with the theme's paper. */
  paper(colour = this.theme.paper) {
    this.fill(colour, 0, 0, this.width, this.height);
  }

  fill(colour, left, top, width, height) {
    this.context.fillStyle = colour;
    this.context.fillRect(left, top, width, height);
  }

  frame(colour, left, top, side, lineWidth = 1) {
    Object.assign(this.context, { strokeStyle: colour, lineWidth });
    this.context.strokeRect(left, top, side, side);
  }

  /** Copy what another pen has drawn. */
  paste({ canvas, width, height }, left, top) {
    this.context.drawImage(canvas, left, top, width, height);
  }

  /** The same as `lines`, over a rim that sets them off from any ground. */
  casedLines(segments, colour, style = {}) {
    const { width = 1, alpha = 1, head = 0, gap = 0 } = style;
    const rim = {
      width: width + 2,
      alpha: 0.6 * alpha,
      head: head && head + 3,
      gap: gap && gap - 2,
    };
    if (this.theme.cased) this.lines(segments, this.theme.paper, { ...style, ...rim });
    this.lines(segments, colour, style);
  }

  /** Segments, each [from, to], in one style. With `head`, each ends in an arrowhead that long. */
  lines(segments, colour, { width = 1, alpha = 1, dash = [], head = 0, gap = 0 } = {}) {
    const { context } = this;
    Object.assign(context, {
      strokeStyle: colour,
      fillStyle: colour,
      lineWidth: width,
      globalAlpha: alpha,
    });
    context.setLineDash(dash);
    for (const segment of segments) {
      const visible = this.#clip(...segment);
      if (!visible) continue;
      const [[x0, y0], [x1, y1]] = visible;
      const length = Math.hypot(x1 - x0, y1 - y0);
      if (length <= gap + 0.5) continue;
      const [ux, uy] = [(x1 - x0) / length, (y1 - y0) / length];
      const tip = Math.min(head, length - gap);
      const [x, y] = [x1 - ux * (gap + tip), y1 - uy * (gap + tip)];
      // One stroke a segment: a software canvas is far slower on one long tangled path.
      context.beginPath();
      context.moveTo(x0, y0);
      context.lineTo(x, y);
      context.stroke();
      if (!tip) continue;
      context.beginPath();
      context.moveTo(x + ux * tip, y + uy * tip);
      context.lineTo(x - uy * tip * 0.4, y + ux * tip * 0.4);
      context.lineTo(x + uy * tip * 0.4, y - ux * tip * 0.4);
      context.fill();
    }
    context.setLineDash([]);
    context.globalAlpha = 1;
  }

  /** A triangle for an explorer, a disc for an exploiter. */
  particle(at, explorer, radius, { hollow = false, alpha = 1, colour: named } = {}) {
    const colour = this.theme[named ?? (explorer ? "explorer" : "exploiter")];
    const style = hollow
      ? { stroke: colour, width: 1.3 }
      : { fill: colour, stroke: this.theme.paper, width: this.theme.cased && radius > 4 ? 2 : 1 };
    if (explorer) this.#shape(at, [radius * 1.35], 3, { ...style, alpha });
    else this.#shape(at, [radius], 0, { ...style, alpha });
  }

  sbest(at, radius = 13, stroke = this.theme.sbest) {
    this.#shape(at, [radius, radius * 0.5], 10, { stroke, width: 2.2 });
  }

  gbest(at, radius = 15) {
    this.#shape(at, [radius], 4, { stroke: this.theme.gbest, width: 2 });
  }

  optimum([x, y], arm = 7) {
    const cross = [-1, 1].map((side) => [
      [x - arm, y - side * arm],
      [x + arm, y + side * arm],
    ]);
    this.casedLines(cross, this.theme.ink, { width: 2.2 });
  }

  ring(at, radius, colour, width = 2) {
    this.#shape(at, [radius], 0, { stroke: colour, width });
  }

  exemplar([x, y], half = 5) {
    this.frame(this.theme.ink, x - half, y - half, 2 * half, 1.8);
  }

  text([x, y], words, options = {}) {
    const { colour = this.theme.ink, size = 13, align = "left", bold, halo = true } = options;
    const { context } = this;
    const font = `${bold ? "700 " : ""}${size}px ${FONT}`;
    if (halo) {
      const { ratio } = this;
      const stamp = stampOf(words, { font, size, colour, halo: this.theme.paper, ratio });
      const [width, height] = [stamp.width / ratio, stamp.height / ratio];
      const left = x - { left: 2, center: width / 2, right: width - 2 }[align];
      const corner = [left, y - height / 2].map((place) => Math.round(place * ratio) / ratio);
      return context.drawImage(stamp, ...corner, width, height);
    }
    if (font !== this.font) context.font = this.font = font;
    Object.assign(context, { textAlign: align, textBaseline: "middle", fillStyle: colour });
    context.fillText(words, x, y);
  }

  shows([x, y], margin = 0) {
    return x >= -margin && y >= -margin && x <= this.width + margin && y <= this.height + margin;
  }

  /** A polygon whose corners take the radii in turn; a circle if it has no corners. */
  #shape([x, y], radii, corners, { fill, stroke, width = 1, alpha = 1 }) {
    if (!this.shows([x, y], 20)) return;
    const { context } = this;
    context.beginPath();
    if (!corners) context.arc(x, y, radii[0], 0, 2 * Math.PI);
    for (let corner = 0; corner < corners; corner++) {
      const [angle, radius] = [(2 * Math.PI * corner) / corners, radii[corner % radii.length]];
      context.lineTo(x + radius * Math.sin(angle), y - radius * Math.cos(angle));
    }
    context.closePath();
    if (this.theme.cased && !fill) {
      const rim = {
        strokeStyle: this.theme.paper,
        lineWidth: width + 2.5,
        globalAlpha: 0.7 * alpha,
      };
      Object.assign(context, rim).stroke();
    }
    Object.assign(context, {
      fillStyle: fill,
      strokeStyle: stroke,
      lineWidth: width,
      globalAlpha: alpha,
    });
    if (fill) context.fill();
    context.stroke();
    context.globalAlpha = 1;
  }

  /** The part of a segment near the canvas. Deep in a zoom, an end can be 1e30 pixels away. */
  #clip(from, to) {
    const margin = 40;
    if (this.shows(from, margin) && this.shows(to, margin)) return [from, to];
    // Measured from the nearer end, where there are digits to spare.
    if (Math.hypot(...from) > Math.hypot(...to)) return this.#clip(to, from)?.reverse();
    let [enters, leaves] = [0, 1];
    [this.width, this.height].forEach((side, axis) => {
      const crossings = [-margin, side + margin].map(
        (wall) => (wall - from[axis]) / (to[axis] - from[axis]),
      );
      enters = Math.max(enters, Math.min(...crossings));
      leaves = Math.min(leaves, Math.max(...crossings));
    });
    const at = (share) => from.map((start, axis) => start + share * (to[axis] - start));
    return enters < leaves ? [at(enters), at(leaves)] : null;
  }
}

/** The index of the place nearest to a pointer event, if one is within reach. */
export function placeUnder(event, places, reach = 14) {
  const gaps = places.map(([x, y]) => Math.hypot(x - event.offsetX, y - event.offsetY));
  const least = Math.min(...gaps);
  return least <= reach ? gaps.indexOf(least) : null;
}
