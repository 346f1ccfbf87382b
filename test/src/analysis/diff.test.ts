import { expect, test } from "vitest";
import { diffProfiles, readProfile } from "../../../src/index.ts";
import { massif, readFixture, run } from "../../support/profiles.ts";

const profileOf = (stacks) => readProfile(massif([{ stacks }]));
const changes = ({ sites }) => sites.map((site) => [site.function, site.deltaBytes]);

test("frames match across builds in which addresses and lines moved", async () => {
  const before = await profileOf({
    "0x1100: load (a.c:10) < 0x1200: main (a.c:50)": 500,
    "0x1300: same (a.c:20)": 70,
    "0x1400: gone (a.c:30)": 40,
  });
  const after = await profileOf({ "0x2100: load (a.c:14) < 0x2200: main (a.c:61)": 800, "0x2300: same (b.c:3)": 70 });
  const report = diffProfiles(before, after);
  expect(changes(report)).toEqual([
    ["load", 300],
    ["gone", -40],
  ]);
  expect(report.paths[0]).toMatchObject({ stack: ["load", "main"], beforeBytes: 500, afterBytes: 800 });
  expect([report.deltaBytes, report.warnings]).toEqual([260, []]);
});

test("an address whose library was unloaded in one run is no change", async () => {
  expect(
    changes(
      diffProfiles(
        await profileOf({ "0x48FA7B9: ??? (in /lib/libx.so.6)": 70 }),
        await profileOf({ "0x48FA7B9: ???": 70 }),
      ),
    ),
  ).toEqual([]);
});

test("runs that measure different things get a warning", async () => {
  const { warnings } = diffProfiles(await readFixture("sensord.massif"), await readFixture("sensord-pages.massif"));
  expect(warnings[0].message).toContain("heap against mapped pages");
});

test("two runs with one peak differ in what grows", async () => {
  const runOf = (sizeAt) =>
    readProfile(run({ "compile < main": (_, i) => (i === 0 ? 900_000 : 0), "trim_prefix < main": sizeAt }));
  const report = diffProfiles(await runOf((t) => 1000 + 200_000 * t), await runOf(() => 1000));
  expect(report.growth).toMatchObject([{ function: "trim_prefix", growsIn: "before" }]);
});

test("a fall that the threshold could explain is marked, and ranked after real changes", async () => {
  const hidden = "in 3 places, all below massif's threshold (1.00%)";
  const report = diffProfiles(
    await profileOf({ "reply < main": 9000, "orders < main": 500_000, [hidden]: 100 }),
    await profileOf({ "orders < main": 502_000, "tiles < main": 900_000, [hidden]: 9100 }),
  );
  const named = report.sites.filter((site) => site.file !== null);
  expect(named.map((site) => [site.function, site.withinThreshold])).toEqual([
    ["tiles", false],
    ["orders", false],
    ["reply", true],
  ]);
});
