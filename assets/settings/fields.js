// The kinds of control. Each shows one of the player's settings, and changes it.

import { element, setText } from "../common/dom.js";
import { spanOf } from "./rules.js";

/** @typedef {{root: HTMLElement, draw(settings: Settings): void}} Field */

// A whole number with more values than this is typed.
const MOST_STEPS = 200;

/**
 * @param {string} label
 * @param {(settings: Settings) => {choices: string[][], value: string}} shown Values with labels.
 * @param {(value: string) => void} onChoice
 * @returns {Field}
 */
export function listField(label, shown, onChoice) {
  const list = element("select", { ariaLabel: label, onchange: () => onChoice(list.value) });
  let offered = "";
  const draw = (/** @type {Settings} */ settings) => {
    const { choices, value } = shown(settings);
    if (offered !== `${choices}`) {
      offered = `${choices}`;
      list.replaceChildren(...choices.map(([name, title]) => new Option(title, name)));
    }
    list.value = value;
  };
  return { root: element("label", { className: "sp-field" }, label, list), draw };
}

/**
 * A whole number. It may be left empty if it has a `placeholder`.
 * @param {Player} player
 * @param {string} name
 * @param {string} label
 * @param {(settings: Settings) => number[]} spanAt
 * @param {string} [placeholder]
 * @returns {Field}
 */
export function numberField(player, name, label, spanAt, placeholder = "") {
  const input = element("input", { type: "number", ariaLabel: label, placeholder });
  input.required = !placeholder;
  input.onchange = () => {
    if (input.validity.valid)
      return player.change({ [name]: input.value ? input.valueAsNumber : null });
    player.announce([`${label} must be a whole number from ${input.min} to ${input.max}.`]);
    input.value = player.settings[name] ?? "";
  };
  const draw = (/** @type {Settings} */ settings) => {
    [input.min, input.max] = spanAt(settings).map(String);
    // Only a change of the setting may overwrite what is being typed.
    const value = settings[name] ?? "";
    if (input.defaultValue !== value) input.value = input.defaultValue = value;
  };
  return { root: element("label", { className: "sp-field" }, label, input), draw };
}

/**
 * The control that an option's declaration asks for.
 * @param {Player} player
 * @param {string} option
 * @param {boolean} [ofB] Whether it sets B's value, which is A's until it is changed.
 * @returns {Field}
 */
export function optionField(player, option, ofB = false) {
  const { form } = player;
  const { label, in_branch, choices, span, step, swept, help = "" } = form.options[option];
  const [name, words] = ofB ? [`b_${option}`, in_branch] : [option, label];
  const valueIn = (/** @type {Settings} */ settings) => settings[name] ?? settings[option];
  const spanAt = (/** @type {Settings} */ settings) => spanOf(form, settings, option);
  const change = (/** @type {string} */ value) => player.change({ [name]: value });
  if (choices) {
    const shown = (/** @type {Settings} */ settings) => ({
      choices: Object.entries(choices),
      value: valueIn(settings),
    });
    return listField(words, shown, change);
  }
  if (span[1] > MOST_STEPS) return numberField(player, name, words, spanAt);

  const symbolic = swept && !ofB;
  const ariaLabel = symbolic ? `${words}, ${option}` : words;
  const input = element("input", { type: "range", step: `${step}`, ariaLabel });
  input.oninput = () => change(input.value);
  const [value, low, high] = [element("b"), element("small"), element("small")];
  const root = element(
    "div",
    { className: "sp-setting" },
    element("p", { title: help }, symbolic ? `${words}, ` : `${words} = `, value),
    element("div", {}, low, input, high),
  );
  root.dataset.control = option;
  const draw = (/** @type {Settings} */ settings) => {
    [input.min, input.max] = spanAt(settings).map(String);
    input.value = valueIn(settings);
    setText(value, symbolic ? `${option} = ${valueIn(settings)}` : valueIn(settings));
    setText(low, input.min);
    setText(high, input.max);
  };
  return { root, draw };
}
