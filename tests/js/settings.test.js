import assert from "node:assert/strict";
import { test } from "node:test";

import { bumpsIn, nameOf } from "../../assets/digging/bumps.js";
import { Findings } from "../../assets/settings/findings.js";
import { keyOf, presetOf, withChanges } from "../../assets/settings/rules.js";

const FORM = {
  problems: { bowl: { dimensions: [2, 10] }, suite: { dimensions: [10, 30] } },
  pictures: { bowl: "" },
  options: {
    swarm_size: { span: [4, 100] },
    max_evals: { span: [4, 1e6] },
    n_exp: { spans: { 4: [0, 4], 40: [0, 40] } },
  },
  usual: { problem: "bowl", dimension: 2, swarm_size: 40, max_evals: 20000, n_exp: 5 },
  presets: { paper: {}, small: { dimension: 2, swarm_size: 4, n_exp: 1, max_evals: 100 } },
};
const RUN = { problem: "bowl", dimension: "2", swarm_size: "40", max_evals: "1000", n_exp: "9" };
const after = (changes, before = {}) => withChanges(FORM, { ...RUN, ...before }, changes);

test("a change of dimension keeps the budget for each, and says so", () => {
  const { settings, notices } = after({ problem: "suite" });
  assert.deepEqual([settings.dimension, settings.max_evals, settings.axes], ["10", "5000", "1,2"]);
  assert.match(notices[0], /now 5,000 evaluations, and was 1,000/);
  assert.deepEqual(withChanges(FORM, settings, { problem: "bowl" }).settings, RUN);
});

test("a smaller swarm brings A and B into range, and B keeps only what differs", () => {
  const { settings, notices } = after(
    { swarm_size: 4 },
    { b_n_exp: "7", branch: "0", winner: "5" },
  );
  assert.deepEqual(settings, { ...RUN, swarm_size: "4", n_exp: "4", branch: "0" });
  assert.match(notices[0], /no particle 5/);
});

test("a preset sets every option, and keeps the problem where it can", () => {
  const suite = { ...RUN, problem: "suite", dimension: "30" };
  const [paper, small] = ["paper", "small"].map((name) => presetOf(FORM, suite, name));
  assert.deepEqual(paper, { swarm_size: 40, max_evals: 300000, n_exp: 5, problem: "suite" });
  assert.deepEqual([small.problem, small.max_evals], ["bowl", 100]);
});

test("the order of the settings does not matter", () => {
  assert.equal(keyOf({ a: "1", b: "2" }), keyOf({ b: "2", a: "1" }));
});

test("a finished curve is never replaced by fewer seeds, wherever its slider stands", () => {
  const findings = new Findings();
  const share = Object.assign(Float64Array.of(0.4, 0.7), { shape: [1, 2] });
  const curve = (seeds) => ({ effects: { n_exp: { seeds, values: [8, 9], share } } });
  findings.note(RUN, curve(200));
  findings.note({ ...RUN, n_exp: "8", seed: "5" }, curve(10));
  assert.deepEqual(findings.success({ ...RUN, n_exp: "8" }, ["n_exp"]), { share: 0.4, seeds: 200 });
  assert.equal(findings.effect({ ...RUN, max_evals: "2000" }, "n_exp"), undefined);
});

test("a dug landscape's name is its bumps", () => {
  for (const name of ["dug1/", "dug1/-2_1.5_3_-4__3_-2.8_1_-7"]) {
    assert.equal(nameOf(bumpsIn(name, "dug1/"), "dug1/"), name);
  }
  assert.deepEqual(bumpsIn("dug1/-2_1.5_3_-4", "dug1/"), [[-2, 1.5, 3, -4]]);
});
