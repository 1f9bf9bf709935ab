import assert from "node:assert/strict";
import { test } from "node:test";

import { Others } from "../../assets/player/others.js";

function playerWith(state) {
  const node = { append() {}, replaceChildren() {} };
  return { state, node, find: () => node, act() {}, curves: {}, run: { link: { seed: "2" } } };
}

test("a failed seed opens on its cause once, even in a player that was mounted meanwhile", () => {
  const first = { ...playerWith({}), study: { others: { failed: [1, 9] } } };
  new Others(first, assert.fail);
  first.node.onclick();

  const opened = [];
  const second = new Others(playerWith({ ...first.state }), () => opened.push(shown));
  let shown;
  for (shown of ["2", "9", "9"]) second.draw({ run: { link: { seed: shown } } });
  assert.deepEqual(opened, ["9"]);
});
