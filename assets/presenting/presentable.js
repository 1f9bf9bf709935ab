// Gives a player's Share menu its entries for presenting.

import { Presenter } from "./presenter.js";
import LINK_TERMS from "../player/link-terms.json" with { type: "json" };

// The part of a player by which each panel is known.
const PANEL_PARTS = {
  sentence: ".sp-sentence, .sp-parting",
  vote: ".sp-panel",
  graph: ".sp-topology",
  curves: ".sp-curves",
  outcome: ".sp-outcome",
  ranking: ".sp-ranking",
  seeds: ".sp-heats",
};
export const PLAYER_PANELS = Object.keys(PANEL_PARTS);
const CONTROLS_OF_A_RUN = Object.keys(LINK_TERMS.controls);

/**
 * @param {import("../player/player.js").Player} player
 * @param {{linked?: boolean, controls?: string[]}} page Whether the player has a link, and
 *   which controls that link can hide.
 */
export function presentable(player, { linked = true, controls = CONTROLS_OF_A_RUN } = {}) {
  const { playback, find } = player;
  const panels = PLAYER_PANELS.filter((name) => find(PANEL_PARTS[name]));
  const presenter = new Presenter(player, {
    advance: (by) =>
      find(".sp-steps")
        ? playback.stepPhase(by)
        : playback.stepIteration(by * (player.stride ?? 1)),
    play: () => playback.toggle(),
    panels: linked && controls.includes("k0") ? [...panels, "sliders"] : panels,
    controls: linked ? controls : [],
  });
  find(".sp-present").append(...presenter.entries);
  player.controls.unshift(presenter);
}
