import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scoreRepair } from "../../../bench/arm/score.ts";
import { analyze } from "../../../src/analysis/analyze.ts";
import { CodeMap } from "../../../src/arm/code-map.ts";
import { readElf } from "../../../src/binary/elf.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { markedName } from "../../../src/report/frame-label.ts";
import { scratch } from "../../support/cli.ts";
import { contentOf, fixture, massif, readFixture, sitesOf, stacksOf } from "../../support/profiles.ts";

const program = (name) => fixture(`arm/programs/${name}`);
const binary = (path, bytes = readFileSync(path)) => ({ elf: readElf(bytes, path) });
const app1 = await readFixture("arm/app1-scan.massif");
const { path } = scratch();

test.each(await scoreRepair(fixture("arm")))(
  "$name: repair makes the stacks possible, and most of them whole",
  ({ raw, repaired, isRecognised }) => {
    expect(isRecognised).toBe(true);
    expect(raw.possible).toBeLessThan(0.15);
    expect(repaired.possible).toBeGreaterThanOrEqual(0.98);
    expect(repaired.whole).toBeGreaterThanOrEqual(0.85);
  },
);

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

test("a frame that the scan missed shows as a gap", async () => {
  const cut = await readProfile(
    massif([{ stacks: { "0x108691: open_block (app.c:13) < 0x108709: pack_table (app.c:21)": 51 } }]),
  );
  const { profile } = analyze(cut, { stackScan: true, binaries: [binary(program("app1"))] });
  expect(stacksOf(profile, profile.snapshots[0], markedName)).toEqual({ "(gap) < open_block? < pack_table": 51 });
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
      if (symbol.endsWith("@plt")) expect(map.calleeAt(call.target)).toBe(symbol.replace("@plt", ""));
    }
  },
);
