// One particle: whom it sees, how it voted, and what made up its last move.

import { label, listed, number } from "../common/format.js";
import { element, setText } from "../common/dom.js";
import { chain, drawMove, pullsOn } from "./move.js";
import { point } from "./packet.js";
import { Pen } from "../common/pen.js";
import { VOTE } from "./run.js";

const named = (noun, particles) =>
  particles.length ? `${noun}${particles.length > 1 ? "s" : ""} ${listed(particles)}` : "";

export class Inspector {
  #run = null;

  constructor(player) {
    this.player = player;
    this.picker = player.find(".sp-particle select");
    this.picker.onchange = ({ target }) =>
      player.set({ selected: target.value ? Number(target.value) : null });
  }

  draw(moment) {
    const { run, frame, previous } = moment;
    const { state, find, theme } = this.player;
    if (state.tab !== "particle") return;
    if (run !== this.#run) this.#offer(run);
    const i = state.selected;
    this.picker.value = i ?? "";
    const moved = i !== null && previous;
    const canvas = find(".sp-particle canvas");
    canvas.hidden = !moved;
    find(".sp-particle tbody").replaceChildren(...(moved ? this.#terms(moment, i) : []));
    find(".sp-particle table").hidden = !moved;
    if (moved) this.#drawArrows(new Pen(canvas, theme), moment, i);
    if (i === null) {
      return setText(
        find(".sp-facts p"),
        "Click a particle in the picture or the table to see its neighbours, its vote and its last move.",
      );
    }
    const experts = run.seenBy(frame.expertLinks, i);
    const neighbours = run.seenBy(frame.neighbourLinks, i);
    const voters = run.votersFor(frame, i);
    const lines = [
      `Sees itself${named("; neighbour", neighbours)}${named("; expert", experts)}.`,
      state.phase === VOTE &&
        `Votes for ${frame.choices[i] === i ? "itself" : `particle ${label(frame.choices[i])}`}; chosen by ${voters.length ? named("particle", voters) : "nobody"}.`,
      `Its ${run.measure}: ${frame.evaluated[i] ? number(frame.errors[i]) : "not evaluated"} here, ${number(frame.pbestErrors[i])} at its pbest.`,
      !previous && "It has not moved yet.",
    ];
    setText(find(".sp-facts p"), lines.filter(Boolean).join("\n"));
  }

  #offer(run) {
    this.#run = run;
    this.player
      .findAll(".sp-facts thead td")
      .forEach((cell, axis) => setText(cell, run.axisLabels[axis].split(" ")[0]));
    const name = (i) => `Particle ${label(i)}, ${run.isExplorer(i) ? "explorer" : "exploiter"}`;
    this.picker.replaceChildren(
      new Option("Choose a particle", ""),
      ...run.particles.map((i) => new Option(name(i), i)),
    );
  }

  #terms(moment, i) {
    const { theme } = this.player;
    const pulls = pullsOn(moment, i, theme);
    const [before, now] = [moment.previous, moment.frame].map((frame) => point(frame.positions, i));
    const rows = [
      ...pulls.map((pull, term) => ({ ...pull, name: term ? `+ ${pull.name}` : pull.name })),
      { name: "= unclamped", vector: chain([0, 0], pulls).at(-1) },
      { name: "within the limits", vector: now.map((value, axis) => value - before[axis]) },
    ];
    return rows.map(({ name, colour, vector }) => {
      const heading = element("th", {}, name);
      heading.style.borderColor = colour ?? "";
      return element(
        "tr",
        {},
        heading,
        ...vector.map((value, axis) => element("td", {}, number(value * moment.run.units[axis]))),
      );
    });
  }

  /** The same arrows as on the stage, at a scale of their own. */
  #drawArrows(pen, moment, i) {
    const now = point(moment.frame.positions, i);
    const corners = [
      ...chain(point(moment.previous.positions, i), pullsOn(moment, i, pen.theme)),
      now,
    ];
    const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
    const [width, height] = [xs, ys].map((values) => Math.max(...values) - Math.min(...values));
    const scale =
      width || height ? Math.min((pen.width - 30) / width, (pen.height - 30) / height) : 0;
    const toScreen = ([x, y]) => [
      pen.width / 2 + scale * (x - Math.min(...xs) - width / 2),
      pen.height / 2 - scale * (y - Math.min(...ys) - height / 2),
    ];
    drawMove(pen, moment, i, toScreen);
    pen.particle(toScreen(now), moment.run.isExplorer(i), 5.5);
  }
}
