// The links as a graph and as an adjacency matrix, with the graph's statistics.

import { label } from "../common/format.js";
import { setText } from "../common/dom.js";
import { prefersStill } from "../common/motion.js";
import { point } from "./packet.js";
import { Pen, placeUnder } from "../common/pen.js";
import { VOTE } from "./run.js";
import { sizeOf } from "../common/sizes.js";
import { SMALL_SWARM } from "./swarm.js";

const EASING = 0.25;
const MATRIX_MARGIN = 14;

export class Topology {
  canWait = true;
  #layout = [];
  #places = [];
  #drawn = [];

  constructor(player) {
    this.player = player;
    this.graph = player.find(".sp-graph");
    this.matrix = player.find(".sp-matrix");
    const pointers = [
      [this.graph, (event) => placeUnder(event, this.#places, 9)],
      [this.matrix, (event) => this.#rowUnder(event)],
    ];
    for (const [canvas, under] of pointers) {
      canvas.onpointermove = (event) => player.hover(under(event));
      canvas.onpointerleave = () => player.hover(null);
      canvas.onclick = (event) => player.select(under(event), player.state.tab);
    }
  }

  draw(moment) {
    const { state, findAll, focus, theme } = this.player;
    if (state.tab === "particle") return;
    const graphed = state.tab === "topology";
    const moving = graphed && this.#arrange(moment);
    const inputs = [moment, focus, theme, ...sizeOf(graphed ? this.graph : this.matrix)];
    if (!moving && inputs.every((input, index) => input === this.#drawn[index])) return;
    this.#drawn = inputs;
    const winner = state.phase === VOTE ? moment.frame.winner : null;
    if (graphed) return this.#drawGraph(moment, winner);
    this.#drawMatrix(moment, winner);
    const [clustering, path, components] = moment.frame.graph;
    const figures = [
      clustering.toFixed(2),
      Number.isNaN(path) ? "none" : path.toFixed(2),
      components,
    ];
    findAll(".sp-links dd").forEach((node, index) => setText(node, figures[index]));
  }

  /** Ease the nodes to their places: springs at rest, and a steady ring while the links flicker. */
  #arrange({ run, frame }) {
    const { state, find } = this.player;
    const springs = !state.playing && run.layouts.get(frame.t);
    const waiting = !state.playing && !springs && !run.held && this.#layout.length === run.n;
    if (waiting) return false;
    setText(
      find(".sp-topology figcaption span"),
      springs ? "Graph: spring layout" : "Graph: on a ring",
    );
    let gap = 0;
    const onRing = (i) => [Math.sin, Math.cos].map((side) => side((2 * Math.PI * i) / run.n));
    const before = this.#layout.length === run.n ? this.#layout : null;
    this.#layout = run.particles.map((i) =>
      (springs ? point(springs, i) : onRing(i)).map((target, axis) => {
        const way = before && !prefersStill() ? target - before[i][axis] : 0;
        gap = Math.max(gap, Math.abs(way));
        return Math.abs(way) < 0.01 ? target : target - (1 - EASING) * way;
      }),
    );
    if (gap) this.player.redraw();
    return gap > 0;
  }

  #drawGraph({ run, frame }, winner) {
    const { theme, focus } = this.player;
    const pen = new Pen(this.graph, theme);
    const small = run.n <= SMALL_SWARM;
    const [radius, margin] = small ? [5.5, 14] : [3.3, 10];
    const places = (this.#places = this.#layout.map(([x, y]) => [
      pen.width / 2 + x * (pen.width / 2 - margin),
      pen.height / 2 - y * (pen.height / 2 - margin),
    ]));
    const arrows = { head: 6, gap: radius + 1 };
    for (const [links, colour, dash] of [
      [frame.neighbourLinks, theme.neighbour, []],
      [frame.expertLinks, theme.expert, [3, 3]],
    ]) {
      const ends = (pairs) => pairs.map((pair) => pair.map((i) => places[i]));
      const pairs = run.pairs(links);
      const alpha = Math.min(0.8, 5 / Math.sqrt(pairs.length)) * (focus === null ? 1 : 0.4);
      pen.lines(ends(small ? pairs : run.undirected(links)), colour, {
        dash,
        alpha,
        ...(small && arrows),
      });
      pen.lines(ends(pairs.filter((pair) => pair.includes(focus))), colour, {
        dash,
        width: 1.5,
        ...arrows,
      });
    }
    for (const i of run.particles) pen.particle(places[i], run.isExplorer(i), radius);
    if (winner !== null) pen.ring(places[winner], radius + 3.5, theme.sbest);
    if (focus !== null) pen.ring(places[focus], radius + 5.5, theme.ink, 1.5);
    for (const i of small ? run.particles : [winner, focus].filter((named) => named !== null)) {
      const [x, y] = places[i];
      const side = x > pen.width - 30 ? -1 : 1;
      pen.text([x + side * (radius + 10), y - 6], label(i), { align: "center", bold: true });
    }
  }

  #cellSize(n) {
    return (Math.min(...sizeOf(this.matrix)) - MATRIX_MARGIN - 1) / n;
  }

  #rowUnder(event) {
    const { n } = this.player.run;
    const i = Math.floor((event.offsetY - MATRIX_MARGIN) / this.#cellSize(n));
    return i >= 0 && i < n ? i : null;
  }

  #drawMatrix({ run, frame }, winner) {
    const { theme, focus } = this.player;
    const pen = new Pen(this.matrix, theme);
    const { context } = pen;
    const { n } = run;
    const cell = this.#cellSize(n);
    const edge = (index) => MATRIX_MARGIN + index * cell;
    const fill = (i, j, rows, columns, inset = 0) =>
      context.fillRect(
        edge(j) + inset,
        edge(i) + inset,
        columns * cell - 2 * inset,
        rows * cell - 2 * inset,
      );
    const tint = (colour, ...area) => {
      context.fillStyle = `${colour}40`;
      fill(...area);
    };
    tint(theme.rule, 0, 0, n, n);
    if (winner !== null) tint(theme.sbest, 0, winner, n, 1);
    if (focus !== null) {
      tint(theme.faint, focus, 0, 1, n);
      tint(theme.faint, 0, focus, n, 1);
    }
    const cells = (links, colour, inset) => {
      context.fillStyle = colour;
      links.forEach(
        (linked, index) => linked && fill(Math.floor(index / n), index % n, 1, 1, inset),
      );
    };
    cells(frame.neighbourLinks, theme.neighbour, cell * 0.08);
    cells(frame.expertLinks, theme.expert, cell > 8 ? cell * 0.25 : 0);
    for (const i of n <= SMALL_SWARM ? run.particles : [0, run.options.explorers, n - 1]) {
      const style = {
        size: 10,
        align: "center",
        colour: run.isExplorer(i) ? theme.explorer : theme.exploiter,
      };
      const along = Math.min(edge(i + 0.5), edge(n) - 6);
      pen.text([6, along], label(i), style);
      pen.text([along, 6], label(i), style);
    }
  }
}
