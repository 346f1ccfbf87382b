import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { BIN, massifView, scratch } from "../support/cli.ts";
import { fixture } from "../support/profiles.ts";

const { path } = scratch();
const LEAKY = path("leaky");
execFileSync("gcc", ["-g", "-o", LEAKY, fixture("programs/leaky.c")]);

const growingIn = (stdout) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line).growth.sites.map((site) => site.function));

function record(words, env = {}) {
  const cwd = mkdtempSync(path("run "));
  return { ...massifView(["record", ...words], { cwd, env }), cwd, files: readdirSync(cwd) };
}

/** Presses Ctrl-C, as a terminal does for the whole process group, once standard error shows `cue`. */
async function recordUntil(cue, words) {
  const cwd = mkdtempSync(path("run "));
  const child = spawn(process.execPath, [BIN, "record", "--json", ...words], { cwd, detached: true });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (chunk) => (output[name] += chunk));
  const closed = once(child, "close");
  try {
    await expect.poll(() => output.stderr, { timeout: 90_000 }).toContain(cue);
  } finally {
    process.kill(-child.pid, "SIGINT");
  }
  await closed;
  return { ...output, files: readdirSync(cwd) };
}

test("ends with the summary, keeps the profile, and reports the exit status; no shell sees the arguments", () => {
  const { stdout, stderr, files } = record(["--", LEAKY, "exit", "$HOME; --json"]);
  expect(stdout).toMatch(/1 site grows, .*: remember/);
  expect(stderr).toContain("argument: $HOME; --json\n");
  expect(stderr).toContain("exited with status 7");
  expect(files).toEqual([expect.stringMatching(/^massif\.out\./)]);
});

test("passes Massif's options through", () => {
  const { stdout, files } = record(["--time-unit=B", "--json", "--massif-out-file=mine", "--", LEAKY, "exit"]);
  expect([JSON.parse(stdout).timeUnit, files]).toEqual(["B", ["mine"]]);
});

test("follows a forked child", () =>
  expect(growingIn(record(["--json", "--", LEAKY, "fork"]).stdout)).toEqual([["remember"], ["remember_in_child"]]));

test("keeps the profile of a crash", () => {
  const { stdout, stderr } = record(["--json", "--", LEAKY, "crash"]);
  expect(stderr).toContain("ended by SIGABRT");
  expect(growingIn(stdout)).toEqual([["remember"]]);
});

test("keeps the profile after Ctrl-C", async () => {
  const { stdout, stderr, files } = await recordUntil("running", ["--", LEAKY, "daemon"]);
  expect(stderr).toContain("ended by SIGINT");
  expect([growingIn(stdout), files.length]).toEqual([[["remember"]], 1]);
});

test("--every joins vgdb dumps of a daemon", async () => {
  const { stdout, files } = await recordUntil(".dump.0004", ["--every", "200ms", "--", LEAKY, "daemon"]);
  expect(files.filter((name) => name.includes(".dump.")).length).toBeGreaterThanOrEqual(4);
  expect(JSON.parse(stdout).file).toMatch(/\.joined$/);
  expect(growingIn(stdout)).toEqual([["remember"]]);
});

test("--open ends with the page", () => {
  const { stdout } = record(["--open", "--", LEAKY, "exit"], { TMPDIR: path("") });
  expect(readFileSync(stdout.trim(), "utf8")).toContain('"name":"massif.out.');
});

test("without Valgrind it says how to install it", () => {
  expect(record(["--", LEAKY, "exit"], { PATH: path("nowhere") })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("apt install valgrind"),
  });
});

test("a program that does not exist is an error", () => {
  expect(record(["--", "./absent"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no profile was written"),
  });
});
