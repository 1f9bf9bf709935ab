import assert from "node:assert/strict";
import { test } from "node:test";

import { tileFor } from "../../assets/picture/backdrop.js";
import { confined } from "../../assets/picture/camera.js";
import { listenForGestures } from "../../assets/picture/gestures.js";
import { standingsOf } from "../../assets/picture/parallel.js";
import { colourAt, heightAt } from "../../assets/picture/relief.js";
import { lensOf, stretchOnGround, turned } from "../../assets/picture/surface.js";

const heightsOf = (values, shape) => Object.assign(Uint16Array.from(values), { shape });
const near = (a, b) => assert.ok(Math.abs(a - b) < 1e-4, `${a} is not near ${b}`);

test("higher ground is always lighter", () => {
  const lightness = (height) =>
    colourAt(height).reduce((sum, level, i) => sum + level * [0.21, 0.72, 0.07][i], 0);
  for (let step = 0; step < 100; step++)
    assert.ok(lightness(step / 100) < lightness((step + 1) / 100));
});

test("heights are interpolated from the bottom left, and held at the edge", () => {
  const tile = { heights: heightsOf([0, 65535, 0, 0], [2, 2]) };
  near(heightAt(tile, 1, 0), 1);
  near(heightAt(tile, 0.5, 0.5), 0.25);
  near(heightAt(tile, 7, -7), 1);
  near(heightAt({ heights: heightsOf([0, 65535, 0], [1, 3]) }, 0.25, 0), 0.5);
});

test("a view gets the latest slice that is fine enough", () => {
  const slice = (half, iteration) => ({
    view: [0, 0, half],
    iteration,
    heights: { shape: [9, 9] },
  });
  const tiles = [slice(8, 0), slice(8, 20), slice(8, 40), slice(1, 0), slice(1.1, 10)];
  assert.equal(tileFor(tiles, [0, 0, 8], 30), tiles[1]);
  assert.equal(tileFor(tiles, [0, 0, 1], 30), tiles[4]);
  assert.equal(tileFor(tiles, [5, 0, 1], 45), tiles[2]);
  assert.equal(tileFor(tiles, [0, 0, 99], 30), tiles[1]);
  assert.equal(tileFor([], [0, 0, 1]), undefined);
});

test("a view is kept inside the box", () => {
  assert.deepEqual(confined([9, -9, 2], [0, 0, 5]), [3, -3, 2]);
  assert.deepEqual(confined([1, 1, 20], [0, 0, 5]), [0, 0, 5]);
});

test("turning wraps round, and tilting stops", () => {
  assert.deepEqual(turned([170, 80], [20, 30]), [-170, 90]);
  assert.deepEqual(turned([-170, 30], [-740, -30]), [170, 20]);
});

test("from above, the surface is the map; at any turn it stays on the canvas", () => {
  const [right, up] = [
    [1, 0],
    [0, 1],
  ].map((point) => lensOf([0, 90], 100).project(...point, 1));
  assert.ok(right[0] > 50 && up[1] < 50);
  near(right[0] - 50, 50 - up[1]);
  for (let round = -180; round < 180; round += 15) {
    for (let tilt = 20; tilt <= 90; tilt += 5) {
      for (const corner of [
        [1, 1, 0],
        [1, 1, 1],
      ]) {
        const place = lensOf([round, tilt], 100).project(...corner);
        assert.ok(
          place.every((value) => value >= 0 && value <= 100),
          `${[round, tilt, place]}`,
        );
      }
    }
  }
});

test("a line of sight crosses the ground, or misses it", () => {
  assert.deepEqual(stretchOnGround(0.5, 1, 0), [-1, 1]);
  near(stretchOnGround(0, Math.SQRT1_2, Math.SQRT1_2)[1], Math.SQRT2);
  const [nearEnd, farEnd] = stretchOnGround(1.2, 1, 0);
  assert.ok(nearEnd > farEnd);
});

test("coordinates are counted by how they stand", () => {
  const counts = (...states) => standingsOf(Uint8Array.from(states)).map(({ many }) => many);
  assert.deepEqual(counts(0, 2, 2), [1, 0, 2]);
  assert.deepEqual(counts(1, 3), [0, 1, 0, 1]);
});

test("a tap, a drag and a pinch are told apart", () => {
  const canvas = Object.assign(new EventTarget(), { setPointerCapture() {} });
  const heard = [];
  const names = ["hover", "tap", "drag", "zoom"];
  const note = (name) => (what) => heard.push(what instanceof Event ? name : [name, what]);
  listenForGestures(canvas, Object.fromEntries(names.map((name) => [name, note(name)])));
  const send = (type, pointerId, offsetX) =>
    canvas.dispatchEvent(
      Object.assign(new Event(`pointer${type}`), { pointerId, offsetX, offsetY: 0 }),
    );
  const events = [
    ["down", 1, 0],
    ["move", 1, 2],
    ["up", 1, 2],
    ["down", 1, 0],
    ["move", 1, 20],
    ["down", 2, 40],
    ["move", 2, 60],
    ["up", 2, 60],
    ["up", 1, 20],
    ["move", 1, 30],
  ];
  for (const event of events) send(...event);
  assert.deepEqual(heard, ["tap", ["drag", [20, 0]], ["zoom", 0.5], "hover"]);
});
