// The player of two runs in step, as a Streamlit component.

import { component } from "../streamlit/component.js";
import { Rail } from "../settings/rail.js";
import { offerLink } from "../player/address-bar.js";
import { offerTalk } from "../talk/collecting.js";
import { films } from "../share/film.js";
import { PairPlayer } from "./pair-player.js";
import { presentable } from "../presenting/presentable.js";

export default component(() => {
  const player = new PairPlayer(films);
  // A lesson shows this player too, with runs that no link describes.
  const linked = location.pathname.endsWith("/side_by_side");
  offerLink(player);
  if (linked) {
    player.controls.push(new Rail(player, "Side by side"));
    offerTalk(player, "side_by_side");
  }
  presentable(player, { linked });
  return player;
});
