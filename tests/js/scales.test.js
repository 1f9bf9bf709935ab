import assert from "node:assert/strict";
import { test } from "node:test";

import { tickText, ticksOf } from "../../assets/common/ticks.js";
import { profileRange } from "../../assets/picture/profile.js";
import { flowed } from "../../assets/share/poster.js";
import { barLabels } from "../../assets/picture/scales.js";

const texts = (...range) => ticksOf(...range).map(({ text }) => text);

test("ticks are round, and carry no floating-point dust", () => {
  assert.deepEqual(texts(-5.12, 5.12, 6), ["−4", "−2", "0", "2", "4"]);
  assert.deepEqual(texts(0.1, 0.41, 4), ["0.1", "0.2", "0.3", "0.4"]);
  assert.deepEqual(texts(0, 2e9, 2), ["0", "1e9", "2e9"]);
});

test("deep in a zoom, ticks still differ", () => {
  const labels = texts(420.9687 - 3e-9, 420.9687 + 3e-9, 4);
  assert.deepEqual(labels, ["420.968699998", "420.9687", "420.968700002"]);
});

test("an empty or endless range has no ticks", () => {
  for (const range of [
    [1, 1],
    [0, Infinity],
    [NaN, 1],
  ])
    assert.deepEqual(ticksOf(...range, 5), []);
  assert.equal(tickText(0, 0), "0");
});

test("the colour bar's labels tell neighbouring levels apart", () => {
  assert.deepEqual(barLabels([0, 1, 12.34, 50, 181.3], 3), ["0", "12", "180"]);
  assert.deepEqual(barLabels([300.00011, 300.00052, 300.00093], 3), [
    "300.0001",
    "300.0005",
    "300.0009",
  ]);
  assert.deepEqual(barLabels([3e-13, 1700], 2), ["0", "1700"]);
  assert.deepEqual(barLabels([1, 1, 1], 3), ["1", "1", "1"]);
  assert.deepEqual(barLabels([0, 0, 0], 2), ["0", "0"]);
});

test("a curve has room under its lowest point and over its highest", () => {
  const [bottom, top] = profileRange({ levels: [2, 41, 80] });
  assert.deepEqual([bottom, top].map(Math.round), [-10, 90]);
});

test("a legend breaks into lines", () => {
  assert.deepEqual(flowed([60, 40, 10, 500], 100), [
    [0, 0],
    [60, 0],
    [0, 1],
    [0, 2],
  ]);
});
