import assert from "node:assert/strict";
import { test } from "node:test";

import { Reel } from "../../assets/player/reel.js";

test("a sketch shows one iteration, until its whole window replaces it", () => {
  const reel = new Reel({ scene: "a", overview: { length: 128, windowSize: 64 } });
  reel.absorb({ windows: [{ index: 1, only: 70 }] }, 70);
  assert.deepEqual([reel.has(70), reel.has(71), reel.moment(71)], [true, false, null]);
  assert.deepEqual(reel.missingWindows(70), [1, 0]);
  assert.deepEqual(reel.missingWindows(71), [1]);

  reel.absorb({ windows: [{ index: 1, only: null }] }, 70);
  assert.ok(reel.has(71));
  assert.deepEqual(reel.missingWindows(71), [0]);
});
