// How the settings limit each other. The ranges come from spade_core/ui/shared/run/form.py.

import { count } from "../common/format.js";

/**
 * The same text for the same settings, in whatever order they were set.
 * @param {Settings} [settings]
 */
export const keyOf = (settings = {}) => JSON.stringify(Object.entries(settings).sort());

/**
 * @param {Form} form
 * @param {Settings} settings
 * @param {string} name
 */
export const spanOf = ({ options }, settings, name) =>
  options[name].spans?.[settings.swarm_size] ?? options[name].span;

/**
 * @param {Form} form
 * @param {string} problem
 */
export const isDug = ({ dug }, problem) => Boolean(dug) && problem.startsWith(dug.prefix);

/**
 * @param {Form} form
 * @param {string} problem
 */
export const problemOf = (form, problem) =>
  isDug(form, problem) ? { title: form.dug.title, dimensions: [2] } : form.problems[problem];

/**
 * A preset's changes. What it leaves out is the paper's, and the problem stays where it can.
 * @param {Form} form
 * @param {Settings} settings
 * @param {string} name
 * @returns {Changes}
 */
export function presetOf(form, settings, name) {
  const { usual, presets, options } = form;
  const { problem = settings.problem, dimension = settings.dimension } = presets[name];
  const offered = problemOf(form, `${problem}`).dimensions.includes(Number(dimension));
  return {
    ...Object.fromEntries(Object.keys(options).map((option) => [option, usual[option]])),
    max_evals: (Number(usual.max_evals) / Number(usual.dimension)) * Number(dimension),
    problem: offered ? problem : usual.problem,
    ...presets[name],
  };
}

/**
 * The settings after some changes, with a sentence for each change that might be a surprise.
 * @param {Form | null} form
 * @param {Settings} before
 * @param {Changes} changes
 */
export function withChanges(form, before, changes) {
  const given = Object.entries({ ...before, ...changes }).filter(([, value]) => value !== null);
  const settings = Object.fromEntries(given.map(([name, value]) => [name, `${value}`]));
  if (!form) return { settings, notices: [] };
  if (!("dimension" in changes)) fitDimension(form, before.problem, settings);
  const growth = Number(settings.dimension) / Number(before.dimension);
  const scaled = growth !== 1 && !("max_evals" in changes);
  if (scaled) settings.max_evals = `${Math.round(growth * Number(before.max_evals))}`;
  for (const name of Object.keys(form.options)) fitOption(form, settings, name);
  if (!form.racers) fitAxes(settings);
  const lost = Number(settings.winner) > Number(settings.swarm_size) && settings.winner;
  if (settings.b_algorithm) delete settings.branch;
  if (lost || !settings.branch) delete settings.winner;
  const notices = [
    scaled &&
      `The budget follows the dimension: it is now ${count(Number(settings.max_evals))} evaluations, and was ${count(Number(before.max_evals))}.`,
    lost && `There is no particle ${lost} now, so the vote stands.`,
  ];
  return { settings, notices: notices.filter(Boolean) };
}

/**
 * @param {Form} form
 * @param {string} earlier The problem before.
 * @param {Settings} settings
 */
function fitDimension(form, earlier, settings) {
  const { dimensions } = problemOf(form, settings.problem);
  const pictured = (/** @type {string} */ name) => name in form.pictures || isDug(form, name);
  // Coming from a suite, a person who picks a landscape wants to see it.
  const toLandscape = pictured(settings.problem) && !pictured(earlier);
  if (toLandscape || !dimensions.includes(Number(settings.dimension))) {
    settings.dimension = `${dimensions[0]}`;
  }
}

/**
 * Bring A's and B's values into range. Of B, only what differs from A is a setting.
 * @param {Form} form
 * @param {Settings} settings
 * @param {string} name
 */
function fitOption(form, settings, name) {
  const span = spanOf(form, settings, name);
  for (const each of span ? [name, `b_${name}`] : []) {
    if (each in settings) {
      settings[each] = `${Math.max(span[0], Math.min(Number(settings[each]), span[1]))}`;
    }
  }
  if (settings.b_algorithm || settings[`b_${name}`] === settings[name])
    delete settings[`b_${name}`];
}

/** @param {Settings} settings */
function fitAxes(settings) {
  const dimension = Number(settings.dimension);
  const gone = (settings.axes ?? "Infinity").split(",").some((axis) => Number(axis) > dimension);
  if (dimension <= 2) delete settings.axes;
  else if (gone) settings.axes = "1,2";
}
