import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { analyze } from "../../../src/analysis/analyze.ts";
import { readElf } from "../../../src/binary/elf.ts";
import { loadBinaries } from "../../../src/binary/load-address.ts";
import { readProfile, summarize } from "../../../src/index.ts";
import { functionName } from "../../../src/profile/frames.ts";
import { stackNotice } from "../../../src/report/notices/stacks.ts";
import { fixture, fixtureText, massif, stacksOf } from "../../support/profiles.ts";

const RECORDED = fixtureText("stripped/meter-scan.massif");
const read = (text = RECORDED) => readProfile(text, { name: "meter.massif" });
const binaries = (...names) =>
  names.map((name) => ({ elf: readElf(readFileSync(fixture(name.includes("/") ? name : `stripped/${name}`)), name) }));
const ALL = ["meter", "meter.debug", "libqueue.so", "libqueue.so.debug"];
const STACKS = {
  "on_login < dispatch < main": 179880,
  "checked_alloc < queue_push < on_reading < dispatch < main": 112300,
};
const peakStacks = ({ profile }) => stacksOf(profile, profile.snapshots.at(-1), functionName);

const moved = (text, object, by) =>
  text.replace(
    new RegExp(`0x(\\w+)(?=: \\S+ \\(in /opt/${object}\\))`, "g"),
    (_, hex) => `0x${(Number.parseInt(hex, 16) + by).toString(16).toUpperCase()}`,
  );

test("without a tool, functions come from the symbol table, and each reader is told how to add lines", async () => {
  const analysis = analyze(await read(), { binaries: binaries(...ALL) });
  expect(peakStacks(analysis)).toMatchObject(STACKS);
  expect(stackNotice(analysis, "terminal").paragraphs.join(" ")).toContain("install llvm-symbolizer");
  expect(stackNotice(analysis, "page").command).toBe(
    `massif-view open meter.massif --binary ${ALL.join(" --binary ")}`,
  );
});

test("the library names frames too", async () => {
  const files = ALL.map((name) => ({ name, bytes: readFileSync(fixture(`stripped/${name}`)) }));
  expect(summarize(await read(), { binaries: files }).growth.sites[0].function).toBe("on_login");
});

test.each([
  ["where Valgrind 3.25 loads it", 0x4000000 - 0x108000],
  ["anywhere", 0x2345000],
])("the program is found %s", async (_, by) => {
  const profile = await read(moved(moved(RECORDED, "meter", by), "libqueue.so", 0x711000));
  expect(peakStacks(analyze(profile, { binaries: binaries(...ALL) }))).toMatchObject(STACKS);
});

test("one odd frame does not refuse the right file, but gets no name from it, and is reported", async () => {
  const exact = fixtureText("arm/hub-exact.massif");
  const beforeCall = `0x${(Number(/0x\w+(?=: on_timer)/.exec(exact)[0]) - 4).toString(16).toUpperCase()}`;
  const analysis = analyze(await read(exact.replace(/0x\w+: on_timer.*/g, `${beforeCall}: ??? (in /opt/hub)`)), {
    binaries: binaries("arm/programs/hub"),
  });
  expect(peakStacks(analysis)).toHaveProperty([`${beforeCall} < run_timers < serve < main`]);
  expect(stackNotice(analysis).title).toContain("hub fits the profile but for 1 frame");
});

test("among hundreds of frames, two odd ones side by side are code that has moved", () => {
  const [{ elf }] = binaries("arm/programs/app1");
  const code = { ...elf.code[0], start: 0, end: 2400, view: new DataView(new ArrayBuffer(2400)) };
  const calls = Array.from({ length: 300 }, (_, i) => 8 * i);
  for (const at of calls) code.view.setUint32(at, 0xeb000000, true);
  const loadWithOdd = async (odd) => {
    const labels = calls.map(
      (at, i) => `0x${(0x108003 + at + (odd.includes(i) ? 4 : 0)).toString(16)}: ??? (in /opt/app1)`,
    );
    const profile = await read(massif([{ stacks: Object.fromEntries(labels.map((label) => [label, 8])) }]));
    return loadBinaries(profile, [{ elf: { ...elf, code: [code], functions: [] } }])[0].misfits.length;
  };
  return Promise.all([
    expect(loadWithOdd([20, 200])).resolves.toBe(2),
    expect(loadWithOdd([200, 201])).rejects.toThrow("does not match"),
    expect(loadWithOdd([20, 100, 200, 250])).rejects.toThrow("does not match"),
  ]);
});

test.each([
  ["another program", ["arm/programs/hub"]],
  ["another library", ["arm/programs/libarm-library-21.so"]],
])("%s is refused", async (_, names) => {
  const profile = await read();
  expect(() => analyze(profile, { binaries: binaries(...names) })).toThrow(/does not match|too few frames/);
});

test.each([
  ["binary", ["meter"]],
  ["debug file", ["meter.debug"]],
])("the %s of a build whose code has shifted is refused", async (_, names) => {
  const profile = await read(moved(RECORDED, "meter", 8));
  expect(() => analyze(profile, { binaries: binaries(...names) })).toThrow("does not match");
});

test("the notice names what is still stripped, and offers --binary before a new recording", async () => {
  const { paragraphs, command } = stackNotice(analyze(await read(), { binaries: binaries("meter.debug", "meter") }));
  expect(paragraphs.join(" ")).toMatch(/stripped from libqueue\.so.*--binary.*record again/);
  expect(command).toBe("massif-view meter.massif --binary meter.debug --binary path/to/libqueue.so");
});
