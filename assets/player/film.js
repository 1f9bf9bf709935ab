// Films the stages as they stand, with their layers and zoom. The server makes a GIF of the pictures.

import { element } from "../common/dom.js";
import { count } from "../common/format.js";
import { FONT } from "../common/pen.js";

const MOST_PICTURES = 80;
const [SIDE_PIXELS, TITLE_PIXELS, GUTTER_PIXELS] = [520, 30, 10];

/** The stages next to each other, each under its title. */
export function snapshot({ stages, theme, run, state }) {
  const width = stages.length * (SIDE_PIXELS + GUTTER_PIXELS) - GUTTER_PIXELS;
  const canvas = element("canvas", { width, height: SIDE_PIXELS + TITLE_PIXELS });
  const context = canvas.getContext("2d");
  context.fillStyle = theme.paper;
  context.fillRect(0, 0, width, canvas.height);
  Object.assign(context, { fillStyle: theme.ink, font: `17px ${FONT}` });
  stages.forEach((stage, side) => {
    const left = side * (SIDE_PIXELS + GUTTER_PIXELS);
    const title = `${run.names?.[side] ?? run.title} · iteration ${count(state.t)}`;
    context.fillText(title, left + 4, 20, SIDE_PIXELS - 8);
    context.drawImage(stage.canvas, left, TITLE_PIXELS, SIDE_PIXELS, SIDE_PIXELS);
  });
  return canvas;
}

/** Evenly spaced iterations from `first` to `last`: all of them, if they are few enough. */
async function film(player, first, last) {
  const { state, root } = player;
  const start = state.t;
  const length = Math.min(MOST_PICTURES, last - first + 1);
  const pictures = [];
  player.set({ playing: false, filming: true, hovered: null });
  while (pictures.length < length) {
    const t = first + Math.round((pictures.length * (last - first)) / (length - 1 || 1));
    player.announce([`Filming picture ${pictures.length + 1} of ${length}. Close this to cancel.`]);
    player.set({ t });
    do {
      await new Promise(requestAnimationFrame);
      if (!state.filming || player.signal.aborted) return;
      // Whoever moves the cursor has taken the player back.
      if (state.t !== t) return stopFilming(player, state.t);
    } while (root.dataset.iteration !== `${t}`);
    pictures.push(snapshot(player).toDataURL("image/png"));
  }
  stopFilming(player, start);
  player.act({ kind: "gif", pictures });
}

function stopFilming(player, t) {
  player.announce([]);
  player.set({ t, filming: false });
}

export const films = (player) => ({
  "Whole run (GIF)": () => film(player, 0, player.run.last),
  [`Next ${MOST_PICTURES} iterations (GIF)`]: () => {
    const { state, run } = player;
    film(player, state.t, Math.min(state.t + MOST_PICTURES - 1, run.last));
  },
});
