// The controls that say how B differs from A.

import { element } from "../common/dom.js";
import { count, label } from "../common/format.js";
import { listField, numberField, optionField } from "./fields.js";
import { fieldMenu } from "./menus.js";

/**
 * @param {Player} player
 * @returns {import("./fields.js").Field[]}
 */
export function branchFields(player) {
  const { options, rivals } = player.form;
  const [noRival] = Object.keys(rivals);
  const rival = listField(
    "B's optimiser",
    ({ b_algorithm = noRival }) => ({ choices: Object.entries(rivals), value: b_algorithm }),
    (name) => player.change({ b_algorithm: name === noRival ? null : name }),
  );
  const changeable = Object.keys(options).filter((name) => options[name].in_branch);
  const [sliders, others] = [true, false].map((swept) =>
    changeable
      .filter((name) => options[name].swept === swept)
      .map((name) => optionField(player, name, true)),
  );
  const last = () => [0, player.run?.sides[0].last ?? 0];
  const after = numberField(player, "branch", "Branch after iteration", last, "From the start");
  const opener = element("button", {}, "More for B");
  const more = fieldMenu(player, opener, [...others, after, winnerField(player)], "sp-more");
  const draw = (/** @type {Settings} */ settings) => {
    for (const field of [...sliders, more]) {
      field.root.hidden = Boolean(settings.b_algorithm);
      field.draw(settings);
    }
    // Links change nothing for a swarm that follows gbest.
    const linkless = (settings.b_guide ?? settings.guide) === "gbest";
    for (const { root } of sliders) root.querySelector("input").disabled = linkless;
    const end = player.runOf(settings)?.sharedUntil;
    if (end < Number(settings.branch)) {
      player.change({ branch: end });
      player.announce([`A ends at iteration ${count(end)}, so B branches there.`]);
    }
  };
  const roots = [...sliders, more].map(({ root }) => root);
  return [rival, { root: element("div", { className: "sp-of-b" }, ...roots), draw }];
}

/** @param {Player} player */
function winnerField(player) {
  const shown = (/** @type {Settings} */ { branch, winner = "", swarm_size }) => {
    const vote = player.run?.branchVote;
    if (!branch || vote?.order.length !== Number(swarm_size)) {
      return { choices: [["", "Branch first"]], value: "" };
    }
    const particles = Array.from(vote.order, (_, i) => [
      label(i),
      `Particle ${label(i)} (rank ${vote.order.indexOf(i) + 1})`,
    ]);
    return { choices: [["", `Keep ${label(vote.leader)}`], ...particles], value: winner };
  };
  return listField("Force that vote's winner", shown, (winner) =>
    player.change({ winner: winner || null }),
  );
}
