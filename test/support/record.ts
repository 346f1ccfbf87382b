import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished } from "vitest";
import { BIN, scratch } from "./cli.ts";
import { fixture } from "./profiles.ts";

export const IS_ROOT = process.geteuid() === 0;
const PATIENCE = { timeout: 90_000 };
const ENOUGH_FOR_A_VERDICT = 15;

function commandLineOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/cmdline`, "utf8");
  } catch {
    return "";
  }
}

/** Builds the test daemon, and runs `record` on it. Each run has a folder of its own, with a space in its name. */
export function recorder() {
  const { folder, path } = scratch();
  chmodSync(folder, 0o755);
  const daemon = path("daemon");
  execFileSync("gcc", ["-g", "-o", daemon, fixture("record/daemon.c")]);

  function newFolder() {
    const cwd = mkdtempSync(path("run "));
    chmodSync(cwd, 0o777);
    return cwd;
  }

  /** `wrap` turns the command line into another, such as one under `nohup`. */
  function start(words, { cwd = newFolder(), env = {}, wrap = (line) => line } = {}) {
    const [file, ...args] = wrap([process.execPath, BIN, "record", ...words]);
    // Reading the C library's inline information is half of Valgrind's start.
    const quick = { PATH: process.env.PATH, VALGRIND_OPTS: "--read-inline-info=no" };
    const child = spawn(file, args, { cwd, env: { ...quick, ...env }, detached: true });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"])
      child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    const running = () => readdirSync("/proc").filter((pid) => commandLineOf(pid).includes(`--massif-out-file=${cwd}`));
    const closed = once(child, "close");
    onTestFinished(async () => {
      for (const pid of running()) process.kill(Number(pid), "SIGKILL");
      child.kill();
      await closed;
    });
    const all = () => output.stdout + output.stderr;
    const dumpCount = () => all().split("Dumped ").length;
    const until = (cue) => expect.poll(all, PATIENCE).toMatch(cue);
    return {
      child,
      cwd,
      until,
      /** As a terminal sends it. */
      signalGroup: (signal) => process.kill(-child.pid, signal),
      /** Resolves to the daemon's pid. */
      serving: () => until(/serving as \d+\s/).then(() => Number(/serving as (\d+)/.exec(all())[1])),
      /** Waits for more dumps than there are now. */
      dumps: (count = ENOUGH_FOR_A_VERDICT) =>
        expect.poll(dumpCount, PATIENCE).toBeGreaterThanOrEqual(dumpCount() + count),
      ended: closed.then(([status]) => ({ ...output, status, cwd, files: readdirSync(cwd).sort(), left: running() })),
    };
  }

  return { daemon, path, newFolder, start, record: (words, options) => start(words, options).ended };
}

export const reportsIn = (stdout) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

/** The growing functions of each process that ran `program`. */
export const growingIn = (stdout, program) =>
  reportsIn(stdout)
    .filter(({ command }) => command.startsWith(program))
    .map(({ growth }) => growth.sites.map((site) => site.function));
