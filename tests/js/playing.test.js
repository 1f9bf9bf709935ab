import assert from "node:assert/strict";
import { test } from "node:test";

import { allowed, freePlace, nudged } from "../../assets/digging/bumps.js";
import { textCell } from "../../assets/race/standings.js";
import { unrecorded } from "../../assets/site/grid.js";
import { viewIn } from "../../assets/site/view-link.js";

const LIMITS = [
  [-5, 5, 2],
  [-5, 5, 2],
  [0.3, 5, 2],
  [-10, 10, 1],
];

test("a bump is kept within its limits, and rounded as the server rounds it", () => {
  assert.deepEqual(allowed([7, -0.001, 0, -3.14], LIMITS), [5, 0, 0.3, -3.1]);
});

test("keys move, resize and deepen a bump", () => {
  const press = (key, shiftKey) => nudged([0, 0, 1, -5], { key, shiftKey });
  assert.deepEqual(press("ArrowLeft", true), [-0.5, 0, 1, -5]);
  assert.deepEqual(press("+", true), [0, 0, 1.1, -5]);
  assert.deepEqual(press("PageDown"), [0, 0, 1, -5.5]);
  assert.equal(press("Tab"), null);
});

test("twelve new bumps get twelve places", () => {
  const bumps = [];
  while (bumps.length < 12) bumps.push(freePlace(bumps));
  assert.equal(new Set(bumps.map(String)).size, 12);
});

test("a plug-in's name stays text in a spreadsheet", () => {
  assert.equal(textCell('=A1,"x"'), `"'=A1,""x"""`);
  assert.equal(textCell("a;=1+1"), `"a;'=1+1"`);
  assert.equal(textCell("L-SHADE"), '"L-SHADE"');
});

test("the site knows which links it has no run for", () => {
  const grid = { choices: { k0: [1, 2] }, opening: { k0: 2, seed: 108 } };
  assert.deepEqual(unrecorded(grid, { k0: "1", seed: 108, iteration: 3 }), []);
  assert.deepEqual(unrecorded(grid, { k0: "3", seed: "1" }), ["k0", "seed"]);
});

test("the site passes over what it cannot read in a link", () => {
  const view = viewIn({ iteration: "-3", zoom: "1,x,2", particle: "0", phase: "up" }, 21);
  assert.deepEqual([view.t, view.zoom, view.selected, view.phase], [21, "box", null, 4]);
  assert.deepEqual(viewIn({ zoom: "1,2,0.5" }, 0).zoom, [1, 2, 0.5]);
});
