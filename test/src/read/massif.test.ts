import { describe, expect, test } from "vitest";
import { largestSnapshot, measuredBy } from "../../../src/profile/facts.ts";
import { parseLabel } from "../../../src/read/parse/label.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { fixtureText, massif, readFixture, stacksOf, totalsOf } from "../../support/profiles.ts";

const THREE = massif([{ heap: 10 }, { stacks: { "f < main": 20 } }, { stacks: { "f < main": 20, "g < main": 10 } }]);
const lineOf = (text, part) => text.slice(0, text.lastIndexOf(part)).split("\n").length;

test("reads the header, the totals and the trees", async () => {
  const profile = await readProfile(
    massif([{ heap: 0 }, { time: 7, extra: 8, stack: 9, peak: true, stacks: { "f < main": 2 ** 33, f: 5 } }], {
      unit: "ms",
    }),
  );
  expect(profile).toMatchObject({ command: "./app", timeUnit: "ms", warnings: [] });
  expect(totalsOf(profile)).toEqual([
    [0, 0, 0, 0, 0, false, false],
    [1, 7, 2 ** 33 + 5, 8, 9, true, true],
  ]);
  expect(stacksOf(profile, profile.snapshots[1], (frame) => frame.name)).toEqual({ "f < main": 2 ** 33, f: 5 });
});

test("the peak is the largest total, whatever Massif marked", async () => {
  const profile = await readProfile(
    massif([
      { peak: true, stacks: { f: 100 } },
      { heap: 90, extra: 20 },
    ]),
  );
  expect(largestSnapshot(profile.snapshots).id).toBe(1);
});

test("keeps a command that holds a newline, # and a Latin-1 byte", async () => {
  const profile = await readFixture("odd-arguments.massif");
  expect(profile.command).toMatch(/\n/);
  expect(profile.command).toMatch(/#.*é/s);
  expect(profile.warnings).toEqual([]);
});

test("tells heap, pages and xtree measures apart", async () => {
  const profiles = await Promise.all(["sensord.massif", "sensord-pages.massif", "xtree-report.ms"].map(readFixture));
  expect(profiles.map(measuredBy)).toEqual(["heap", "pages", "measures"]);
});

test("reads heaptrack's fractional seconds", async () => {
  const profile = await readFixture("heaptrack.massif");
  const times = [...fixtureText("heaptrack.massif").matchAll(/^time=(.*)/gm)].map((match) => Number(match[1]));
  expect(profile.timeUnit).toBe("s");
  expect(profile.snapshots.map(({ time }) => time)).toEqual(times);
});

test.each([
  ["0x8048404: h (prog.c:4)", { name: "h", file: "prog.c", line: 4, address: 0x8048404 }],
  ["0xA7: clone (in /opt/my libs/libc.so)", { name: "clone", file: null, object: "/opt/my libs/libc.so" }],
  ["0x10: (below main) (start.zig:271)", { name: "(below main)", line: 271 }],
  ["0x10: f(int (*)(char)) (../src/a.cpp:7)", { name: "f(int (*)(char))", file: "../src/a.cpp" }],
  ["0x10: {closure#0} (rt.rs:168)", { name: "{closure#0}", file: "rt.rs" }],
  ["0x7f1a: g (/usr/lib/libg.so)", { name: "g", object: "/usr/lib/libg.so" }],
  ["0x0: ???", { kind: "no-stack" }],
  ["0xFFFFFFFF: ???", { kind: "no-stack" }],
  ["in 3 places, all below massif's threshold (01.00%)", { kind: "remainder" }],
])("label %s", (label, expected) => expect(parseLabel(label)).toMatchObject(expected));

describe("damage", () => {
  test("a cut inside a tree keeps the snapshots before it, and names the line", async () => {
    const text = THREE.slice(0, THREE.lastIndexOf(" n1: 10"));
    const profile = await readProfile(text);
    expect(totalsOf(profile).slice(0, 2)).toEqual(totalsOf(await readProfile(THREE)).slice(0, 2));
    expect(profile.snapshots[2]?.tree ?? null).toBeNull();
    expect(profile.warnings).toMatchObject([{ code: "truncated", line: text.trimEnd().split("\n").length }]);
  });

  test("a broken line in the middle costs no other snapshot", async () => {
    const text = THREE.replace("mem_heap_B=20", "mem_heap_B=2x");
    const profile = await readProfile(text);
    expect(profile.snapshots.map(({ id }) => id)).toEqual([0, 2]);
    expect(profile.warnings).toMatchObject([{ code: "damaged", line: lineOf(text, "=2x") }]);
  });

  test.each([
    [" n1: 10", " n1: 999"],
    ["n2: 30", "n2: 31"],
  ])("a tree whose numbers do not add up is not believed", async (good, bad) => {
    const profile = await readProfile(THREE.replace(good, bad));
    expect(profile.snapshots[2].tree).toBeNull();
    expect(profile.warnings[0].code).toBe("damaged");
  });

  test("two runs in one file are not drawn as one", async () => {
    expect((await readProfile(THREE + THREE)).warnings.map(({ code }) => code)).toContain("mixed");
  });
});
