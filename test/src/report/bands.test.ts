import { expect, test } from "vitest";
import { estimateBands } from "../../../src/report/band-estimates.ts";

test("a spike is not drawn again once the heap has had no room for it", () => {
  const snapshots = [900, 100, 150, 100].map((heapBytes, time) => ({
    time,
    heapBytes,
    tree: time % 3 === 0 ? {} : null,
  }));
  const bands = [
    { comesAndGoes: false, bytes: Float64Array.of(100, 100) },
    { comesAndGoes: true, bytes: Float64Array.of(800, 0) },
  ];
  expect(estimateBands(snapshots, bands)).toEqual([
    [100, 800, 0],
    [100, 0, 0],
    [100, 0, 50],
    [100, 0, 0],
  ]);
});
