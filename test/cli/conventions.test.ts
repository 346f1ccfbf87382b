import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { BIN, massifView, scratch } from "../support/cli.ts";
import { fixture } from "../support/profiles.ts";

const SENSORD = fixture("sensord.massif");
const { write } = scratch();

test.each([[["--help"]], [["record", "--help"]], [["--version"]], [[SENSORD]], [["print", SENSORD]]])(
  "%j ends quietly when nobody reads on",
  async (words) => {
    const child = spawn(process.execPath, [BIN, ...words]);
    child.stdout.destroy();
    expect(await Promise.all([text(child.stderr), once(child, "close")])).toEqual(["", [0, null]]);
  },
);

test("a usage error keeps its exit code when nobody reads it", async () => {
  const child = spawn(process.execPath, [BIN, "tree"]);
  child.stderr.destroy();
  expect(await once(child, "close")).toEqual([2, null]);
});

test.each([
  ["/dev/stdout", ">>"],
  ["/dev/stderr", "2>>"],
  ["/dev/fd/3", "3>>"],
])("-o %s %s log appends to the log", (output, redirection) => {
  const log = write("log", "earlier\n");
  const words = ["export", "--format", "folded", SENSORD];
  spawnSync("sh", ["-c", `"$@" -o ${output} ${redirection} "$0"`, log, process.execPath, BIN, ...words]);
  expect(readFileSync(log, "utf8")).toBe(`earlier\n${massifView(words).stdout}`);
});

test.each([
  [{}, true],
  [{ FORCE_COLOR: "0" }, false],
  [{ FORCE_COLOR: "false" }, false],
  [{ NO_COLOR: "1" }, false],
])("on a terminal with %j, colour is %s", (variables, isOn) => {
  const env = { PATH: process.env.PATH, TERM: "xterm-256color", NODE: process.execPath, BIN, SENSORD, ...variables };
  const { stdout } = spawnSync("script", ["-qec", '"$NODE" "$BIN" "$SENSORD"', "/dev/null"], { env, encoding: "utf8" });
  expect([stdout.includes("Peak"), /\p{Cc}\[\d+m/u.test(stdout)]).toEqual([true, isOn]);
});

test("FORCE_COLOR=1 colours a pipe", () => {
  expect(massifView([SENSORD], { env: { FORCE_COLOR: "1" } }).stdout).toMatch(/\p{Cc}\[\d+m/u);
});

test.each([
  ["tree", "<file>"],
  ["export", "<file>"],
  ["print", "<file>"],
  ["growth", "<files...>"],
  ["diff", "<before> [after]"],
  ["record", "[valgrind options] [--] <program> [args...]"],
])("the help of %s names its arguments %s", (command, names) => {
  expect(massifView([command, "--help"]).stdout).toContain(`Usage: massif-view ${command} [options] ${names}\n`);
});
