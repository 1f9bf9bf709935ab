// Connects a player to a Streamlit component. Nothing else in this folder knows about Streamlit.
// spade_core/ui/player.py defines PLOTLY_URL.

import { Player } from "./player.js";

const players = new Map();

export default function ({ key, data, parentElement, setStateValue }) {
  if (!players.has(key)) players.set(key, new Player(PLOTLY_URL));
  const player = players.get(key);
  if (player.root.parentNode !== parentElement) parentElement.append(player.root);
  player.send = (request) => setStateValue("request", request);
  player.receive(data);
  return () => {
    player.close();
    players.delete(key);
  };
}
