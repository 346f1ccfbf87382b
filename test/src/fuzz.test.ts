import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze } from "../../src/analysis/analyze.ts";
import { judgeGrowthIfTimeline } from "../../src/analysis/growth/growth.ts";
import { readElf } from "../../src/binary/elf.ts";
import { InputError } from "../../src/input-error.ts";
import { readProfile } from "../../src/read/read-profile.ts";
import { summaryText } from "../../src/render/text/summary.ts";
import { summaryReport } from "../../src/report/json/summary.ts";
import { CARRIERS, LOST_BREAKS, PREFIXES, SPACING, WRAPS } from "../support/mangle.ts";
import { PACKED, PLAIN } from "../support/packed.ts";
import { contentOf, fixture, fixtureText, readFixture, realMsPrint, totalsOf } from "../support/profiles.ts";

const STYLE = { width: 80, unicode: false, colour: false, fullNames: false, paint: (_, text) => text };
const PIECE = realMsPrint(fixture("sensord.massif")).slice(0, 6000);
const JUNK = [
  "=",
  "&gt;",
  "<br>",
  "",
  "\n",
  " ",
  "\0",
  "#",
  "-",
  "...",
  "\x1b[2J",
  "99999999999999999999999",
  "n3: ",
  "->",
  "| ",
  "snapshot=",
  "\xff",
  "e9",
  ".",
];
const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(3), fc.nat(400)), fc.constantFrom(...JUNK)), {
  minLength: 1,
  maxLength: 6,
});

function mutate(text, changes) {
  return changes.reduce(
    (now, [at, length, junk]) => now.slice(0, at % now.length) + junk + now.slice((at % now.length) + length),
    text,
  );
}

async function unlessRefused(work) {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
}

test.each([
  ["massif.out", fixtureText("sensord.massif")],
  ["ms_print text", realMsPrint(fixture("sensord.massif"))],
  ["an excerpt", fixtureText("arm/pasted-excerpt.txt")],
  ["a JSON export", fixtureText("stored/export-v1.json")],
  ["quoted-printable mail", CARRIERS["quoted-printable"](PREFIXES.quotes(WRAPS["word wrap at 72"](PIECE)))],
  ["a collapsed web page", CARRIERS["<br> and &nbsp;"](SPACING["collapsed spaces"](PIECE))],
  ["a run-on line", LOST_BREAKS["one collapsed line"](PIECE)],
  ["a log with a piece of massif.out", PREFIXES.syslog(PLAIN.slice(2000, 6000))],
])("damaged %s is refused or read to sound numbers", (_, text) =>
  fc.assert(
    fc.asyncProperty(edits, async (changes) => {
      const profile = await unlessRefused(() => readProfile(Buffer.from(mutate(text, changes), "latin1")));
      if (!profile) return;
      for (const { tree, heapBytes } of profile.snapshots) {
        expect(Number.isSafeInteger(heapBytes)).toBe(true);
        if (tree) expect(tree.bytes.reduce((a, b) => a + b, 0)).toBe(heapBytes);
      }
      const analysis = analyze(profile);
      const growth = judgeGrowthIfTimeline(analysis.profile, analysis.table);
      expect(summaryText(STYLE, analysis, growth)).not.toMatch(/NaN|undefined|Infinity|[^\P{Cc}\n]/u);
      expect(summaryReport(analysis, growth, false).snapshots).toHaveLength(profile.snapshots.length);
    }),
  ),
);

test.each([
  ["massif.out", fixtureText("sensord.massif")],
  ["ms_print text", realMsPrint(fixture("sensord.massif"))],
])("losing a line of %s changes no total in silence", async (_, text) => {
  const lines = text.split("\n");
  const numbers = ({ snapshots }) =>
    totalsOf({ snapshots: snapshots.filter(({ timeMissing }) => !timeMissing) }).map((totals) => totals.slice(0, 5));
  const whole = numbers(await readProfile(text));
  await fc.assert(
    fc.asyncProperty(fc.nat(lines.length - 1), async (lost) => {
      const profile = await readProfile(lines.toSpliced(lost, 1).join("\n"));
      if (profile.warnings.length === 0) expect(numbers(profile)).toEqual(whole);
      else expect(whole).toEqual(expect.arrayContaining(numbers(profile)));
    }),
  );
});

test.each(Object.entries(PACKED))("damaged %s is refused, warned of, or harmless", async (name, packed) => {
  const whole = contentOf(await readProfile(PLAIN));
  await fc.assert(
    fc.asyncProperty(fc.nat(packed.length - 1), fc.nat(255), async (at, value) => {
      const bytes = Buffer.from(packed);
      bytes[at] = value;
      const profile = await unlessRefused(() => readProfile(bytes));
      // The decoders of zip and zstd verify no checksum.
      if (profile?.warnings.length === 0 && !["zip", "zstd"].includes(name)) expect(contentOf(profile)).toEqual(whole);
      for (const { tree, heapBytes } of profile?.snapshots ?? [])
        if (tree) expect(tree.bytes.reduce((a, b) => a + b, 0)).toBe(heapBytes);
    }),
  );
});

test("a damaged ELF file is refused or used without losing a byte", async () => {
  const profile = await readFixture("arm/app2-scan.massif");
  const original = readFileSync(fixture("arm/programs/app2"));
  // The header is at the start, and the section table at the end.
  const place = fc.oneof(
    fc.nat(51),
    fc.nat(original.length - 1),
    fc.nat(1400).map((back) => original.length - 1 - back),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.constantFrom(0, 255))), { minLength: 1, maxLength: 12 }),
      async (changes) => {
        const bytes = Buffer.from(original);
        for (const [at, value] of changes) bytes[at] = value;
        const analysis = await unlessRefused(() => analyze(profile, { binaries: [{ elf: readElf(bytes, "app2") }] }));
        for (const { tree, heapBytes } of analysis?.table.series.trees ?? [])
          expect(tree.bytes.reduce((a, b) => a + b, 0)).toBe(heapBytes);
      },
    ),
  );
});
