// Reads the moment from the site's address. In the app, ui/shared/run/view_link.py does that.

import { PHASES, VOTE } from "../player/run.js";
import LINK_TERMS from "../player/link-terms.json" with { type: "json" };

/**
 * What a player opens on. A value that cannot be used is left at its default.
 * @param {Record<string, string>} query
 * @param {number} usualIteration
 */
export function viewIn(query, usualIteration) {
  const whole = (name) => (/^\d+$/.test(query[name]) ? Number(query[name]) : null);
  const list = (name) => query[name]?.split(",");
  const numbers = (name, count) => {
    const values = list(name)?.map(Number);
    return values?.length === count && values.every(Number.isFinite) ? values : null;
  };
  const [square, turn] = [numbers("zoom", 3), numbers("turn", 2)];
  const [lowest, highest] = LINK_TERMS.tilts;
  const named = LINK_TERMS.zooms.includes(query.zoom) ? query.zoom : "box";
  return {
    t: whole("iteration") ?? usualIteration,
    phase: PHASES.includes(query.phase) ? PHASES.indexOf(query.phase) : VOTE,
    selected: whole("particle") ? whole("particle") - 1 : null,
    zoom: square?.[2] > 0 ? square : named,
    hidden: list("hide") ?? [],
    picture: query.picture === "surface" ? "surface" : "map",
    ...(turn && turn[1] >= lowest && turn[1] <= highest && { turn }),
    presenting: query.present === "1",
    panels: list("panels"),
    without: list("without"),
  };
}
