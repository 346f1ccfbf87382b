import fc from "fast-check";
import { expect, test } from "vitest";
import { readProfile } from "../../../src/read/read-profile.ts";
import { msPrint } from "../../../src/render/text/ms-print.ts";
import { scratch } from "../../support/cli.ts";
import { anySnapshots, massif, realMsPrint } from "../../support/profiles.ts";

const { write } = scratch();
function expectSameAsMsPrint(text, threshold, width, height) {
  const typedArguments = [`--threshold=${threshold}`, `--x=${width}`, `--y=${height}`, write("any.massif", text)];
  return readProfile(text).then((profile) => {
    expect([...msPrint(profile, { threshold, width, height, typedArguments })].join("")).toBe(
      realMsPrint(...typedArguments),
    );
  });
}

test("a peak just past the last snapshot's time is not drawn", () =>
  expectSameAsMsPrint(
    massif([{ heap: 1 }, { time: 5001, peak: true, stacks: { f: 70 } }, { time: 5000, heap: 90 }]),
    1,
    72,
    20,
  ));

const side = fc.integer({ min: 4, max: 120 });

test("properties: any profile prints byte for byte as the real ms_print does", () =>
  fc.assert(
    fc.asyncProperty(
      anySnapshots,
      fc.constantFrom("i", "ms", "B"),
      fc.constantFrom(0, 1, 12.5, 50, 100),
      side,
      side,
      (snapshots, unit, ...flags) => expectSameAsMsPrint(massif(snapshots, { unit }), ...flags),
    ),
  ));
