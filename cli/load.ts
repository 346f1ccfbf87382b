import type { Analysis } from "../src/analysis/analyze.ts";
import { InputError } from "../src/input-error.ts";
import { areDumpsOfOneProcess, joinProfiles } from "../src/profile/join.ts";
import type { Profile } from "../src/profile/model.ts";
import { stackNotice } from "../src/report/notices/stacks.ts";
import { analyzeEach, analyzeWithFlags } from "./analyze.ts";
import type { AnalysisFlags } from "./options.ts";
import { tell } from "./output.ts";
import { profilesAt, readFile } from "./read-file.ts";

/** Several files are several profiles, unless `--join` makes them one. Each is read only when its turn comes. */
async function* eachProfile(files: readonly string[], flags: AnalysisFlags): AsyncGenerator<Profile> {
  const dumps: Profile[] = [];
  const timelines: Profile[] = [];
  for (const file of files) {
    for await (const profile of profilesAt(file)) {
      if (flags.join) dumps.push(profile);
      else {
        timelines.push(withoutStacks(profile));
        yield profile;
      }
    }
  }
  if (areDumpsOfOneProcess(timelines))
    tell("hint: these look like dumps of one process; add --join to see them as one run");
  if (dumps.length === 0) return;
  const joined = joinProfiles(dumps);
  for (const { code, message, line } of joined.warnings)
    if (code === "mixed" && line === undefined) tell(`warning: ${message}`);
  yield joined;
}

/** What tells dumps from runs, and is small enough to keep of every profile. */
function withoutStacks(profile: Profile): Profile {
  const none = new Int32Array();
  const snapshots = profile.snapshots.map((snapshot) => ({ ...snapshot, tree: null }));
  return { ...profile, snapshots, frames: [], calls: { parent: none, frame: none } };
}

export async function* eachAnalysis(files: readonly string[], flags: AnalysisFlags): AsyncGenerator<Analysis> {
  const profiles = eachProfile(files, flags);
  if (files.length > 1 && !flags.join) return yield* analyzeEach(profiles, flags);
  // One argument can be an archive or a folder, and only its second profile shows that.
  const first: Profile = (await profiles.next()).value;
  const { value: second } = await profiles.next();
  if (second) yield* analyzeEach(startingWith([first, second], profiles), flags);
  else yield analyzeWithFlags(first, flags);
}

async function* startingWith(taken: Profile[], rest: AsyncIterable<Profile>): AsyncGenerator<Profile> {
  yield* taken.splice(0);
  yield* rest;
}

export async function onlyAnalysis(files: readonly string[], flags: AnalysisFlags): Promise<Analysis> {
  if (files.length > 1 && !flags.join)
    throw new InputError("this command takes one profile; add --join if the files are dumps of one process");
  return flags.join
    ? (await eachAnalysis(files, flags).next()).value
    : analyzeWithFlags(await readFile(files[0]), flags);
}

/** For the commands whose output has no room for the diagnosis. */
export function warnOfStacks(analysis: Analysis): void {
  const notice = stackNotice(analysis);
  if (!notice) return;
  tell(`warning: ${analysis.profile.name}: ${notice.title}.`);
  for (const text of notice.paragraphs) tell(`  ${text}`);
  if (notice.command) tell(`    ${notice.command}`);
}
