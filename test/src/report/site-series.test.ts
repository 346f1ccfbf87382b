import { expect, test } from "vitest";
import { sparkCells } from "../../../src/render/text/style.ts";
import { summaryText } from "../../../src/render/text/summary.ts";
import { summaryReport } from "../../../src/report/json/summary.ts";
import { formatSize, siteSizes } from "../../../src/report/site-series.ts";
import { sparkPoints } from "../../../src/report/sparkline.ts";
import { judged } from "../../support/charts.ts";
import { massif } from "../../support/profiles.ts";

const HIDDEN = "in 9 places, all below massif's threshold (1.00%)";
const STYLE = { width: 100, unicode: true, colour: false, fullNames: false, paint: (_, text) => text };
const ELSEWHERE = "0x9000: cache (app.c:900)";
// One line at two addresses; the second sinks below the threshold as the heap grows.
const early = { "0x8000: cache (app.c:900) < main": 20_480, [`${ELSEWHERE} < main`]: 5120, "bulk < main": 100_000 };
const late = { "0x8000: cache (app.c:900) < main": 20_480, [HIDDEN]: 9000, "bulk < main": 1_000_000 };
const [analysis, growth] = await judged(
  massif([{ stacks: { "bulk < main": 90_000, [HIDDEN]: 800 } }, { stacks: early }, { stacks: late }]),
);
const site = analysis.table.sites.find(({ frame }) => frame.name === "cache");

test("a site's series tells unknown, measured and filled-in sizes apart", () => {
  const sizes = siteSizes(analysis.table.series, site);
  expect(sizes.map((size) => formatSize(size))).toEqual(["<800 B", "25.0 KiB", "≈25.0 KiB"]);
  expect(sizes[2].seenBytes).toBe(20_480);
});

test("so does its sparkline", () => {
  const window = { ...growth.window, treeIndexes: [0, 1, 2] };
  expect(sparkCells(STYLE, sparkPoints(analysis.table.series, window, site, 3))).toBe(" █⣿");
});

test("the table gives what the tree shows, and beside it the estimate that the site's chart draws", () => {
  expect(summaryText(STYLE, analysis, growth)).toMatch(
    /20\.0 KiB .*cache \(app\.c:900\)\n +≈25\.0 KiB with its paths below/,
  );
  const [bulk, cache] = summaryReport(analysis, growth, false).sites;
  expect(cache).toMatchObject({ function: "cache", bytes: 20_480, estimatedBytes: 25_600 });
  expect(bulk).not.toHaveProperty("estimatedBytes");
});

test("a sparkline steps where the heap does, and does not wobble with it", async () => {
  const [before, after] = [10, 100_000].map((bytes) => ({ stacks: { "encoder < main": bytes, "table < main": 5000 } }));
  const heaps = [5010, 5010, 60_000, 5010, 105_000, 105_000, 105_000].map((heap) => ({ heap }));
  const [{ table }, { window }] = await judged(massif([before, ...heaps, after]));
  const encoder = table.sites.find(({ frame }) => frame.name === "encoder");
  const points = sparkPoints(table.series, { ...window, treeIndexes: [0, 1] }, encoder, 9);
  expect(sparkCells(STYLE, points)).toBe("▁▁▁▁▁████");
});
