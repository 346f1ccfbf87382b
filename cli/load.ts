import type { Analysis } from "../src/analysis/analyze.ts";
import { InputError } from "../src/input-error.ts";
import { joinProfiles } from "../src/profile/join.ts";
import type { Profile } from "../src/profile/model.ts";
import { stackNotice } from "../src/report/notices/stacks.ts";
import { analyzeWithFlags } from "./analyze.ts";
import type { AnalysisFlags } from "./options.ts";
import { tell } from "./output.ts";
import { readFile } from "./read-file.ts";

/** Several files are several profiles, unless `--join` makes them one. Each is read only when its turn comes. */
async function* eachProfile(files: readonly string[], flags: AnalysisFlags): AsyncGenerator<Profile> {
  const dumps: Profile[] = [];
  for (const file of files) {
    const profile = await readFile(file);
    if (flags.join) dumps.push(profile);
    else yield profile;
  }
  if (dumps.length === 0) return;
  const joined = joinProfiles(dumps);
  for (const { code, message, line } of joined.warnings)
    if (code === "mixed" && line === undefined) tell(`warning: ${message}`);
  yield joined;
}

export async function* eachAnalysis(files: readonly string[], flags: AnalysisFlags): AsyncGenerator<Analysis> {
  for await (const profile of eachProfile(files, flags)) yield analyzeWithFlags(profile, flags);
}

export async function onlyAnalysis(files: readonly string[], flags: AnalysisFlags): Promise<Analysis> {
  if (files.length > 1 && !flags.join)
    throw new InputError("this command takes one profile; add --join if the files are dumps of one process");
  return (await eachAnalysis(files, flags).next()).value;
}

/** For the commands whose output has no room for the diagnosis. */
export function warnOfStacks(analysis: Analysis): void {
  const notice = stackNotice(analysis);
  if (!notice) return;
  tell(`warning: ${analysis.profile.name}: ${notice.title}.`);
  for (const text of notice.paragraphs) tell(`  ${text}`);
  if (notice.command) tell(`    ${notice.command}`);
}
