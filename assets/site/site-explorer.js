// The Explorer on the static site. Its sliders choose among recorded runs.

import { button, element, setFlag, setText } from "../common/dom.js";
import { followTheme } from "../common/theme.js";
import { AddressBar } from "../player/address-bar.js";
import { Effects } from "../player/effects.js";
import { embedded, scriptUrl } from "../player/embedded.js";
import { Explorer } from "../player/explorer.js";
import { Others } from "../player/others.js";
import { unpack } from "../player/packet.js";
import { presentable } from "../player/presentable.js";
import { runName, unrecorded } from "./grid.js";
import { fromShelf } from "./shelf.js";
import { viewIn } from "./view-link.js";

// eslint-disable-next-line no-unused-vars -- common/plotly.js reads it
const PLOTLY_URL = scriptUrl(() => fromShelf("plotly"));

const { grid, landscapes, sliders, iteration } = unpack(await embedded("opening"));
const asked = Object.fromEntries(new URLSearchParams(location.search));
const missing = unrecorded(grid, asked);
const settings = { ...grid.opening };
for (const name in grid.choices) {
  if (name in asked && !missing.includes(name)) settings[name] = asked[name];
}
const openingView = viewIn(asked, location.search ? 0 : iteration);
if (missing.length) {
  openingView.notices = [
    `No run was recorded with this link's ${missing.join(" and ")}, so another is shown. The full app can make any run.`,
  ];
}

const explorer = new Explorer();
presentable(explorer, { controls: ["landscapes", "k0", "vk", "n_exp", "tools"] });
const grounds = new Map();

async function showRun() {
  const [name, link] = [runName(settings), { ...settings }];
  for (const choice of thumbnails) setFlag(choice, "aria-pressed", choice.value === link.problem);
  setFlag(sidebar, "aria-busy", true);
  try {
    const ground = `ground-${link.problem}`;
    const [packet, tiles] = await Promise.all([
      fromShelf(name).then(unpack),
      grounds.get(ground) ?? fromShelf(ground).then(unpack),
    ]);
    grounds.set(ground, tiles);
    if (name !== runName(settings)) return;
    packet.overview.tile = tiles.whole;
    for (const window of packet.windows) window.tiles = tiles.closer;
    explorer.absorb({ ...packet, link, openingView });
  } catch (error) {
    setText(fault, error.message);
    return (fault.hidden = false);
  }
  fault.hidden = true;
  setFlag(sidebar, "aria-busy", false);
}

const thumbnails = Object.entries(landscapes).map(([problem, { title, picture }]) => {
  const choose = () => {
    settings.problem = problem;
    showRun();
  };
  const choice = button(element("img", { src: picture, alt: "" }), choose, { value: problem });
  choice.append(title);
  return choice;
});

function sliderFor([name, words]) {
  const values = grid.choices[name];
  const range = { min: values[0], max: values.at(-1), step: values[1] - values[0] };
  const input = element("input", {
    type: "range",
    ariaLabel: words,
    ...range,
    value: settings[name],
  });
  const value = element("b", {}, `${settings[name]}`);
  input.oninput = () => {
    setText(value, (settings[name] = input.value));
    showRun();
  };
  const slot = element("div");
  slot.dataset.slot = name;
  const control = element("div", {}, element("label", {}, `${words} = `, value, input), slot);
  control.dataset.control = name;
  return control;
}

const fault = element("p", { className: "sp-notice", role: "alert", hidden: true });
const summary = element("div");
summary.dataset.slot = "study";
const sidebar = element(
  "aside",
  { className: "sp-root sp-sliders", ariaLabel: "Settings" },
  element(
    "div",
    { className: "sp-landscapes", role: "group", ariaLabel: "Landscape" },
    ...thumbnails,
  ),
  fault,
  ...Object.entries(sliders).map(sliderFor),
  summary,
  document.querySelector(".sp-help"),
);
document.querySelector("main").append(explorer.root);
// As in styles/narrow.css. There the sliders belong right under the picture.
const narrow = matchMedia("(max-width: 900px), (orientation: portrait) and (max-width: 1100px)");
narrow.onchange = () =>
  (narrow.matches ? explorer.find(".sp-story") : explorer.root).before(sidebar);
narrow.onchange();
followTheme({ root: sidebar, signal: explorer.signal }, () => {});
explorer.panels.push(new AddressBar(explorer), new Effects(explorer), new Others(explorer));
showRun();
