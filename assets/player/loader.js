// Connects a player to a Streamlit component. Nothing else in this folder knows about Streamlit.
// spade_core/ui/player.py puts MODULES, the other files' sources, and PLOTLY, a URL, before this.

const urls = {};

/** A URL for a module, in which each import of a sibling is replaced by that one's URL. */
function urlOf(name) {
  if (!urls[name]) {
    const source = MODULES[name].replace(
      /from "\.\/(.+?)"/g,
      (_, sibling) => `from "${urlOf(sibling)}"`,
    );
    const blob = new Blob([source, `\n//# sourceURL=${name}`], { type: "text/javascript" });
    urls[name] = URL.createObjectURL(blob);
  }
  return urls[name];
}

const { Player } = await import(urlOf("player.js"));
const players = new Map();

export default function ({ key, data, parentElement, setStateValue }) {
  if (!players.has(key)) players.set(key, new Player(PLOTLY));
  const player = players.get(key);
  if (player.root.parentNode !== parentElement) parentElement.append(player.root);
  player.send = (request) => setStateValue("request", request);
  player.receive(data);
  return () => {
    player.close();
    players.delete(key);
  };
}
