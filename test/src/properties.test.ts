import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze } from "../../src/analysis/analyze.ts";
import { judgeGrowth } from "../../src/analysis/growth/growth.ts";
import { siteBytesIn } from "../../src/analysis/sites/sites.ts";
import { StackNode, weighStacks } from "../../src/analysis/stacks.ts";
import { sumOf } from "../../src/collections.ts";
import { readProfile } from "../../src/read/read-profile.ts";
import { profileJson } from "../../src/render/export/json.ts";
import { massifText } from "../../src/render/export/massif.ts";
import { msPrint } from "../../src/render/text/ms-print.ts";
import { buildTimeline } from "../../src/report/bands.ts";
import { anySnapshots, contentOf, massif } from "../support/profiles.ts";

const printed = (profile) =>
  [...msPrint(profile, { threshold: 0, width: 72, height: 20, typedArguments: [] })].join("");
const WRITERS = {
  massif: (profile) => [...massifText(profile)].join(""),
  json: (profile) => [...profileJson(profile)].join(""),
  ms_print: printed,
};
const anyWriter = fc.constantFrom(...Object.values(WRITERS));

test.each(Object.entries(WRITERS))("writing %s and reading it returns the profile", (_, write) =>
  fc.assert(
    fc.asyncProperty(anySnapshots, async (snapshots) => {
      const profile = await readProfile(massif(snapshots));
      expect(profile.snapshots.map(({ time }) => time)).toEqual(snapshots.map(({ time }) => time));
      expect(contentOf(await readProfile(write(profile)))).toEqual(contentOf(profile));
    }),
  ),
);

test("chunk boundaries never change a result", () =>
  fc.assert(
    fc.asyncProperty(
      anySnapshots,
      anyWriter,
      fc.integer({ min: 1, max: 200 }),
      fc.constantFrom("utf8", "utf16le"),
      async (snapshots, write, size, encoding) => {
        const text = write(await readProfile(massif(snapshots)));
        // The start of the input is gathered to recognise it, so only what follows is really read in chunks.
        const padding = `${" ".repeat(999)}\n`.repeat(text.startsWith("{") ? 0 : 66);
        const bytes = Buffer.from(`\uFEFF${padding}${text}`, encoding);
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
          bytes.subarray(i * size, (i + 1) * size),
        );
        expect(await readProfile(chunks)).toEqual(await readProfile(bytes));
      },
    ),
  ));

test("a cut at any byte keeps every whole snapshot before it, and gives no wrong number", () =>
  fc.assert(
    fc.asyncProperty(anySnapshots, fc.nat(), async (snapshots, seed) => {
      const bytes = Buffer.from(massif(snapshots));
      const ends = snapshots.map((_, i) => Buffer.byteLength(massif(snapshots.slice(0, i + 1))));
      const cut = ends[0] + (seed % (bytes.length - ends[0] + 1));
      const whole = contentOf(await readProfile(bytes));
      const profile = await readProfile(bytes.subarray(0, cut));
      const kept = ends.filter((end) => end <= cut).length;
      expect(contentOf(profile).slice(0, kept)).toEqual(whole.slice(0, kept));
      for (const { totals } of contentOf(profile).slice(kept))
        expect(totals.slice(0, 5)).toEqual(whole[kept].totals.slice(0, 5));
      if (profile.snapshots.length === kept && cut > ends[kept - 1] + "#-----------\n".length)
        expect(profile.warnings).not.toEqual([]);
    }),
  ));

const patterns = fc.subarray(["a", "x*", "main", "?", "std::*"], { maxLength: 2 });
const anyOptions = fc.record({
  allocFn: patterns,
  ignoreFn: patterns,
  focus: patterns,
  stackScan: fc.boolean(),
  rawStacks: fc.boolean(),
});

test("filters, repair, sites, trees and bands all conserve bytes", () =>
  fc.assert(
    fc.asyncProperty(anySnapshots, anyOptions, async (snapshots, options) => {
      const analysis = analyze(await readProfile(massif(snapshots)), options);
      const filtered = analysis.table.sites.find(({ frame }) => frame.kind === "filtered");
      for (const snapshot of analysis.table.series.trees) {
        const sizes = siteBytesIn(analysis.table, snapshot);
        expect(sizes.reduce((a, b) => a + b, 0)).toBe(snapshot.heapBytes);
        for (const direction of ["from-main", "from-allocator"]) {
          const root = StackNode.root(weighStacks(analysis, snapshot), direction);
          expect(sumOf(root.children, (child) => child.bytes) + (sizes[filtered?.id] ?? 0)).toBe(snapshot.heapBytes);
        }
      }
      const { bands, totals } = buildTimeline(analysis, judgeGrowth(analysis.profile, analysis.table), 3);
      totals.forEach((total, i) => {
        for (const band of bands) expect(band.bytes[i]).toBeGreaterThanOrEqual(0);
        expect(Math.abs(sumOf(bands, (band) => band.bytes[i]) - total)).toBeLessThan(4);
      });
    }),
  ));
