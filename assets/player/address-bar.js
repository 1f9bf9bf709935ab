// Keeps the URL on the moment shown. spade_core/ui/shared/run/view_link.py reads it back.

import { addressPart } from "../common/address.js";
import { label } from "../common/format.js";
import { presentingQuery } from "../presenting/presenter.js";
import { PHASES, VOTE } from "./run.js";
import { button } from "../common/dom.js";
import { copyLink, offerActions } from "../share/share.js";

/** The view as the parameters of a link, with null for those at their defaults. */
export function viewQuery({ t, phase, selected, zoom, hidden, picture, turn }) {
  return {
    iteration: t,
    phase: phase === VOTE ? null : PHASES[phase],
    particle: selected === null ? null : label(selected),
    zoom: `${zoom}`,
    hide: hidden.length ? `${hidden}` : null,
    picture: picture === "map" ? null : picture,
    turn: picture === "surface" ? `${turn.map(Math.round)}` : null,
  };
}

/** The whole link to the moment on show. */
export const momentQuery = ({ run, state }) => ({
  ...run.link,
  ...(run.viewQuery?.(state) ?? viewQuery(state)),
});

/** Keeps the address on the moment shown, and puts Copy link in the Share menu. */
export function offerLink(player) {
  const write = addressPart(player.signal, () => player.root.isConnected);
  const draw = () => {
    const query = { ...momentQuery(player), ...presentingQuery(player.state) };
    // Inside a lesson or a form, the page has settings of its own.
    write(query, { whole: Boolean(player.form) });
  };
  player.panels.push({ draw });
  const copy = async () =>
    player.announce([await copyLink(location.href, "The link to this moment is copied.")]);
  offerActions(player, button("Copy link", copy));
}
