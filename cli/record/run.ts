import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../src/input-error.ts";
import { asFileError } from "../file-errors.ts";
import type { ReportFlags } from "../options.ts";
import { tell } from "../output.ts";
import { Dumper } from "./dumps.ts";
import { optionValue, requireTool, startValgrind } from "./launch.ts";
import { LiveDisplay } from "./live.ts";
import { OUT_FILE, type OutFile, OutFiles } from "./out-files.ts";
import { hasEnded, RunProcesses } from "./processes.ts";
import type { DumpSeries } from "./series.ts";
import { SignalRelay } from "./signals.ts";
import { Vgdb } from "./vgdb.ts";

export interface RecordingFlags extends ReportFlags {
  readonly outputDir: string;
  /** Milliseconds between dumps. */
  readonly every?: number;
  /** Milliseconds after which the program is stopped. */
  readonly for?: number;
}

export interface Recording {
  readonly pid: number;
  readonly status: number | null;
  readonly signal: NodeJS.Signals | null;
  /** What `--for` had to send after SIGTERM. */
  readonly forcedBy?: NodeJS.Signals;
  /** When it was asked to stop, by `performance.now`. */
  readonly stoppingSince?: number;
  /** The processes that lived long enough to be seen, and their programs. */
  readonly seen: ReadonlyMap<number, string>;
  readonly outFiles: OutFiles;
  /** What Massif wrote at exit. */
  readonly files: readonly OutFile[];
  readonly dumps: ReadonlyMap<number, readonly DumpSeries[]>;
}

const POLL_MILLISECONDS = 200;
/** A daemon mostly waits, so its time is better told by the clock, and it has to answer in the little that it runs. */
const DUMP_SETTINGS = ["--time-unit=ms", "--vgdb=yes", "--vgdb-poll=1"];
/** Its pipes would only be one more way for a process to fail. */
const NO_DUMP_SETTINGS = ["--vgdb=no"];

export async function runUnderMassif(
  userOptions: readonly string[],
  command: readonly string[],
  flags: RecordingFlags,
): Promise<Recording> {
  requireTool("valgrind");
  if (flags.every) requireOwnVgdb(userOptions);
  const outFiles = new OutFiles(optionValue(userOptions, OUT_FILE), flags.outputDir);
  // An option without effect.
  const marker = `--xml-user-comment=massif-view-${randomUUID()}`;
  const processes = new RunProcesses(marker, outFiles.option);
  const vgdb = flags.every ? new Vgdb() : undefined;
  const live = new LiveDisplay(flags);
  const dumper = vgdb && new Dumper(vgdb, outFiles, (series, dump) => live.add(series, dump));
  if (flags.every) live.start(flags.every);
  const program = startValgrind({
    defaults: [...(vgdb ? DUMP_SETTINGS : NO_DUMP_SETTINGS), marker],
    userOptions: userOptions.filter((option) => !option.startsWith(OUT_FILE)),
    outFileOption: outFiles.option,
    command,
    env: vgdb?.environment ?? process.env,
    isStdoutTaken: Boolean(flags.json),
  });
  const relay = new SignalRelay(program, () => processes.list());
  try {
    await once(program, "spawn").catch((error) => Promise.reject(asFileError(error, "valgrind")));
    await supervise(processes, relay, flags, dumper, live);
  } finally {
    await dumper?.close();
    relay.close();
    live.close();
  }
  const { pid = 0, exitCode: status, signalCode: signal } = program;
  const { forcedBy, stoppingSince } = relay;
  const { seen, hasRival } = processes;
  const files = outFiles.written().filter((file) => !hasRival || file.pid === pid || seen.has(file.pid));
  const dumps = dumper?.series ?? new Map();
  return { pid, status, signal, forcedBy, stoppingSince, seen, outFiles, files, dumps };
}

function requireOwnVgdb(options: readonly string[]): void {
  requireTool("vgdb");
  if (hasEnded(process.pid))
    throw new InputError("--every finds the program's processes in Linux's /proc, which is not here");
  const clash = options.find((option) => option === "--vgdb=no" || option.startsWith("--vgdb-prefix="));
  if (clash) throw new InputError(`--every sets up vgdb itself, so it does not go with ${clash}`);
}

/** Returns when the program and everything it started under Valgrind have ended. */
async function supervise(
  processes: RunProcesses,
  relay: SignalRelay,
  flags: RecordingFlags,
  dumper: Dumper | undefined,
  live: LiveDisplay,
): Promise<void> {
  const every = flags.every ?? Infinity;
  let deadline = performance.now() + (flags.for ?? Infinity);
  let nextDump = performance.now() + every;
  let emptyLooks = 0;
  let looksSinceExit = 0;
  // One look can miss a child that was forked during it by a parent that then ended.
  while (emptyLooks < 3) {
    const running = processes.list();
    const hasExited = !relay.isProgramRunning;
    emptyLooks = hasExited && running.length === 0 && !processes.isUnsure ? emptyLooks + 1 : 0;
    if (hasExited && running.length > 0 && ++looksSinceExit === 2 && !relay.stoppingSince) {
      const pids = running.map(({ pid }) => pid).join(", ");
      tell(`Waiting for what the program left running (${pids}); Ctrl-C stops that and shows the result.`);
    }
    const now = performance.now();
    if (now >= deadline) {
      deadline = Infinity;
      relay.expire();
    } else if (now >= nextDump) {
      nextDump = now + every;
      if (!relay.stoppingSince) for (const { pid } of running) dumper?.request(pid);
    }
    relay.update(running);
    live.update(running);
    dumper?.update(running);
    await sleep(emptyLooks > 0 ? 5 : Math.min(POLL_MILLISECONDS, deadline - now, nextDump - now));
  }
}
