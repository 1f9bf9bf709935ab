// Films the stages as they stand, with their layers and zoom. The server makes a GIF of the pictures.

import { element } from "../common/dom.js";
import { count } from "../common/format.js";
import { FONT } from "../common/pen.js";

const MOST_PICTURES = 80;
const [TITLE_PIXELS, GUTTER_PIXELS] = [30, 10];
// Streamlit drops a connection that sends more than 25 MB at once.
const MOST_CHARACTERS = 22e6;

/** The stages next to each other, each under its title. */
export function snapshot({ stages, theme, run, state }) {
  const pixels = stages.length > 1 ? 420 : 520;
  const width = stages.length * (pixels + GUTTER_PIXELS) - GUTTER_PIXELS;
  const canvas = element("canvas", { width, height: pixels + TITLE_PIXELS });
  const context = canvas.getContext("2d");
  context.fillStyle = theme.paper;
  context.fillRect(0, 0, width, canvas.height);
  Object.assign(context, { fillStyle: theme.ink, font: `17px ${FONT}` });
  const when = run.spent
    ? `${count(run.spent[state.t])} evaluations`
    : `iteration ${count(state.t)}`;
  stages.forEach((stage, side) => {
    const left = side * (pixels + GUTTER_PIXELS);
    const title = `${run.names?.[side] ?? run.title} · ${when}`;
    context.fillText(title, left + 4, 20, pixels - 8);
    context.drawImage(stage.canvas, left, TITLE_PIXELS, pixels, pixels);
  });
  return canvas;
}

/** A GIF has few colours anyway, and with fewer the pictures travel much lighter. */
function coarsened(canvas) {
  const context = canvas.getContext("2d");
  const image = context.getImageData(0, 0, canvas.width, canvas.height);
  image.data.forEach((level, at) => (image.data[at] = level | 7));
  context.putImageData(image, 0, 0);
  return canvas;
}

/** Evenly spaced iterations from `first` to `last`: all of them, if they are few enough. */
async function film(player, first, last) {
  const { state, root } = player;
  const start = state.t;
  const length = Math.min(MOST_PICTURES, last - first + 1);
  let pictures = [];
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
    pictures.push(coarsened(snapshot(player)).toDataURL("image/png"));
  }
  stopFilming(player, start);
  while (pictures.reduce((size, picture) => size + picture.length, 0) > MOST_CHARACTERS) {
    pictures = pictures.filter((_, index) => index % 2 === 0);
  }
  player.act({ kind: "gif", pictures, first, last });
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
