import { type ChildProcess, spawn } from "node:child_process";
import { accessSync, constants, copyFileSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../src/input-error.ts";
import { asFileError, errorCode } from "../file-errors.ts";
import { STDERR, tell } from "../output.ts";
import { VgdbPipes } from "./vgdb.ts";

export interface RecordingFlags {
  readonly outputDir: string;
  /** Milliseconds between dumps. */
  readonly every?: number;
  /** Milliseconds after which the program is stopped. */
  readonly for?: number;
  readonly json?: boolean;
}

export interface RecordedProcess {
  /** Its dumps, then the profile that Massif wrote at exit. */
  readonly files: readonly string[];
  readonly joinedPath: string;
}

export interface Recording {
  /** Such as "exited with status 0". */
  readonly ending: string;
  readonly processes: readonly RecordedProcess[];
}

/** A tree in every snapshot, with small sites showing early. Options given later win. */
const GROWTH_SETTINGS = ["--tool=massif", "-q", "--detailed-freq=1", "--threshold=0.1", "--trace-children=yes"];
const OUT_FILE = "--massif-out-file=";
const POLL_MILLISECONDS = 50;
const NOT_INSTALLED =
  "Valgrind is not installed, or not on the PATH. Install it with: sudo apt install valgrind (Debian, Ubuntu), sudo dnf install valgrind (Fedora) or sudo pacman -S valgrind (Arch)";

export async function runUnderMassif(
  valgrindOptions: readonly string[],
  command: readonly string[],
  flags: RecordingFlags,
): Promise<Recording> {
  const pattern = outputPattern(valgrindOptions, flags.outputDir);
  const startedAt = Date.now();
  const pipes = new VgdbPipes();
  try {
    // A daemon mostly waits, so its time is better told by the clock than by instructions.
    const clock = flags.every ? ["--time-unit=ms"] : [];
    const words = [...GROWTH_SETTINGS, ...clock, pipes.option, ...valgrindOptions, OUT_FILE + pattern, ...command];
    const child = spawn("valgrind", words, { stdio: ["inherit", flags.json ? STDERR : "inherit", "inherit"] });
    const dumps = new Map<number, string[]>();
    const ending = await supervise(child, pipes, flags, (pid) => takeDump(pipes, pid, pattern, dumps));
    return { ending, processes: collectFiles(pattern, startedAt, child.pid ?? 0, dumps) };
  } finally {
    pipes.remove();
  }
}

/** Absolute, because the program may change its folder. `%p` is each process's id. */
function outputPattern(valgrindOptions: readonly string[], outputDir: string): string {
  const given = valgrindOptions.findLast((option) => option.startsWith(OUT_FILE))?.slice(OUT_FILE.length);
  const folder = resolve(outputDir, dirname(given ?? "."));
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw asFileError(error, folder, "cannot write: ");
  }
  return join(folder.replaceAll("%", "%%"), basename(given ?? `massif.out.${process.pid}.%p`));
}

function pathFor(pattern: string, pid: number): string {
  return relative(
    ".",
    pattern.replace(/%[%p]/g, (code) => (code === "%p" ? String(pid) : "%")),
  );
}

/** Waits for the program and all its children, passing signals on, so that Massif gets to write its files. */
async function supervise(
  child: ChildProcess,
  pipes: VgdbPipes,
  flags: RecordingFlags,
  dump: (pid: number) => Promise<void>,
): Promise<string> {
  let ending: string | undefined;
  let failure: unknown;
  child.on("error", (error) => {
    failure = errorCode(error) === "ENOENT" ? new InputError(NOT_INSTALLED) : asFileError(error, "valgrind");
  });
  child.on("exit", (status, signal) => {
    ending = signal ? `was ended by ${signal}` : `exited with status ${status}`;
  });
  const signalAll = (signal: NodeJS.Signals): void => {
    for (const pid of new Set([...(ending || !child.pid ? [] : [child.pid]), ...pipes.livePids()])) {
      try {
        process.kill(pid, signal);
      } catch {
        // It ended in the meantime.
      }
    }
  };
  let isStopping = false;
  const onSignal = (signal: NodeJS.Signals): void => {
    isStopping = true;
    // A terminal's Ctrl-C has reached the program already; give it time before repeating it.
    setTimeout(() => signalAll(signal), signal === "SIGINT" && !ending ? 2000 : 0).unref();
  };
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, onSignal);
  const deadline = flags.for === undefined ? undefined : setTimeout(onSignal, flags.for, "SIGTERM");
  let nextDump = Date.now() + (flags.every ?? Infinity);
  let isWaitingForChildren = false;
  try {
    while (!ending || pipes.livePids().length > 0) {
      if (failure) throw failure;
      if (ending && !isStopping && !isWaitingForChildren) {
        isWaitingForChildren = true;
        tell("Waiting for the program's children; Ctrl-C stops them and shows their profiles.");
      }
      if (Date.now() >= nextDump && !isStopping) {
        for (const pid of pipes.livePids()) await dump(pid);
        nextDump = Date.now() + (flags.every ?? Infinity);
      }
      await sleep(POLL_MILLISECONDS);
    }
    return ending;
  } finally {
    clearTimeout(deadline);
    for (const signal of signals) process.off(signal, onSignal);
  }
}

async function takeDump(pipes: VgdbPipes, pid: number, pattern: string, dumps: Map<number, string[]>): Promise<void> {
  const earlier = dumps.get(pid) ?? [];
  const path = `${pathFor(pattern, pid)}.dump.${String(earlier.length + 1).padStart(4, "0")}`;
  const failure = await pipes.dump(pid, pipes.scratchPath);
  if (statSync(pipes.scratchPath, { throwIfNoEntry: false })?.size && !failure) {
    copyFileSync(pipes.scratchPath, path);
    dumps.set(pid, [...earlier, path]);
    tell(earlier.length === 0 ? `Dumped ${path}; Ctrl-C stops the program and shows the result.` : `Dumped ${path}`);
  } else if (pipes.livePids().includes(pid)) {
    tell(`warning: vgdb could not dump process ${pid}: ${failure ?? "it wrote nothing"}`);
  }
  rmSync(pipes.scratchPath, { force: true });
}

/** The program's own process comes first. */
function collectFiles(
  pattern: string,
  startedAt: number,
  mainPid: number,
  dumps: ReadonlyMap<number, string[]>,
): RecordedProcess[] {
  const numbersInNames = readdirSync(dirname(pathFor(pattern, mainPid))).flatMap((name) => name.match(/\d+/g) ?? []);
  const pids = new Set([
    mainPid,
    ...dumps.keys(),
    ...(pattern.includes("%p") ? numbersInNames.map(Number).sort((a, b) => a - b) : []),
  ]);
  return [...pids].flatMap((pid) => {
    const path = pathFor(pattern, pid);
    const stats = statSync(path, { throwIfNoEntry: false });
    // File times are coarser than the clock.
    const isFresh = stats !== undefined && stats.size > 0 && stats.mtimeMs >= startedAt - 2000;
    const files = [...(dumps.get(pid) ?? []), ...(isFresh ? [path] : [])];
    return files.length > 0 ? [{ files, joinedPath: `${path}.joined` }] : [];
  });
}
