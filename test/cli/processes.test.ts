import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { massifView, scratch } from "../support/cli.ts";
import { massif, REPOSITORY } from "../support/profiles.ts";
import { growingIn, reportsIn } from "../support/record.ts";

const { write, folder } = scratch();
const CASES = `${REPOSITORY}../shared/cases/inputs`;
const run = (...words) => massifView(words, { cwd: folder });

const steps = (count, stacksAt) => Array.from({ length: count }, (_, i) => ({ stacks: stacksAt(i + 1) }));
const BEFORE_FORK = [{ heap: 0 }, ...steps(20, (i) => ({ "load < main": i * 100_000 }))];
const afterFork = (name, stepBytes) => [
  ...BEFORE_FORK,
  ...steps(30, (i) => ({ "load < main": 2_000_000, [`${name} < main`]: i * stepBytes })),
];
const profiles = {
  "massif.out.998": massif(afterFork("accept", 90_000)),
  "massif.out.999": massif(BEFORE_FORK),
  "massif.out.1000": massif(afterFork("serve", 50_000)),
  "massif.out.1001": massif(afterFork("serve", 51_000)),
  "massif.out.1002": massif([{ heap: 0 }, ...steps(9, (i) => ({ "parse < main": i * 100 }))], { command: "sh -c a" }),
  "massif.out.1003": massif([{ heap: 0 }, { stacks: { "parse < main": 100 } }], { command: "sh -c b" }),
};
for (const [name, text] of Object.entries(profiles)) write(name, text);
// In the order of a shell's glob.
const FAMILY = Object.keys(profiles).sort();
const headingsIn = (text) => text.match(/(?<=^==> )\S+/gm);

test("one table comes first, then the details of one process of each kind that matters", () => {
  const { stdout } = run(...FAMILY);
  const lines = stdout.split("\n").map((line) => line.trim().replace(/ +/g, " "));
  expect(lines.slice(0, 7)).toEqual([
    "6 processes: 3 growing, 1 inherited, 2 small",
    "Process Program Peak Verdict Leading finding",
    expect.stringMatching(/^massif.out.998 app 4.48 MiB growing \+\S+ MiB (accept|main)/),
    "massif.out.999 app 1.91 MiB inherited adds 0 B of its own",
    expect.stringMatching(/^massif.out.1000 app 3.34 MiB growing \+1.4\d MiB serve/),
    expect.stringMatching(/^massif.out.1001 app 3.37 MiB growing \+1.4\d MiB serve/),
    expect.stringMatching(/^2 small processes sh 900 B/),
  ]);
  expect(headingsIn(stdout)).toEqual(["massif.out.998", "massif.out.1001"]);
  expect(headingsIn(run("--all", ...FAMILY).stdout)).toEqual(Object.keys(profiles));
});

test("--json is one object a line, and tells what was inherited", () => {
  const { stdout } = run("--json", ...FAMILY);
  expect(growingIn(stdout, "./app").slice(1)).toEqual([[], ["serve"], ["serve"]]);
  expect(reportsIn(stdout).map(({ inheritance }) => inheritance?.bytes)).toEqual([
    undefined,
    2e6,
    2e6,
    2e6,
    undefined,
    undefined,
  ]);
});

test("check does not fail a child for its parent's growth", () => {
  const { stdout } = run("check", "--json", "--max-growth", "100k", "massif.out.998", "massif.out.999");
  expect(reportsIn(stdout).map(({ status }) => status)).toEqual(["failed", "passed"]);
});

test("identical profiles may be a fork or two runs, and it says so", () => {
  write("twin", profiles["massif.out.999"]);
  expect(run("massif.out.999", "twin").stdout).toMatch(
    /twin .* inherited +identical to massif.out.999\n.*separate\s+run/s,
  );
});

test("runs that were written under one fixed name are never parent and child", () => {
  for (const name of ["monday", "tuesday"]) write(name, massif(BEFORE_FORK, { options: "--massif-out-file=heap" }));
  expect(run("monday", "tuesday").stdout).toMatch(/^2 processes: 2 growing\n/);
});

test("snapshots that share the millisecond of the fork are the parent's", () => {
  const burst = BEFORE_FORK.map((snapshot, i) => ({ ...snapshot, time: Math.min(i, 10) }));
  write("ms.1", massif([...burst, { time: 50, stacks: { "load < main": 2_000_000 } }], { unit: "ms" }));
  write("ms.2", massif(burst, { unit: "ms" }));
  expect(run("ms.1", "ms.2").stdout).toMatch(/ms\.2 .* inherited/);
});

test.skipIf(!existsSync(CASES))("a real preforked child has only inherited", () => {
  const { stdout } = run(`${CASES}/prefork-parent.massif`, `${CASES}/prefork-child.massif`);
  expect(stdout).toMatch(/prefork-parent\S+ .* growing .*\n +prefork-child\S+ .* inherited/);
});
