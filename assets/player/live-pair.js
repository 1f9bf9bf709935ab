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
  offerTalk(player, presentable(player), "side_by_side");
  return player;
});
