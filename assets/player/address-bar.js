// Keeps the URL on the moment shown. spade_core/ui/links.py reads it back.

import { addressPart } from "../common/address.js";
import { label } from "../common/format.js";
import { PHASES, VOTE } from "./run.js";

/** The view as the parameters of a link, with null for those at their defaults. */
export function viewQuery({ t, phase, selected, zoom, hidden }) {
  return {
    iteration: t,
    phase: phase === VOTE ? null : PHASES[phase],
    particle: selected === null ? null : label(selected),
    zoom: `${zoom}`,
    hide: hidden.length ? `${hidden}` : null,
  };
}

export class AddressBar {
  constructor(player) {
    this.player = player;
    this.write = addressPart(player.signal);
  }

  draw({ run }) {
    this.write({ ...run.link, ...viewQuery(this.player.state) });
  }
}
