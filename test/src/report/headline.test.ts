import { expect, test } from "vitest";
import { readProfile } from "../../../src/read/read-profile.ts";
import { describePeak, describeSnapshot } from "../../../src/report/headline.ts";
import { massif } from "../../support/profiles.ts";

const read = (text) => readProfile(text, { name: "app.massif" });

test("time that is counted in bytes does not read as a size", async () => {
  const whole = await read(massif([{ heap: 0 }, { heap: 100_000 }]));
  const peak = { ...whole.snapshots[1], time: 100_000 };
  const profile = { ...whole, timeUnit: "B", snapshots: [peak] };
  expect(describePeak(profile).detail).toBe("after 97.7 KiB allocated and freed, snapshot 1");
  expect(describeSnapshot(profile, peak)).toBe("snapshot 1 after 97.7 KiB allocated and freed");
});
