import { expect, test } from "vitest";
import { byteTicks } from "../../../src/report/ticks.ts";
import { dropTrailingZeros, formatBytes } from "../../../src/units.ts";

test.each([
  [900, 5, ["0 B", "200 KiB", "400 KiB", "600 KiB", "800 KiB"]],
  [1300, 8, ["0 B", "256 KiB", "512 KiB", "768 KiB", "1 MiB", "1.25 MiB"]],
  [31_000, 4, ["0 B", "10 MiB", "20 MiB", "30 MiB"]],
])("an axis up to %d KiB has round labels", (top, count, labels) => {
  expect(byteTicks(top * 1024, count).map((bytes) => dropTrailingZeros(formatBytes(bytes)))).toEqual(labels);
});
