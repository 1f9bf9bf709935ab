// Keeps the URL on the moment shown. spade_core/ui/shared/run/view_link.py reads it back.

import { addressPart } from "../common/address.js";
import { label } from "../common/format.js";
import { presentingQuery } from "../presenting/presenter.js";
import { PHASES, VOTE } from "./run.js";

/** The view as the parameters of a link, with null for those at their defaults. */
export function viewQuery({ t, phase, selected, zoom, hidden, picture, turn }, { linkScale = [] }) {
  return {
    iteration: t,
    phase: phase === VOTE ? null : PHASES[phase],
    particle: selected === null ? null : label(selected),
    zoom: `${Array.isArray(zoom) ? zoom.map((value, i) => value * (linkScale[i] ?? 1)) : zoom}`,
    hide: hidden.length ? `${hidden}` : null,
    picture: picture === "map" ? null : picture,
    turn: picture === "surface" ? `${turn.map(Math.round)}` : null,
  };
}

/** The whole link to the moment on show. */
export const momentQuery = ({ run, state }, link = run.link) => ({
  ...link,
  ...(run.viewQuery?.(state) ?? viewQuery(state, run)),
});

export class AddressBar {
  /** `spelled` gives the settings as this page's links have them. */
  constructor(player, spelled = (run) => run.link) {
    Object.assign(this, { player, spelled });
    this.write = addressPart(player.signal, () => player.root.isConnected);
  }

  draw() {
    const { run, state, form } = this.player;
    const query = { ...momentQuery(this.player, this.spelled(run)), ...presentingQuery(state) };
    // Inside a lesson or a form, the page has settings of its own.
    this.write(query, { whole: Boolean(form) });
  }
}
