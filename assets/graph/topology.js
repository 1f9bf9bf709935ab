// Who sees whom, as a graph. What the phase is about is drawn strongest.

import { setText } from "../common/dom.js";
import { label } from "../common/format.js";
import { prefersStill } from "../common/motion.js";
import { Pen, placeUnder } from "../common/pen.js";
import { sizeOf } from "../common/sizes.js";
import { arranged } from "./graph-layout.js";
import { point } from "../player/packet.js";
import { EXPERTS, NEIGHBOURS, VOTE } from "../player/run.js";
import { phaseDrawn, SMALL_SWARM } from "../picture/swarm.js";
import { changeDetector } from "../common/changes.js";

const EASING = 0.3;

export class Topology {
  /** @type {Point[]} */
  #places = [];
  /** @type {Point[]} */
  #targets = [];
  #arrangedFor = "";
  #changed = changeDetector();

  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    /** @type {HTMLCanvasElement} */
    this.canvas = player.find(".sp-graph");
    player.pickOn(this.canvas, (event) => placeUnder(event, this.#places));
  }

  /** @param {Moment} moment */
  draw(moment) {
    const { state, focus, theme, place, find } = this.player;
    const size = sizeOf(this.canvas);
    if (!size[0]) return;
    const moving = this.#approach(moment, size);
    const changed = this.#changed(
      place,
      phaseDrawn(this.player),
      focus,
      state.selected,
      theme,
      ...size,
    );
    if (!moving && !changed) return;
    this.#paint(new Pen(this.canvas, theme), moment, this.#places);
    const [clustering, path, parts] = moment.frame.graph;
    const apart = Number.isNaN(path) ? "none" : path.toFixed(2);
    const measures = `Clustering ${clustering.toFixed(2)} · mean path ${apart} · components ${parts}`;
    setText(find(".sp-measures"), measures);
  }

  /** @param {Moment} moment */
  poster(moment) {
    const pen = Pen.offscreen(this.player.theme, [640, 640]);
    this.#paint(pen, moment, placesOf(moment, [pen.width, pen.height]));
    return pen.canvas;
  }

  /**
   * Ease the nodes towards their places. During playback they stand still, while the links flicker.
   * @param {Moment} moment
   * @param {number[]} size
   */
  #approach(moment, size) {
    const { run, frame } = moment;
    const frameless = `${run.n} ${size}`;
    const fresh = !this.#arrangedFor.startsWith(`${frameless} `);
    const wanted = `${frameless} ${run.id} ${frame.t}`;
    if (fresh || (!this.player.state.playing && wanted !== this.#arrangedFor)) {
      [this.#targets, this.#arrangedFor] = [placesOf(moment, size), wanted];
    }
    const before = this.#places;
    this.#places = this.#targets.map((target, i) =>
      target.map((to, axis) => {
        const way = fresh || prefersStill() ? 0 : to - before[i][axis];
        return Math.abs(way) < 1 ? to : to - (1 - EASING) * way;
      }),
    );
    const moving = `${before}` !== `${this.#places}`;
    if (moving) this.player.redraw();
    return moving;
  }

  /**
   * @param {Pen} pen
   * @param {Moment} moment
   * @param {Point[]} places
   */
  #paint(pen, { run, frame }, places) {
    const { theme } = pen;
    const phase = phaseDrawn(this.player);
    const subject = phase === NEIGHBOURS && run.n > SMALL_SWARM ? this.player.subject : null;
    const focus = this.player.focus ?? subject;
    const { radius, lettering } = lookOf(run.n, [pen.width, pen.height]);
    const ends = (/** @type {number[][]} */ pairs) =>
      pairs.map((pair) => pair.map((i) => places[i]));
    const arrows = { head: Math.min(radius + 1, 12), gap: radius + 2 };
    const layers = [
      { links: frame.neighbourLinks, colour: theme.neighbour, dash: [], from: NEIGHBOURS },
      { links: frame.expertLinks, colour: theme.expert, dash: [4, 3], from: EXPERTS },
    ];
    /** @type {number[][]} */
    const drawn = [];
    for (const { links, colour, dash, from } of layers.filter((layer) => phase >= layer.from)) {
      const pairs = run.pairs(links);
      // Where all the links would be a tangle, only those that count in this phase stand out.
      const counts = (/** @type {number[]} */ [i, j]) =>
        focus !== null
          ? i === focus || (j === focus && phase !== NEIGHBOURS)
          : pairs.length <= 3 * SMALL_SWARM && run.n <= SMALL_SWARM
            ? true
            : phase === VOTE
              ? frame.choices[i] === j && j === frame.leader
              : from === EXPERTS;
      const alpha = Math.min(0.45, 2.6 / Math.sqrt(pairs.length));
      pen.lines(ends(run.undirected(links)), colour, { dash, alpha });
      pen.lines(ends(pairs.filter(counts)), colour, { dash, width: 1.4, ...arrows });
      drawn.push(...(run.n <= SMALL_SWARM ? pairs : pairs.filter(counts)));
    }
    const ringed = phase === EXPERTS ? [...frame.order.subarray(0, run.options.n_exp)] : [];
    for (const i of ringed) pen.ring(places[i], radius + 4, theme.expert);
    if (phase === VOTE) pen.ring(places[frame.leader], radius + 4, theme.sbest, 2.5);
    if (focus !== null) pen.ring(places[focus], radius + 6.5, theme.ink, 1.5);
    for (const i of run.particles) pen.particle(places[i], run.isExplorer(i), radius);
    for (const i of lettering
      ? run.particles
      : [...ringed.slice(0, 5), frame.leader, focus ?? frame.leader]) {
      const size = lettering || 13;
      const bold = run.n <= SMALL_SWARM || i === focus || (phase === VOTE && i === frame.leader);
      const way = freeWay(
        places[i],
        drawn.filter((pair) => pair.includes(i)).map(([a, b]) => places[a + b - i]),
      );
      const spot = places[i].map(
        (at, axis) => at + way[axis] * (radius + 0.75 * size + 2 * Number(bold)),
      );
      pen.text(spot, label(i), { size, bold, align: "center" });
    }
  }
}

/**
 * The direction from a node that is farthest from all its links, where its number hides no arrowhead.
 * @param {Point} place
 * @param {Point[]} linked
 */
function freeWay([x, y], linked) {
  const angles = linked.map(([a, b]) => Math.atan2(b - y, a - x)).sort((a, b) => a - b);
  const gaps = angles.map((angle, i) => (angles[i + 1] ?? angles[0] + 2 * Math.PI) - angle);
  const widest = gaps.indexOf(Math.max(...gaps));
  const angle = linked.length ? angles[widest] + gaps[widest] / 2 : -Math.PI / 4;
  return [Math.cos(angle), Math.sin(angle)];
}

/**
 * @param {number} n
 * @param {number[]} size
 */
function lookOf(n, [width, height]) {
  const room = Math.sqrt((width * height) / n);
  const radius = Math.max(3, Math.min(room / 10, 13));
  return {
    radius,
    gap: Math.min(0.8 * room, 90),
    lettering: room > 33 && Math.max(13, Math.min(2 * radius, 20)),
  };
}

/**
 * @param {Moment} moment
 * @param {number[]} size
 */
function placesOf({ run, frame }, size) {
  const { radius, gap } = lookOf(run.n, size);
  const margin = 2 * radius + 15;
  const positions = run.particles.map((i) => point(frame.positions, i));
  const room = size.map((side) => side - 2 * margin);
  const places = arranged(positions, run.undirected(frame.neighbourLinks), room, gap);
  return places.map(([x, y]) => [margin + x, margin + y]);
}
