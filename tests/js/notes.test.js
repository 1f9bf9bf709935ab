import assert from "node:assert/strict";
import { test } from "node:test";

import { NOTE_HEIGHT, NOTE_WIDTH, notePlaces } from "../../assets/networks/notes.js";

const CANVAS = { width: 400, height: 400 };

test("a note stands below its node, unless an arrow arrives there", () => {
  const places = [
    [200, 100],
    [200, 300],
  ];
  const below = (links) => notePlaces(places, links, CANVAS).map(([, y], i) => y > places[i][1]);
  assert.deepEqual(below([]), [true, true]);
  assert.deepEqual(below([[1, 0]]), [false, true]);
});

test("notes stay on the canvas, and clear of each other", () => {
  const places = [
    [10, 395],
    [200, 200],
    [225, 200],
  ];
  const [corner, one, other] = notePlaces(places, [[1, 1]], CANVAS);
  assert.ok(corner[0] >= NOTE_WIDTH / 2 && corner[1] <= CANVAS.height - NOTE_HEIGHT / 2);
  assert.ok(Math.abs(one[1] - other[1]) >= NOTE_HEIGHT);
});
