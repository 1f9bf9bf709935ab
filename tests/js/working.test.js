import assert from "node:assert/strict";
import { test } from "node:test";

import { scaleFor } from "../../assets/curves/chart.js";
import { thinned } from "../../assets/share/film.js";
import { arranged } from "../../assets/graph/graph-layout.js";
import { huddleOf, magnified } from "../../assets/picture/loupe.js";
import {
  added,
  digitsAlong,
  digitsFor,
  figure,
  printed,
  sumOf,
} from "../../assets/working/figures.js";

test("a number is printed as it would be typed, and a count whole", () => {
  assert.deepEqual(
    [0.82, -2.0549, 12345, 1.23456e-9].map((value) => printed(value)),
    ["0.82", "−2.05", "12345", "1.23e−9"],
  );
});

test("only the terms that nearly cancel get more digits", () => {
  const [c, a, b] = [2.0812345, 1.00001234567, 1.00000000001];
  const sum = sumOf((c, a, b) => c * (a - b))`${c} × (${a} − ${b})`;
  assert.deepEqual(digitsFor(sum, c * (a - b), 3), [3, 9, 3]);
  assert.equal(digitsFor(sum, 7, 3), null);
});

test("a result that is nearly halfway takes a digit more, and spares its terms several", () => {
  const [x, step] = [figure("x", 0.1791495), figure("step", 0.3753537)];
  const place = figure("place", x.value + step.value, () => ({
    sum: sumOf(added)`${x} + ${step}`,
  }));
  assert.ok(Math.max(...digitsFor(place.origin().sum, place.value, 3)) > 5);
  assert.deepEqual([x, step, place].map(digitsAlong([place], "place", [3, 4])), [4, 4, 4]);
});

test("forty nodes that stand on one spot are laid out apart, inside their room", () => {
  const links = Array.from({ length: 39 }, (_, i) => [i, i + 1]);
  const places = arranged(Array(40).fill([1, 1]), links, [240, 220], 28);
  const gaps = places.flatMap(([x, y], i) =>
    places.slice(0, i).map(([a, b]) => Math.hypot(x - a, y - b)),
  );
  assert.ok(Math.min(...gaps) > 24);
  assert.ok(places.every(([x, y]) => x >= 0 && x <= 240 && y >= 0 && y <= 220));
});

test("a huddle is magnified to its own size, and strays are left out", () => {
  const huddle = [0, 1, 2, 3, 4].map((i) => [50 + i * 1e-6, 50]);
  assert.deepEqual(huddleOf([[0, 0], ...huddle]), [1, 2, 3, 4, 5]);
  assert.deepEqual(huddleOf(huddle.map((_, i) => [20 * i, 0])), []);
  assert.ok(magnified([...huddle, [51, 50]], [])[2] < 1e-5);
});

test("a log scale draws zero at its foot, and negative values make it even", () => {
  const { heightOf } = scaleFor([1e-4, 1, 0], 4);
  assert.deepEqual([heightOf(0), heightOf(1e-2).toFixed(2)], [0, "0.50"]);
  assert.equal(scaleFor([-1, 3], 4).heightOf(1).toFixed(2), "0.50");
});

test("a film that is thinned keeps its first and its last picture", () => {
  assert.deepEqual(thinned([1, 2, 3, 4]), [1, 3, 4]);
});
