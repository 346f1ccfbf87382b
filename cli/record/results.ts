import { renameSync } from "node:fs";
import { groupBy, largest } from "../../src/collections.ts";
import { joinProfiles } from "../../src/profile/join.ts";
import { type Profile, totalBytes } from "../../src/profile/model.ts";
import { massifText } from "../../src/render/export/massif.ts";
import { asFileError } from "../file-errors.ts";
import { save } from "../output.ts";
import { readFile } from "../read-file.ts";
import { retire } from "./dumps.ts";
import type { Recording } from "./run.ts";
import type { DumpSeries } from "./series.ts";

/** What one process left behind. */
interface Remains {
  /** Of the profile at exit, whether or not it was written. */
  path: string;
  readonly hasExitProfile: boolean;
  /** One for each program that it ran and that was dumped. */
  readonly programs: readonly DumpSeries[];
}

/** One profile for each program that each process ran, parents first. Dumps are joined and saved on the way. */
export async function* eachRecorded(run: Recording): AsyncGenerator<Profile> {
  const all = remainsOf(run);
  for (const [name, rivals] of groupBy(all, ({ path }) => run.outFiles.wantedName(path))) await giveName(name, rivals);
  for (const { path, hasExitProfile, programs } of all) {
    for (const series of programs.slice(0, -1)) yield await joined(series);
    const last = programs.at(-1);
    const atExit = hasExitProfile ? await readFile(path) : undefined;
    if (last && atExit && !last.isContinuedBy(atExit)) {
      retire(programs);
      yield await joined(last);
      yield atExit;
    } else if (last) yield await joined(last, atExit && last.withoutShutdown(atExit, run.stoppingSince));
    else if (atExit) yield atExit;
  }
}

function remainsOf({ pid: first, files, dumps, outFiles }: Recording): Remains[] {
  const filesByPid = groupBy(files, ({ pid }) => pid);
  // Pids rise from the program's, and then start again at the bottom.
  const pids = [...new Set([...filesByPid.keys(), ...dumps.keys()])].sort(
    (a, b) => Number(a < first) - Number(b < first) || a - b,
  );
  return pids.flatMap((pid): Remains[] => {
    const programs = dumps.get(pid) ?? [];
    const own = filesByPid.get(pid);
    if (!own) return [{ path: outFiles.pathFor(pid), hasExitProfile: false, programs }];
    return own.map(({ path }, i) => ({ path, hasExitProfile: true, programs: i === 0 ? programs : [] }));
  });
}

/** A fixed name goes to the process with the largest heap, so that a wrapper or a parent cannot hide the daemon. */
async function giveName(name: string, rivals: readonly Remains[]): Promise<void> {
  const peaks: number[] = [];
  for (const rival of rivals) peaks.push(rivals.length > 1 ? await peakOf(rival) : 0);
  const winner = rivals[peaks.indexOf(largest(peaks))];
  try {
    if (winner.hasExitProfile) renameSync(winner.path, name);
    winner.programs.at(-1)?.rename(name);
  } catch (error) {
    throw asFileError(error, name, `cannot rename ${winner.path} to this: `);
  }
  winner.path = name;
}

async function peakOf({ path, hasExitProfile, programs }: Remains): Promise<number> {
  return hasExitProfile ? largest((await readFile(path)).snapshots.map(totalBytes)) : (programs.at(-1)?.peakBytes ?? 0);
}

async function joined({ paths, stem }: DumpSeries, atExit?: Profile): Promise<Profile> {
  const dumps: Profile[] = [];
  for (const path of paths) dumps.push(await readFile(path));
  // Those before the first allocation show only how long Valgrind takes to start.
  const start = dumps.findIndex(({ snapshots }) => totalBytes(snapshots[0]) > 0);
  const parts = start < 0 ? dumps.slice(0, atExit ? 0 : 1) : dumps.slice(start);
  const name = `${atExit?.name ?? stem}.joined`;
  const profile = { ...joinProfiles(atExit ? [...parts, atExit] : parts), name };
  save(name, massifText(profile));
  return profile;
}
