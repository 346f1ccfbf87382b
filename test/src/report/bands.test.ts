import fc from "fast-check";
import { expect, test } from "vitest";
import { estimateBands } from "../../../src/report/band-estimates.ts";
import { bandSize, totalSize } from "../../../src/report/bands.ts";
import { summaryReport } from "../../../src/report/json/summary.ts";
import { judged, timelineOf } from "../../support/charts.ts";
import { fixtureText, massif } from "../../support/profiles.ts";

const snapshotsOf = (heaps, trees) =>
  heaps.map((heapBytes, time) => ({ time, heapBytes, tree: trees.includes(time) ? {} : null }));
const calm = (...bytes) => ({ comesAndGoes: false, bytes: Float64Array.from(bytes) });
const restless = (...bytes) => ({ comesAndGoes: true, bytes: Float64Array.from(bytes) });
const estimated = (heaps, trees, ...bands) =>
  estimateBands(snapshotsOf(heaps, trees), bands).map((row) => row?.map(Math.round));

test("a spike is not drawn again once the heap has had no room for it", () => {
  expect(estimated([900, 100, 150, 100], [0, 3], calm(100, 100), restless(800, 0))).toEqual([
    [100, 800, 0],
    [100, 0, 0],
    [100, 0, 50],
    [100, 0, 0],
  ]);
});

test.each([
  ["allocated early", [10, 910, 910, 910, 910]],
  ["allocated late", [10, 10, 10, 910, 910]],
  ["freed early", [910, 10, 10, 10, 10]],
  ["freed late", [910, 910, 910, 910, 10]],
])("memory that is %s at once is a step where the totals have it", (_, heaps) => {
  const rows = estimated(heaps, [0, 4], calm(10, 10), calm(heaps[0] - 10, heaps[4] - 10));
  expect(rows).toEqual(heaps.map((heap) => [10, heap - 10, 0]));
});

test("a steady leak keeps its pace under a spike that no tree holds", () => {
  const rows = estimated([100, 200, 300, 9000, 500], [0, 2, 4], calm(100, 300, 500));
  expect(rows[3]).toEqual([400, 8600]);
});

test("and under one that it could have held", () => {
  const rows = estimated([100, 200, 300, 480, 500], [0, 2, 4], calm(100, 300, 500));
  expect(rows[3]).toEqual([400, 80]);
});

test("and through a dip in which another band was freed", () => {
  const rows = estimated([1100, 1200, 1300, 400, 1500], [0, 2, 4], calm(100, 300, 500), calm(1000, 1000, 1000));
  expect(rows[3]).toEqual([400, 0, 0]);
});

test("estimates are never negative, add up to the heap, and stay within what the trees show", () => {
  const point = fc.record({ a: fc.nat(1000), b: fc.nat(1000), rest: fc.nat(1000), hasTree: fc.boolean() });
  fc.assert(
    fc.property(fc.array(point, { maxLength: 20 }), (points) => {
      const trees = points.flatMap(({ hasTree }, i) => (hasTree ? i : []));
      const heaps = points.map(({ a, b, rest }) => a + b + rest);
      const bands = [calm(...trees.map((i) => points[i].a)), restless(...trees.map((i) => points[i].b))];
      estimateBands(snapshotsOf(heaps, trees), bands).forEach((row, i) => {
        expect(row !== undefined).toBe(i >= trees[0] && i <= trees.at(-1));
        if (!row) return;
        expect(Math.min(...row)).toBeGreaterThan(-1e-6);
        expect(row[0] + row[1] + row[2]).toBeCloseTo(heaps[i]);
        for (const band of [0, 1]) expect(row[band]).toBeLessThan(Math.max(...bands[band].bytes) + 1e-6);
      });
    }),
  );
});

test("after the last tree the sites are unknown, not flat, and the remainder does not grow", async () => {
  const timeline = await timelineOf(fixtureText("cpp-shop.massif"));
  const peak = timeline.totals.indexOf(Math.max(...timeline.totals));
  const sizes = Object.fromEntries(timeline.bands.map((band) => [band.kind, bandSize(timeline, band, peak)]));
  expect(sizes).toMatchObject({
    site: { certainty: "unknown" },
    other: { certainty: "unknown", bytes: 0 },
    unknown: { certainty: "measured", bytes: timeline.totals[peak] - sizes.overhead.bytes },
  });
});

const BOTH = { "kept < main": 100, "dropped < main": 900 };

test.each([{ focus: ["kept"] }, { ignoreFn: ["dropped"] }])(
  "%j takes the filtered bytes out of the chart",
  async (filters) => {
    const text = massif([{ stacks: BOTH, extra: 50 }, { heap: 1000 }, { stacks: BOTH }, { heap: 5000 }]);
    const timeline = await timelineOf(text, filters);
    expect(timeline.bands.map(({ name }) => name)).toEqual(["kept"]);
    expect(timeline.times.map((_, i) => totalSize(timeline, i))).toMatchObject([
      { certainty: "measured", bytes: 100 },
      { certainty: "estimated", bytes: 100 },
      { certainty: "measured", bytes: 100 },
      { certainty: "unknown" },
    ]);
  },
);

test("JSON gives null, never 0, for what is unknown", async () => {
  const sunken = { "big < main": 9950, "in 1 place, below massif's threshold (1.00%)": 50 };
  const text = massif([{ heap: 7 }, { stacks: { "big < main": 950, "small < main": 50 } }, { stacks: sunken }]);
  expect(summaryReport(...(await judged(text)), false).chart).toMatchObject({
    certainty: ["unknown", "measured", "measured"],
    totalBytes: [7, 1000, 10_000],
    bands: [
      { site: { function: "big" }, bytes: [null, 950, 9950] },
      { site: { function: "small" }, bytes: [null, 50, null] },
      { kind: "other", bytes: [null, 0, 50] },
      { kind: "unknown", bytes: [7, 0, 0] },
    ],
  });
});
