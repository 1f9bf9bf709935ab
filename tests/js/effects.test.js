import assert from "node:assert/strict";
import { test } from "node:test";

import { effectRows, effectScale } from "../../assets/settings/effect-chart.js";
import { roughTime, studyNews, verdictOf } from "../../assets/settings/effects.js";
import { sideBySide } from "../../assets/curves/chart.js";
import { percent } from "../../assets/common/format.js";

const rowsOf = (...rows) =>
  Object.assign(Float64Array.from(rows.flat()), { shape: [rows.length, rows[0].length] });

test("a share is never rounded to all or to none", () => {
  assert.deepEqual([0, 0.004, 0.735, 0.995, 1].map(percent), [
    "0%",
    "0.4%",
    "74%",
    "99.5%",
    "100%",
  ]);
});

test("a flat effect is drawn flat", () => {
  const shares = effectScale({ measure: "share", share: rowsOf([0.74, 0.76]) });
  assert.ok(shares.heightOf(0.76) - shares.heightOf(0.74) < 0.06);
  const counts = effectScale({
    measure: "evaluations",
    evaluations: rowsOf([7000, 7100, Infinity]),
  });
  assert.ok(counts.heightOf(7100) - counts.heightOf(7000) < 0.05);
  assert.equal(counts.heightOf(Infinity), 1);
});

test("errors that span decades are on a log scale, and one that is not known is at the foot", () => {
  const { heightOf } = effectScale({ measure: "error", error: rowsOf([1e-2, 1e2, NaN]) });
  assert.deepEqual(
    [1e-2, 1, 1e2, NaN].map((error) => heightOf(error).toFixed(2)),
    ["0.00", "0.50", "1.00", "0.00"],
  );
});

test("the table leaves blank what cannot be told", () => {
  const effect = {
    values: [3],
    seeds: 200,
    share: rowsOf([0.6], [0.5], [0.7]),
    evaluations: rowsOf([900], [800], [Infinity]),
    error: rowsOf([NaN], [NaN], [1]),
  };
  const [header, line] = effectRows({ k0: effect });
  assert.equal(`${line}`, "k0,3,200,0.6,0.5,0.7,900,800,,,,1");
  assert.equal(header.length, line.length);
});

test("a study offers to stop while it runs, and to run with the time that is left", () => {
  const study = { running: true, whole: true, done: 0.5, goal: 30, seconds: 240 };
  assert.equal(studyNews(study).order, "stop");
  assert.match(studyNews({ ...study, whole: false }).offer, /30 seeds \(about 2 min\)/);
  assert.equal(studyNews({ ...study, done: 1 }).order, undefined);
  assert.deepEqual([0.2, 43, 70, 9000].map(roughTime), ["5 s", "45 s", "1 min", "3 hours"]);
});

test("a verdict is provisional until every seed has run", () => {
  const words = "It matters a lot here.";
  assert.equal(verdictOf({ words, seeds: 60 }, 200), "It matters a lot so far.");
  assert.equal(verdictOf({ words, seeds: 200 }, 200), words);
});

test("dots of one height stand side by side, within their room", () => {
  assert.deepEqual(sideBySide([10, 40, 10], 50), [3.5, 3.5, 10.5]);
  const crowd = sideBySide(Array(200).fill(10), 50);
  assert.equal(new Set(crowd).size, 200);
  assert.ok(Math.max(...crowd) <= 46.5 + 1e-9);
});
