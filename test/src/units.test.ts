import { expect, test } from "vitest";
import { formatBytes, formatMoment, formatRate, parseDuration, parseSize, parseTime } from "../../src/units.ts";

test.each([
  ["50MB", 50e6],
  ["1.5GiB", 1.5 * 2 ** 30],
  ["200k", 204_800],
  ["1,024", 1024],
  ["12 bytes", 12],
  ["0", 0],
  ["-1", undefined],
  ["5 apples", undefined],
  ["", undefined],
])("the size %j", (text, bytes) => expect(parseSize(text)).toBe(bytes));

test.each([
  [0, "0 B"],
  [999, "999 B"],
  [1536, "1.50 KiB"],
  [2 ** 20 - 1, "1.00 MiB"],
  [15 * 2 ** 30, "15.0 GiB"],
])("%d bytes", (bytes, text) => expect(formatBytes(bytes)).toBe(text));

test("durations, and moments of a run", () => {
  expect(["500ms", "30s", "5min", "1h", "soon"].map(parseDuration)).toEqual([
    500,
    30_000,
    300_000,
    3_600_000,
    undefined,
  ]);
  expect(
    [
      ["25%", "i"],
      ["1.5M", "i"],
      ["2s", "ms"],
      ["2s", "i"],
    ].map(([text, unit]) => parseTime(text, unit, 100, 500)),
  ).toEqual([200, 1.5e6, 2000, undefined]);
});

test("time that is counted in bytes does not read as a size", () => {
  expect(formatMoment(100_000, "B")).toBe("after 97.7 KiB allocated and freed");
  expect(formatRate(11.4 / 1024, "B")).toBe("11.4 KiB per MiB allocated and freed");
  expect(formatRate(0.002048, "i")).toBe("2.00 KiB per million instructions");
});
