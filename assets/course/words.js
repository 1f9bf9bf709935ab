// A scene's text, questions and control.

import { button, element, setFlag, setText } from "../common/dom.js";

/**
 * @param {string} text In which **stars** mark a new term.
 * @param {string} [className]
 */
export function paragraph(text, className = "") {
  const pieces = text.split("**").map((piece, i) => (i % 2 ? element("b", {}, piece) : piece));
  return element("p", { className, tabIndex: -1 }, ...pieces);
}

/**
 * @param {{ask: string, options: string[], right: number, reason: string}} question
 * @param {number | null | undefined} answer Undefined until it is given, and null if it is skipped.
 * @param {(choice: number) => void} onAnswer
 */
export function questionOf({ ask, options, right, reason }, answer, onAnswer) {
  const box = element("div", { className: "sp-question", role: "group", ariaLabel: ask });
  if (answer === undefined) {
    const choices = options.map((option, i) => button(option, () => onAnswer(i)));
    box.append(paragraph(`**Predict.** ${ask}`), element("div", {}, ...choices));
    return box;
  }
  const said =
    answer === null ? "" : answer === right ? "Right: " : `Not “${options[answer]}”, but `;
  box.classList.add("sp-answered");
  box.append(paragraph(ask), paragraph(`**${said}“${options[right]}”.** ${reason}`, "sp-reason"));
  return box;
}

/**
 * What picks one of a scene's views: a slider if their labels are numbers, and otherwise buttons.
 * @param {{control: string, views: {label: string}[]}} scene
 * @param {(view: number) => void} onChoice
 * @returns {{showing: (view: number) => HTMLElement} | null}
 */
export function controlOf({ control, views }, onChoice) {
  if (!control) return null;
  const labels = views.map(({ label }) => label);
  if (labels.some(isNaN)) {
    const choices = labels.map((label, i) => button(label, () => onChoice(i)));
    const about = { className: "sp-choices", role: "group", ariaLabel: control };
    const group = element("div", about, ...choices);
    const showing = (view) => {
      choices.forEach((choice, i) => setFlag(choice, "aria-pressed", i === view));
      return group;
    };
    return { showing };
  }
  const slider = element("input", { type: "range", min: 0, max: labels.length - 1 });
  Object.assign(slider, { ariaLabel: control, oninput: () => onChoice(slider.valueAsNumber) });
  const value = element("b");
  const group = element("div", { className: "sp-slider" }, control, value, slider);
  const showing = (view) => {
    Object.assign(slider, { value: view, ariaValueText: labels[view] });
    setText(value, labels[view]);
    return group;
  };
  return { showing };
}
