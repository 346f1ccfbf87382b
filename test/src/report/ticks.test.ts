import { expect, test } from "vitest";
import { byteTicks, timeTickLabels, timeTicks } from "../../../src/report/ticks.ts";
import { dropTrailingZeros, formatBytes } from "../../../src/units.ts";

test.each([
  [900, 5, ["0 B", "200 KiB", "400 KiB", "600 KiB", "800 KiB"]],
  [1300, 8, ["0 B", "256 KiB", "512 KiB", "768 KiB", "1 MiB", "1.25 MiB"]],
  [31_000, 4, ["0 B", "10 MiB", "20 MiB", "30 MiB"]],
])("an axis up to %d KiB has round labels", (top, count, labels) => {
  expect(byteTicks(top * 1024, count).map((bytes) => dropTrailingZeros(formatBytes(bytes)))).toEqual(labels);
});

test.each([
  [0, 2500, "ms", ["0", "1 s", "2 s"]],
  [0, 1_300_000, "ms", ["0", "10 min", "20 min"]],
  [1_000_100, 1_000_400, "i", ["1.0001M", "1.0002M", "1.0003M", "1.0004M"]],
  [0, 3 * 2 ** 20, "B", ["0", "1 MiB", "2 MiB", "3 MiB"]],
])("the time from %d to %d %s has exact labels", (from, to, unit, labels) => {
  expect(timeTickLabels(timeTicks(from, to, 4, unit), unit)).toEqual(labels);
});
