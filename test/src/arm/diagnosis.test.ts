import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { findGrowth, readProfile, summarize } from "../../../src/index.ts";
import { shellQuote } from "../../../src/report/valgrind-command.ts";
import { fixture, fixtureText, massif, readFixture, realMsPrint, run, sitesOf } from "../../support/profiles.ts";

const NO_SCAN = fixtureText("arm/sensord-no-scan.massif");

test.each([
  ["0x0", NO_SCAN, "empty"],
  ["0xFFFFFFFF", NO_SCAN.replaceAll("0x0: ???", "0xFFFFFFFF: ???"), "empty"],
  ["childless roots", fixtureText("arm/sensord-no-scan-old-valgrind.massif"), "empty"],
  ["ms_print text", realMsPrint(fixture("arm/sensord-no-scan.massif")), "empty"],
  ["an excerpt", fixtureText("arm/pasted-excerpt.txt"), "empty"],
  ["one frame", fixtureText("arm/sensord-one-frame.massif"), "shallow"],
])("with %s the total grows, no site is blamed, and a cure is given", async (_, text, quality) => {
  const { stacks, growth, notices } = summarize(await readProfile(text));
  expect(stacks.quality).toBe(quality);
  expect(stacks.share).toBeGreaterThan(0.9);
  expect([growth.total.trend, growth.sites]).toEqual(["growing", []]);
  const cure = notices.find(({ code }) => code === `${quality}-stacks`);
  expect(cure.paragraphs.join(" ")).toContain("-funwind-tables");
  expect(cure.command).toMatch(/^valgrind --tool=massif .*--unw-stack-scan-thresh=5 --unw-stack-scan-frames=30 /);
});

test("the command repeats the profile's own options and arguments, quoted", async () => {
  const header = { command: "./app $(date) it's", options: "--alloc-fn=operator new(unsigned) --time-unit=B" };
  const { notices } = summarize(await readProfile(massif([{ stacks: { "0x0: ???": 100 } }], header)));
  const words = execFileSync("sh", ["-c", `printf '%s\\n' ${notices[0].command}`], { encoding: "utf8" })
    .trimEnd()
    .split("\n");
  expect(words).toEqual([
    "valgrind",
    "--tool=massif",
    "--alloc-fn=operator new(unsigned)",
    "--time-unit=B",
    "--unw-stack-scan-thresh=5",
    "--unw-stack-scan-frames=30",
    "./app",
    "$(date)",
    "it's",
  ]);
});

test("control characters are quoted without being printed", () =>
  expect(shellQuote("a\x1b\nb")).toBe("$'a\\033\\012b'"));

test("a good profile gets no notice, and a stripped program gets one", async () => {
  expect(summarize(await readFixture("cpp-shop.massif"))).toMatchObject({ stacks: { quality: "good" }, notices: [] });
  const stripped = massif([{ stacks: { "0x1100: ??? (in /opt/app) < 0x1200: ??? (in /opt/app)": 100 } }]);
  expect(summarize(await readProfile(stripped)).stacks.quality).toBe("unnamed");
});

test("a scan is recognised, with its evidence, and its callers are guesses", async () => {
  const report = findGrowth(await readFixture("arm/app1-scan.massif"));
  expect(report.stacks).toMatchObject({ quality: "scanned", evidence: expect.stringContaining("95% of the bytes") });
  expect(new Set(report.sites[0].stackTrust.slice(1))).toEqual(new Set(["guessed"]));
});

test("a clean scan is one only when the user says so", async () => {
  const profile = await readFixture("arm/sensord-scan.massif");
  const growing = (options) =>
    summarize(profile, options)
      .growth.sites.map((site) => site.function)
      .sort();
  expect([summarize(profile).stacks.quality, summarize(profile, { stackScan: true }).stacks.quality]).toEqual([
    "good",
    "scanned",
  ]);
  expect(growing({ stackScan: true })).toEqual(["append_history", "open_session", "queue_retry", "record_event"]);
});

test.each([
  ["recursion", { "0x1101: walk (a.c:1) < 0x1201: walk (a.c:2) < 0x1201: walk (a.c:2) < 0x1301: main (a.c:9)": 100 }],
  ["inlined frames", { "0x1101: inner (a.c:1) < 0x1101: outer (a.c:5) < 0x1301: main (a.c:9)": 100 }],
])("%s is no evidence of a scan", async (_, stacks) => {
  expect(summarize(await readProfile(massif([{ stacks }]))).stacks.quality).toBe("good");
});

test("a guess does not take the blame from the program's unnamed first frame", async () => {
  const profile = await readProfile(run({ "0x4801: ??? (in /opt/app) < 0x1201: passer_by (a.c:2)": (t) => 1e6 * t }));
  expect(findGrowth(profile, { stackScan: true }).sites[0].function).toBe("0x4801");
});

test("without the binary, a first frame that only ever comes before a call to the allocator is dropped", async () => {
  const [wait, store, main] = ["0x4801: futex_wait (futex.c:9)", "0x1101: store (a.c:1)", "0x1301: main (a.c:9)"];
  const profile = await readProfile(
    massif([{ stacks: { [`${wait} < ${store} < ${main}`]: 70, [`${store} < ${main}`]: 30 } }]),
  );
  expect(sitesOf(profile, { stackScan: true })).toEqual({ store: 100 });
});

describe("without the binary, of two calls to the allocator in a row", () => {
  const [copy, open] = ["0x1101: copy (a.c:1)", "0x1201: open (a.c:2)"];
  const [parse, login, main] = ["0x1301: parse (a.c:3)", "0x1401: login (a.c:4)", "0x1501: main (a.c:9)"];
  const plain = { [`${copy} < ${parse} < ${main}`]: 10, [`${open} < ${login} < ${main}`]: 20 };

  test.each([
    ["the second is true if only its caller is there", [copy, open, login, main], { copy: 10, open: 90 }],
    ["the first is true if its caller is there", [copy, open, login, parse, main], { copy: 80, open: 20 }],
    ["strdup is true", [copy, "0x4801: strdup (strdup.c:42)", login, main], { copy: 10, open: 20, login: 70 }],
  ])("%s", async (_, stack, sites) => {
    const profile = await readProfile(massif([{ stacks: { ...plain, [stack.join(" < ")]: 70 } }]));
    expect(sitesOf(profile, { stackScan: true })).toEqual(sites);
  });
});

test("stacks that stop after one frame are also what stripping does to C++", async () => {
  const { notices } = summarize(await readFixture("arm/sensord-one-frame.massif"));
  expect(notices[0].paragraphs.join(" ")).toContain("strip --keep-section=.debug_frame");
});

test("the loader's lazy binder in the middle of a stack gives a scan away", async () => {
  const qualityWith = async (caller) => {
    const stack = `0x4101: add_dependency (dl-lookup.c:9) < 0x4201: _dl_fixup (dl-runtime.c:95) < ${caller} < 0x1301: main (a.c:9)`;
    return summarize(await readProfile(massif([{ stacks: { [stack]: 100 } }]))).stacks.quality;
  };
  expect(await qualityWith("0x1201: serve (a.c:2)")).toBe("scanned");
  expect(await qualityWith("0x4301: _dl_runtime_resolve (dl-trampoline.S:57)")).toBe("good");
});

test("short stacks on another machine get no ARM cure, and a heaptrack export none at all", async () => {
  const adviceFor = async (stack, header) =>
    JSON.stringify(summarize(await readProfile(massif([{ stacks: { [stack]: 100_000 } }], header))).notices[0]);
  expect(await adviceFor("0x401136: store (a.c:1)")).toMatch(/^(?!.*(?:ARM|stack-scan)).*-funwind-tables/);
  expect(await adviceFor("0x0: ???", { options: "heaptrack" })).toMatch(/^(?!.*(?:ARM|valgrind)).*heaptrack_print/);
});
