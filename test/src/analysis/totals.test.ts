import { expect, test } from "vitest";
import { findGrowth, readProfile } from "../../../src/index.ts";
import { massif } from "../../support/profiles.ts";

const M = 1_000_000;
const HIDDEN = "in 90 places, all below massif's threshold (1.00%)";
const everyTenth = (i) => i % 10 === 0;

/** A hundred snapshots, of which only some have a tree, as Massif records them. */
async function judge(sizes, hasTree = everyTenth) {
  const snapshots = Array.from({ length: 100 }, (_, n) => {
    const i = n + 1;
    const entries = Object.entries(sizes).map(([path, sizeAt]) => [path, Math.round(sizeAt(i / 100, i))]);
    if (hasTree(i)) return { stacks: Object.fromEntries(entries.filter(([, bytes]) => bytes > 0)) };
    return { heap: entries.reduce((sum, [, bytes]) => sum + bytes, 0) };
  });
  return findGrowth(await readProfile(massif([{ heap: 0 }, ...snapshots])));
}

const noise = (i) => ((i * 7919) % 13) * 3000;

test("a total that climbs by under a hundredth of the heap is not stable, and the command would name the line", async () => {
  const report = await judge({ "tiles < main": () => 40 * M, [HIDDEN]: (t, i) => 300_000 * t + noise(i) });
  expect(report.verdict).toBe("growing");
  expect(report.gainBytes / 300_000).toBeCloseTo(1, 0);
  expect(report.notices[0].command).toContain("--threshold=0 ");
});

test("a leak on top of a large load is named when the totals bear it out", async () => {
  const { findings } = await judge({ "store_row < main": (t) => 10 * M + M * t });
  expect(findings).toMatchObject([{ function: "store_row" }]);
  expect(findings[0].gainBytes / M).toBeCloseTo(1, 0);
});

test("a climb between long spikes is seen", async () => {
  const backup = (_, i) => (i % 45 > 30 ? M * ((i % 45) - 30) : 0);
  const report = await judge({ "base < main": () => 40 * M, [HIDDEN]: (t) => 300_000 * t, "backup < main": backup });
  expect(report.verdict).not.toBe("stable");
});

test.each([
  ["level", (_, i) => M + noise(i), "stable"],
  ["climbing", (t) => M + M * t, "inconclusive"],
])("with two trees, %s totals decide", async (_, sizeAt, verdict) => {
  expect((await judge({ "work < main": sizeAt }, (i) => i === 5 || i === 9)).verdict).toBe(verdict);
});

test.each([
  ["bunched before one jump", (t) => (t < 0.1 ? 4000 * t : 30 * M), (i) => i < 10 || i === 100],
  ["all taken while a cache fills", (t) => M * Math.min(t, 0.5), (i) => i % 5 === 0 && i <= 50],
])("trees that are %s raise no alarm, since the totals stay level", async (_, sizeAt, hasTree) => {
  expect((await judge({ "work < main": sizeAt }, hasTree)).verdict).toBe("stable");
});

test("a buffer that doubles is named although its line allocates more", async () => {
  const { findings } = await judge({
    "std::vector<int>::reserve(int) (vector.tcc:7) < grab < main": (t) => 2 ** Math.ceil(Math.log2(t * 1.6 * M)),
    "grab < main": (_, i) => 60_000 + noise(i),
  });
  expect(findings).toMatchObject([{ function: "grab" }]);
});

test("a total whose steps double is not stable, even without trees", async () => {
  const sizeAt = (t, i) => M + noise(i) + 2 ** Math.ceil(Math.log2(t * 1.6 * M));
  expect((await judge({ "work < main": sizeAt }, () => false)).total.trend).toBe("growing");
});

test.each([1, 1.6])("a run that ends in a backlog %s times as high as the one before is stable", async (height) => {
  const backlog = (_, i) => (i > 20 && i < 36 ? (i - 20) * 30_000 : i > 85 ? (i - 85) * 30_000 * height : 0);
  const hasTree = (i) => [22, 26, 30, 35, 40, 50, 96, 98, 99, 100].includes(i);
  expect((await judge({ "base < main": () => M, "post < main": backlog }, hasTree)).verdict).toBe("stable");
});
