import type { Analysis } from "../../src/analysis/analyze.ts";
import { InputError } from "../../src/input-error.ts";
import { joinProfiles } from "../../src/profile/join.ts";
import type { Profile } from "../../src/profile/model.ts";
import { massifText } from "../../src/render/export/massif.ts";
import { analyzeWithFlags } from "../analyze.ts";
import type { ReportFlags } from "../options.ts";
import { save, tell } from "../output.ts";
import type { PageFlags } from "../page.ts";
import { readFile } from "../read-file.ts";
import { type RecordedProcess, type RecordingFlags, runUnderMassif } from "../record/run.ts";
import { showSummaries } from "./summary.ts";

interface RecordFlags extends ReportFlags, PageFlags, RecordingFlags {
  readonly open?: boolean;
}

export async function record(
  valgrindOptions: readonly string[],
  command: readonly string[],
  flags: RecordFlags,
): Promise<void> {
  const { ending, processes } = await runUnderMassif(valgrindOptions, command, flags);
  if (processes.length === 0) throw new InputError(`no profile was written; Valgrind ${ending}`, command[0]);
  tell(`${command[0]} ${ending}.`);
  const analyses = analyzeEach(processes, flags);
  if (flags.open) await (await import("./open.ts")).openPage(analyses, flags);
  else await showSummaries(analyses, { ...flags, join: false });
}

async function* analyzeEach(processes: readonly RecordedProcess[], flags: RecordFlags): AsyncGenerator<Analysis> {
  for (const recorded of processes) {
    const profile = await readProcess(recorded);
    tell(`Profile kept in ${profile.name}`);
    yield analyzeWithFlags(profile, flags);
  }
}

async function readProcess({ files, joinedPath }: RecordedProcess): Promise<Profile> {
  const profiles: Profile[] = [];
  for (const file of files) profiles.push(await readFile(file));
  if (profiles.length === 1) return profiles[0];
  const joined = { ...joinProfiles(profiles), name: joinedPath };
  save(joinedPath, massifText(joined));
  return joined;
}
