import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { massifView } from "../support/cli.ts";
import { REPOSITORY } from "../support/profiles.ts";

const FOLDER = join(REPOSITORY, "../shared/cases/inputs");
const cases = existsSync(FOLDER) ? JSON.parse(readFileSync(join(FOLDER, "cases.json"), "utf8")) : [];

/** The cases' patterns are Python's, which puts its flags in front. */
function patternOf(source) {
  const [, flags = "", rest] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(source);
  return new RegExp(rest, flags);
}

test.skipIf(cases.length === 0)("the shared inputs are there", () => expect(cases.length).toBeGreaterThan(30));

test.each(cases)("$kind: $file", ({ args, expect: { exit, says, never } }) => {
  const { status, stdout, stderr } = massifView(args, { cwd: FOLDER });
  expect(exit).toContain(status);
  for (const pattern of says) expect(stdout + stderr).toMatch(patternOf(pattern));
  for (const pattern of never) expect(stdout).not.toMatch(patternOf(pattern));
});
