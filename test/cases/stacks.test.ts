// Runs where the cases with known answers lie beside the checkout.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { sumOf } from "../../src/collections.ts";
import { shellQuote } from "../../src/report/valgrind-command.ts";
import { BIN, scratch } from "../support/cli.ts";
import { REPOSITORY } from "../support/profiles.ts";

const CASES = join(REPOSITORY, "../shared/cases");
const ON_ABSENT_LIBRARIES = ["glib", "sqlite", "xmlzlib"];

describe.skipIf(!existsSync(join(CASES, "score-stacks")))("the daemons with known stacks", () => {
  const { path } = scratch();
  let scores = {};
  const namesWith = (mode) => Object.keys(scores).filter((name) => mode in scores[name]);

  beforeAll(() => {
    const command = [process.execPath, BIN].map(shellQuote).join(" ");
    const options = ["--modes", "binary,debug-file,exact-binary", "--json", path("scores.json")];
    execFileSync(join(CASES, "score-stacks"), [join(CASES, "stacks"), command, ...options]);
    scores = JSON.parse(readFileSync(path("scores.json"), "utf8"));
  });

  test.each(["binary", "debug-file"])("stripped programs name exactly their growing lines from the %s", (mode) => {
    expect(namesWith("debug-file")).toHaveLength(6);
    for (const name of namesWith("debug-file")) {
      const { hits, claimed, found, wanted } = scores[name][mode];
      expect({ name, hits, found }).toEqual({ name, hits: claimed, found: wanted });
    }
  });

  test("a binary leaves exact stacks alone", () => {
    expect(namesWith("exact-binary")).toHaveLength(13);
    for (const name of namesWith("exact-binary"))
      expect({ name, ...scores[name]["exact-binary"] }).toMatchObject({ name, whole: 1, quality: "good" });
  });

  test("scans are repaired", () => {
    const daemons = namesWith("exact-binary").filter((name) => !ON_ABSENT_LIBRARIES.includes(name));
    const mean = (column) => (100 * sumOf(daemons, (name) => scores[name].binary[column])) / daemons.length;
    expect(mean("site")).toBeGreaterThanOrEqual(98);
    expect(mean("names")).toBeGreaterThanOrEqual(85);
    expect(mean("silent")).toBeLessThanOrEqual(3);
    expect(mean("badV")).toBe(0);
  });

  test.each(["virtuals", "ownlib", "strings"])("%s is recognised as a scan", (name) =>
    expect(scores[name].binary.quality).toBe("scanned"),
  );

  test.each(["glib", "xmlzlib"])("%s names both of its growing functions", (name) =>
    expect(scores[name].binary.found).toBe(2),
  );
});
