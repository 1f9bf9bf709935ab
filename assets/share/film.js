// Films the stages as they stand, with their layers and zoom. The server makes a GIF of the pictures.

import { poster } from "./poster.js";

const MOST_PICTURES = 80;
// Streamlit drops a connection that sends more than 25 MB at once.
const MOST_CHARACTERS = 22e6;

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
    const picture = poster(player, player.stages.length > 1 ? 420 : 520, 1);
    pictures.push(coarsened(picture).toDataURL("image/png"));
  }
  stopFilming(player, start);
  while (pictures.reduce((size, picture) => size + picture.length, 0) > MOST_CHARACTERS) {
    pictures = thinned(pictures);
  }
  player.act({ kind: "gif", link: player.run.link, pictures, first, last });
}

/** About every second one, with the first and the last among them. */
export const thinned = (pictures) =>
  pictures.filter((_, index) => index % 2 === 0 || index === pictures.length - 1);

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
