import { statSync } from "node:fs";
import { constants } from "node:os";
import { InputError } from "../../src/input-error.ts";
import type { Profile } from "../../src/profile/model.ts";
import { analyzeEach } from "../analyze.ts";
import { tell } from "../output.ts";
import type { PageFlags } from "../page.ts";
import { eachRecorded } from "../record/results.ts";
import { type Recording, type RecordingFlags, runUnderMassif } from "../record/run.ts";
import { type SummaryFlags, showSummaries } from "./summary.ts";

interface RecordFlags extends SummaryFlags, PageFlags, RecordingFlags {
  readonly open?: boolean;
  readonly exitStatus?: boolean;
}

const WRITABLE_BY_ALL = 0o002;
const MOST_NAMED = 3;

export async function record(
  valgrindOptions: readonly string[],
  command: readonly string[],
  flags: RecordFlags,
): Promise<void> {
  const run = await runUnderMassif(valgrindOptions, command, flags);
  const { status, signal, forcedBy } = run;
  if (forcedBy) tell(`warning: SIGTERM did not stop the program, so --for sent ${forcedBy}.`);
  const ending = signal ? `was ended by ${signal}` : `exited with status ${status}`;
  // As a shell reports it.
  const ownStatus = flags.exitStatus ? (signal ? 128 + constants.signals[signal] : status) : 0;
  if (run.files.length === 0 && run.dumps.size === 0) {
    const hasRun = signal !== null || status === 0;
    const advice = hasRun ? ` ${explainLoss(run, signal === "SIGKILL", flags)}` : "";
    const error = new InputError(`no profile was written; Valgrind ${ending}.${advice}`, command[0]);
    if (!ownStatus) throw error;
    tell(`massif-view: ${error.message}`);
  } else {
    tell(`${command[0]} ${ending}.`);
    warnOfLosses(run, flags);
    const analyses = analyzeEach(namingEach(eachRecorded(run)), flags);
    if (flags.open) await (await import("./open.ts")).openPage(analyses, flags);
    else await showSummaries(analyses, flags);
  }
  if (ownStatus) process.exitCode = ownStatus;
}

function warnOfLosses(run: Recording, flags: RecordFlags): void {
  const written = new Set(run.files.map(({ pid }) => pid));
  const lost = [...run.seen].filter(([pid]) => !written.has(pid) && !run.dumps.has(pid));
  if (lost.length === 0) return;
  const named = firstFew(lost.map(([pid, program]) => `${program} (pid ${pid})`));
  tell(`warning: no profile from ${named}. ${explainLoss(run, false, flags)}`);
}

function explainLoss({ outFiles: { folder } }: Recording, wasKilled: boolean, flags: RecordFlags): string {
  const mayBeLockedOut = !wasKilled && process.geteuid?.() === 0 && !(statSync(folder).mode & WRITABLE_BY_ALL);
  const causes = `SIGKILL, as from the OOM killer${mayBeLockedOut ? `, or once it has dropped root and cannot write to ${folder}` : ""}`;
  const remedy = flags.every ? "A shorter --every" : "--every 10s";
  return `Massif writes at exit, which a process cannot do after ${causes}. ${remedy} would have kept the data up to the last dump.`;
}

async function* namingEach(profiles: AsyncIterable<Profile>): AsyncGenerator<Profile> {
  const names: string[] = [];
  for await (const profile of profiles) {
    names.push(profile.name);
    yield profile;
  }
  tell(`${names.length > 1 ? "Profiles" : "Profile"} kept in ${firstFew(names)}`);
}

function firstFew(names: readonly string[]): string {
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.slice(0, MOST_NAMED).join(", ") + more;
}
