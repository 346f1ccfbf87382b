import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scoreRepair } from "../../../bench/arm/score.ts";
import { findBinaries } from "../../../cli/symbols/find-binaries.ts";
import { analyze } from "../../../src/analysis/analyze.ts";
import { CodeMap } from "../../../src/arm/code-map.ts";
import { frameKey, importKey } from "../../../src/arm/foreign.ts";
import { asRecorded } from "../../../src/arm/mark-scan.ts";
import { readElf } from "../../../src/binary/elf.ts";
import { sumOf } from "../../../src/collections.ts";
import { chooseSnapshot } from "../../../src/profile/facts.ts";
import { functionName } from "../../../src/profile/frames.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { markedName } from "../../../src/report/frame-label.ts";
import { scratch } from "../../support/cli.ts";
import { contentOf, fixture, fixtureText, massif, readFixture, sitesOf, stacksOf } from "../../support/profiles.ts";

const program = (name) => fixture(`arm/programs/${name}`);
const binary = (path, bytes = readFileSync(path)) => ({ elf: readElf(bytes, path) });
const app1 = await readFixture("arm/app1-scan.massif");
const { path } = scratch();

const hub = await readFixture("arm/hub-scan.massif");
const withHub = { binaries: findBinaries(hub, { binary: [program("hub")] }) };
const peakStacks = ({ profile }, nameOf = markedName) => stacksOf(profile, chooseSnapshot(profile, "peak"), nameOf);
const unwoundHub = await readFixture("arm/hub-exact.massif");
const labelAt = (line) => unwoundHub.frames.find((frame) => frame.file === "hub.cpp" && frame.line === line).label;
const withLine = (frame) => markedName(frame) + (frame.line === null ? "" : `:${frame.line}`);

test.each(["app1", "app2", "arm-library-21", "thumb-no-pie-18", "tail-calls-22"])(
  "%s: nearly all bytes end up on whole paths of its call graph",
  async (name) => {
    const calls = JSON.parse(fixtureText(`arm/${name}-calls.json`));
    const leadsTo = (caller, callee) =>
      calls[caller]?.some((next) => next === callee || (name.startsWith("tail") && leadsTo(next, callee)));
    const isWhole = (names) =>
      names.at(-1) === "main" &&
      names.every((each, i) => (i ? leadsTo(each, names[i - 1]) : calls[each]?.length === 0));
    const wholeShare = (analysis) => {
      const stacks = Object.entries(peakStacks(analysis, functionName));
      return (
        sumOf(stacks, ([path, bytes]) => (isWhole(path.split(" < ")) ? bytes : 0)) / sumOf(stacks, ([, bytes]) => bytes)
      );
    };
    const profile = await readFixture(`arm/${name}-scan.massif`);
    const binaries = [name, `lib${name}.so`]
      .map(program)
      .filter(existsSync)
      .map((file) => binary(file));
    expect(wholeShare(analyze(profile, { rawStacks: true }))).toBeLessThan(0.15);
    expect(wholeShare(analyze(profile, { binaries }))).toBeGreaterThan(0.85);
  },
);

test.each([
  [
    "a virtual call is told from another by its place in the table",
    "Uplink::open:17 < publish~:27 < serve:52 < main:63",
    1e4,
  ],
  ["and so is the other", "Uplink::consume:18 < publish~:28 < serve:52 < main:63", 2e4],
  ["two callbacks leave the function known and the line open", "on_timer:32 < run_timers~ < serve:53 < main:63", 6e4],
  ["a cut stack is carried on while there is one caller", "upload:43 < handle~:45 < serve~:54 < main~:63", 4e4],
  ["and ends in a gap where there are two", "render:44 < (gap)", 1e5],
])("%s", (_, stack, bytes) => expect(peakStacks(analyze(hub, withHub), withLine)).toMatchObject({ [stack]: bytes }));

test.each([
  ["two missed frames are added where each is the only choice", "Writer::write < Stage::process~ < run~ < main", 1e4],
  ["a virtual method that jumps to another hides no frame", "Writer::close < stop~ < main", 2e4],
  ["a recursion, whose depth a scan loses, ends in a gap", "descend < descend < (gap) < main", 3e4],
])("%s", async (_, stack, bytes) => {
  const analysis = analyze(await readFixture("arm/relays-scan.massif"), { binaries: [binary(program("relays"))] });
  expect(peakStacks(analysis)).toMatchObject({ [stack]: bytes });
});

test.each([
  [
    "a table of handlers is read by the function that has its address",
    "on_get:9 < on_input~:17 < (gap) < main:46",
    1e4,
  ],
  ["and another table on another line", "on_open:11 < on_input~:19 < (gap) < main:46", 3e4],
  ["a stack that is cut in a handler goes on to that function", "on_put:10 < on_input~:17 < (gap)", 2e4],
  ["a table that is handed on tells nothing", "on_expiry:24 < (gap) < main:46", 4e4],
  ["a cut recursion is carried on past a gap", "walk:36 < (gap) < rescan~:40 < main~:46", 1e5],
])("%s", async (_, stack, bytes) => {
  const profile = await readFixture("arm/tables-scan.massif");
  const analysis = analyze(profile, { binaries: findBinaries(profile, { binary: [program("tables")] }) });
  expect(peakStacks(analysis, withLine)).toMatchObject({ [stack]: bytes });
});

test("a pointer to main, after a PLT stub that looks like a call, gives a scan away and is dropped", async () => {
  const { elf } = binary(program("hub"), Buffer.from(readFileSync(program("hub"))));
  const plt = elf.code.find(({ name }) => name === ".plt");
  expect(elf.functions.find(({ name }) => name === "main").start).toBe(plt.end);
  plt.view.setUint32(plt.view.byteLength - 4, 0xe5bcf620, true);
  const pointer = `0x${(0x108000 + plt.end - 1).toString(16).toUpperCase()}: ??? (in /opt/hub)`;
  const stack = [labelAt(32), pointer, labelAt(53), labelAt(63)].join(" < ");
  const profile = await readProfile(massif([{ stacks: { [stack]: 100 } }], { command: "./hub" }));
  expect(peakStacks(analyze(profile, { binaries: [{ elf }] }))).toEqual({
    "on_timer < run_timers~ < serve < main": 100,
  });
});

test.each(["vasprintf", "__vasprintf_chk"])("a call to %s accounts for the frame that it jumps to", (imported) =>
  expect(frameKey({ ...hub.frames[0], name: "__vasprintf_internal" })).toBe(importKey(imported)),
);

test("a callback from a library that was not given follows a gap, and the library's frames stay", () =>
  expect(Object.keys(peakStacks(analyze(hub, withHub)))).toContainEqual(
    expect.stringMatching(/^compare < \(gap\) < msort_with_tmp\? < .*qsort\? < serve < main$/),
  ));

test("without the binary, a cut stack says so at its outer end", () => {
  const uploads = Object.keys(peakStacks(analyze(hub))).filter((stack) => stack.startsWith("upload"));
  expect(uploads.length).toBeGreaterThan(0);
  for (const stack of uploads) expect(stack).toMatch(/\((gap|below threshold)\)$/);
});

test("the benchmark finds no false claim in it, and less that is right without the binary", async () => {
  const [score] = await scoreRepair(fixture("arm"));
  expect(score).toMatchObject({ name: "hub", isRecognised: true, sparesExact: true });
  expect(score.withBinary).toMatchObject({ site: 1, falseVerified: 0, silent: 0 });
  expect(score.withBinary.functions).toBeGreaterThan(score.withoutBinary.functions + 0.4);
});

test("unwound stacks pass through unchanged, and lose no frame when called a scan", () => {
  const binaries = [binary(program("hub"))];
  expect(contentOf(analyze(unwoundHub, { binaries }).profile)).toEqual(contentOf(unwoundHub));
  expect(contentOf(asRecorded(analyze(unwoundHub, { binaries, stackScan: true }).profile))).toEqual(
    contentOf(unwoundHub),
  );
});

test("a scan that only misses frames is recognised with the binary", async () => {
  const holedStack = [32, 53, 63].map(labelAt).join(" < ");
  const holed = await readProfile(massif([{ stacks: { [holedStack]: 100 } }], { command: "./hub" }));
  expect(analyze(holed).stacks.quality).toBe("good");
  const analysis = analyze(holed, { binaries: [binary(program("hub"))] });
  expect(analysis.stacks).toEqual({ quality: "scanned", share: 1 });
  expect(peakStacks(analysis)).toEqual({ "on_timer < run_timers~ < serve < main": 100 });
});

test("so is one whose stacks only stop short, unless no stack gets through", async () => {
  const analysisOf = async (stacks) =>
    analyze(await readProfile(massif([{ stacks }], { command: "./hub" })), { binaries: [binary(program("hub"))] });
  const [cut, whole] = [labelAt(43), [44, 56, 63].map(labelAt).join(" < ")];
  expect(peakStacks(await analysisOf({ [cut]: 60, [whole]: 40 }))).toMatchObject({
    "upload < handle~ < serve~ < main~": 60,
  });
  expect((await analysisOf({ [cut]: 60 })).stacks.quality).toBe("shallow");
});

test("what a scan finds beyond main is dropped, a stale main included", async () => {
  const stack = [...[32, 53, 63].map(labelAt), "0x400B3ED: call_init (libc-start.c:145)", labelAt(63)].join(" < ");
  const profile = await readProfile(massif([{ stacks: { [stack]: 100 } }], { command: "./hub" }));
  const stacksWith = (binaries) => peakStacks(analyze(profile, { stackScan: true, binaries }), functionName);
  expect(stacksWith([])).toEqual({ "on_timer < serve < main": 100 });
  expect(stacksWith([binary(program("hub"))])).toEqual({ "on_timer < run_timers < serve < main": 100 });
});

test("repairing a repaired profile changes nothing", () => {
  const once = analyze(hub, withHub);
  expect(peakStacks(analyze(once.source, withHub), withLine)).toEqual(peakStacks(once, withLine));
  expect(contentOf(analyze(once.source, { rawStacks: true }).profile)).toEqual(contentOf(hub));
});

test.each(["bfd", "gold", "lld"])("calls are followed through the veneers of %s", async (linker) => {
  const profile = await readFixture(`arm/veneers/${linker}.massif`);
  const binaries = [binary(fixture(`arm/veneers/${linker}`))];
  expect(analyze(profile, { binaries }).stacks.quality).toBe("good");
  expect(peakStacks(analyze(profile, { binaries, stackScan: true }))).toEqual({
    "armleaf < serve < main": 1000,
    "leaf < serve < main": 1000,
  });
});

test("a stale first frame gives its bytes back to the true site", () => {
  const sites = sitesOf(app1, { binaries: [binary(program("app1"))] });
  // In app1.c, each of 120 rounds reaches flush_node on four paths.
  expect(sites.flush_node / (120 * 4 * 372)).toBeCloseTo(1, 2);
  expect(sites.scan_record).toBeLessThan(120 * 2 * 51 * 1.05);
});

test("raw stacks are the recorded ones", () => {
  expect(contentOf(analyze(app1, { rawStacks: true, binaries: [binary(program("app1"))] }).profile)).toEqual(
    contentOf(app1),
  );
});

test("raw stacks blame no stale frame", () => {
  const binaries = [binary(program("app1"))];
  expect(sitesOf(app1, { binaries, rawStacks: true })).toEqual(sitesOf(app1, { binaries }));
});

test("a stripped copy repairs as well", () => {
  execFileSync("arm-linux-gnueabihf-strip", [program("app1"), "-o", path("app")]);
  expect(sitesOf(app1, { binaries: [binary(path("app"))] })).toEqual(
    sitesOf(app1, { binaries: [binary(program("app1"))] }),
  );
});

test("frames of a library that was not given stay guesses", async () => {
  const { profile } = analyze(await readFixture("arm/arm-library-21-scan.massif"), {
    binaries: [binary(program("arm-library-21"))],
  });
  const inLibrary = profile.frames.filter(({ file }) => file?.startsWith("libarm"));
  expect(inLibrary.length).toBeGreaterThan(5);
  expect(inLibrary.filter(({ trust }) => trust === "verified")).toEqual([]);
});

test.each([
  ["another build", () => binary(program("app2")), "does not match"],
  [
    "another architecture",
    () => binary("x", Buffer.from(readFileSync(program("app1"))).fill(62, 18, 19)),
    "no frame fits its x86-64 code",
  ],
  ["a cut file", () => binary("x", readFileSync(program("app1")).subarray(0, 3000)), "damaged or cut short"],
  ["a source file", () => binary(program("app1.c")), "not an ELF file"],
])("%s is refused with that cause", (_, load, cause) =>
  expect(() => analyze(app1, { binaries: [load()] })).toThrow(cause),
);

test.each(["app1", "app2", "thumb-no-pie-18", "libarm-library-21.so"])(
  "the calls of %s decode as objdump reads them",
  (name) => {
    const listing = execFileSync(
      "arm-linux-gnueabihf-objdump",
      ["-d", "--no-show-raw-insn", "-j", ".text", program(name)],
      { encoding: "utf8" },
    );
    const calls = [...listing.matchAll(/^ +([0-9a-f]+):\s+blx?\s+([0-9a-f]+) <(.+)>/gm)];
    const map = new CodeMap(binary(program(name)).elf);
    expect(calls.length).toBeGreaterThan(20);
    for (const [, address, target, symbol] of calls) {
      const call = map.callAt(Number.parseInt(address, 16) + 3);
      expect(call.target).toBe(Number.parseInt(target, 16));
      if (symbol.endsWith("@plt")) expect(map.calleeAt(call.target, call.thumb)).toBe(symbol.replace("@plt", ""));
    }
  },
);
