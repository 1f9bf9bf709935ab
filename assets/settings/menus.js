// The settings' menus: the landscape, the swarm, the racers, and the rest.

import { button, element, setFlag, setText } from "../common/dom.js";
import { plural } from "../common/format.js";
import { menuOf } from "../common/menu.js";
import { listField, numberField, optionField } from "./fields.js";
import { isDug, presetOf, problemOf } from "./rules.js";

/** @typedef {import("./fields.js").Field} Field */

const LAST_SEED = 2 ** 32 - 1;

/**
 * @param {Player} player
 * @param {HTMLElement} opener
 * @param {Field[]} fields
 * @param {string} className
 * @param {(settings: Settings) => void} [drawOpener]
 * @returns {Field}
 */
export function fieldMenu(player, opener, fields, className, drawOpener = () => {}) {
  const roots = fields.map(({ root }) => root);
  const draw = (/** @type {Settings} */ settings) => {
    drawOpener(settings);
    for (const field of fields) field.draw(settings);
  };
  return { root: menuOf(opener, roots, player.signal, className), draw };
}

/**
 * @param {HTMLElement} root
 * @returns {Field}
 */
export const fixed = (root) => ({ root, draw() {} });

/** @param {Player} player */
export function landscapeMenu(player) {
  const { form } = player;
  const { pictures, problems, dug } = form;
  // The last picture stands for whichever landscape this tab last dug.
  let lastDug = dug?.example;
  const pictureOf = (/** @type {string} */ name) => (isDug(form, name) ? dug.example : name);
  const choose = (/** @type {string} */ name) => {
    const digging = name === dug?.example;
    player.change({ problem: digging ? lastDug : name });
    if (digging) player.set({ zoom: "box", picture: "map", digging });
  };
  const choices = Object.entries(pictures).map(([name, src]) => {
    const choice = button(element("img", { src, alt: "" }), () => choose(name), { value: name });
    choice.append(name === dug?.example ? "Dig your own landscape" : problems[name].title);
    return choice;
  });
  const titles = Object.entries(problems).map(([name, { title }]) => [name, title]);
  const lists = [
    listField(
      "Problem",
      ({ problem }) => ({
        choices: [...titles, [dug.example, dug.title]],
        value: pictureOf(problem),
      }),
      choose,
    ),
    listField(
      "Dimension",
      ({ problem, dimension }) => ({
        choices: problemOf(form, problem).dimensions.map((size) => [`${size}`, `${size}`]),
        value: dimension,
      }),
      (dimension) => player.change({ dimension }),
    ),
  ];
  const [picture, title, size] = [element("img", { alt: "" }), element("span"), element("small")];
  const opener = element("button", { title: "Change the landscape" }, picture, title, size);
  const fields = [fixed(element("div", { className: "sp-thumbnails" }, ...choices))];
  return fieldMenu(player, opener, dug ? [...fields, ...lists] : fields, "sp-landscapes", (now) => {
    const shown = pictureOf(now.problem);
    if (isDug(form, now.problem)) lastDug = now.problem;
    for (const choice of choices) setFlag(choice, "aria-pressed", choice.value === shown);
    picture.hidden = !pictures[shown];
    if (pictures[shown]) setFlag(picture, "src", pictures[shown]);
    setText(title, problemOf(form, now.problem).title);
    setText(size, `${now.dimension}-D · change`);
  });
}

/** @param {Player} player */
export function swarmMenu(player) {
  const { form } = player;
  const presets = Object.keys(form.presets).map((name) => {
    const root = button(name, () => player.change(presetOf(form, player.settings, name)));
    const draw = (/** @type {Settings} */ now) => {
      const wanted = Object.entries(presetOf(form, now, name));
      const matches = wanted.every(([option, value]) => now[option] === `${value}`);
      setFlag(root, "aria-pressed", matches);
    };
    return { root, draw };
  });
  const options = Object.keys(form.options).filter((name) => !form.options[name].swept);
  const fields = [...presets, ...options.map((name) => optionField(player, name))];
  const opener = element("button");
  return fieldMenu(player, opener, fields, "sp-swarm-menu", ({ swarm_size, guide }) =>
    setText(opener, `${guide === "gbest" ? "HCLPSO" : "SpadePSO"}, ${swarm_size} particles`),
  );
}

/** @param {Player} player */
export function racerMenu(player) {
  const { racers, mostRacers } = player.form;
  const fields = Object.entries(racers).map(([name, title]) => {
    const box = element("input", { type: "checkbox" });
    box.onchange = () => {
      const others = player.settings.racers.split(",").filter((other) => other !== name);
      player.change({ racers: `${box.checked ? [...others, name] : others}` });
    };
    const draw = (/** @type {Settings} */ now) => {
      const chosen = now.racers.split(",");
      box.checked = chosen.includes(name);
      box.disabled = chosen.length === (box.checked ? 1 : mostRacers);
    };
    return { root: element("label", {}, box, title), draw };
  });
  const about = element("p", {}, `Up to ${mostRacers}. Each has its own default settings.`);
  const opener = element("button");
  return fieldMenu(player, opener, [fixed(about), ...fields], "sp-swarm-menu", (now) =>
    setText(opener, plural(now.racers.split(",").length, "optimiser")),
  );
}

/**
 * @param {Player} player
 * @returns {Field[]} A button for the next seed, and a box for any.
 */
export function seedFields(player) {
  const next = () => player.change({ seed: (Number(player.settings.seed) + 1) % (LAST_SEED + 1) });
  const root = button("", next, { className: "sp-next-seed", title: "Try the next seed" });
  return [
    { root, draw: ({ seed }) => setText(root, `Seed ${seed}`) },
    numberField(player, "seed", "Seed", () => [0, LAST_SEED]),
  ];
}
