// The player of two runs in step, as a Streamlit component.

import { component } from "../common/component.js";
import { AddressBar } from "./address-bar.js";
import { offerTalk } from "./collecting.js";
import { films } from "./film.js";
import { PairPlayer } from "./pair-player.js";
import { presentable } from "./presentable.js";

export default component(() => {
  const player = new PairPlayer(films);
  player.panels.push(new AddressBar(player));
  // A lesson shows this player too, with runs that no link describes.
  const linked = location.pathname.endsWith("/side_by_side");
  const presenter = presentable(player, { linked });
  if (linked) offerTalk(player, presenter, "side_by_side");
  return player;
});
