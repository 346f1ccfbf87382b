import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readProfile } from "../../../src/read/read-profile.ts";
import { msPrint } from "../../../src/render/text/ms-print.ts";
import { scratch } from "../../support/cli.ts";
import { anySnapshots, massif, realMsPrint } from "../../support/profiles.ts";

const { write } = scratch();
const side = fc.integer({ min: 4, max: 120 });

test("properties: any profile prints byte for byte as the real ms_print does", () =>
  fc.assert(
    fc.asyncProperty(
      anySnapshots,
      fc.constantFrom("i", "ms", "B"),
      fc.constantFrom(0, 1, 12.5, 50, 100),
      side,
      side,
      async (snapshots, unit, threshold, width, height) => {
        const path = write("any.massif", massif(snapshots, { unit }));
        const typedArguments = [`--threshold=${threshold}`, `--x=${width}`, `--y=${height}`, path];
        const printed = msPrint(await readProfile(readFileSync(path)), { threshold, width, height, typedArguments });
        expect([...printed].join("")).toBe(realMsPrint(...typedArguments));
      },
    ),
  ));
