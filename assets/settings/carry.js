// Carries a run from page to page, by setting the links that the top bar opens them with.

import { withChanges } from "./rules.js";

const OF_B = /^(b_|branch$|winner$)/;

/**
 * @param {Changes} link
 * @param {(name: string) => boolean} wanted
 */
const partOf = (link, wanted) =>
  Object.fromEntries(Object.entries(link).filter(([name]) => wanted(name)));

/**
 * @param {Form} form
 * @param {Settings} settings Of the page that is open.
 */
export function carry(form, settings) {
  const links = (window.spadepsoLinks ??= {});
  if (form.racers) {
    links.race = settings;
    return;
  }
  const { problem, dimension } = settings;
  const moved = problem !== links.explorer?.problem || dimension !== links.explorer?.dimension;
  const entry = partOf(links.race ?? {}, (name) => ["seed", "racers"].includes(name));
  if (moved) links.race = { v: 1, problem, dimension, ...entry };
  links.explorer = partOf(settings, (name) => !OF_B.test(name));
  const b = partOf(links.side_by_side ?? { b_k0: 10 }, (name) => OF_B.test(name));
  links.side_by_side = form.rivals ? settings : withChanges(form, settings, b).settings;
}
