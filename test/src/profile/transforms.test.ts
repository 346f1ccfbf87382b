import { expect, test } from "vitest";
import { applyFilters } from "../../../src/profile/filters.ts";
import { functionName } from "../../../src/profile/frames.ts";
import { joinProfiles } from "../../../src/profile/join.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { massif, readFixture, stacksOf } from "../../support/profiles.ts";

const profile = await readProfile(
  massif([{ stacks: { "get < pool < load < main": 100, "get < parse < main": 20, pool: 3 } }]),
);

test.each([
  [{ allocFn: ["po?l"] }, { "load < main": 100, "get < parse < main": 20, pool: 3 }],
  [{ allocFn: ["get", "load"] }, { main: 100, "parse < main": 20, pool: 3 }],
  [{ ignoreFn: ["lo*"] }, { "(filtered out)": 100, "get < parse < main": 20, pool: 3 }],
  [{ focus: ["parse"] }, { "(filtered out)": 103, "get < parse < main": 20 }],
  [
    { focus: ["get"], allocFn: ["get"], ignoreFn: ["parse"] },
    { "pool < load < main": 100, "(filtered out)": 23 },
  ],
])("%j", (filters, expected) => {
  const filtered = applyFilters(profile, filters);
  expect(stacksOf(filtered, filtered.snapshots[0], functionName)).toEqual(expected);
});

test("dumps are joined by their own times, in whatever order they are given", async () => {
  const dumps = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => readFixture(`vgdb/dump.${n}`)));
  const joined = joinProfiles(dumps.toReversed());
  expect(joined.snapshots.map((snapshot) => stacksOf(joined, snapshot))).toEqual(
    dumps.map((dump) => stacksOf(dump, dump.snapshots[0])),
  );
});

test("profiles that measure different things are not joined", async () => {
  const profiles = await Promise.all(["sensord.massif", "sensord-pages.massif"].map(readFixture));
  expect(() => joinProfiles(profiles)).toThrow("sensord-pages.massif: cannot be joined");
});
