/** The public API. Everything exported here keeps working in later releases. */
import { analyze } from "./analysis/analyze.ts";
import { diffRuns } from "./analysis/diff.ts";
import { judgeGrowth, judgeGrowthIfTimeline } from "./analysis/growth/growth.ts";
import type { TimeRange } from "./analysis/growth/run-window.ts";
import { readElf } from "./binary/elf.ts";

import type { Filters } from "./profile/filters.ts";
import { joinProfiles as join } from "./profile/join.ts";
import type { Profile as Model } from "./profile/model.ts";
import {
  type ProfileSource,
  type ReadOptions,
  readProfile as read,
  readProfiles as readAll,
} from "./read/read-profile.ts";
import { type DiffReport, diffReport } from "./report/json/diff.ts";
import { type GrowthReport, growthReport } from "./report/json/growth.ts";
import { type SummaryReport, summaryReport } from "./report/json/summary.ts";

export { InputError } from "./input-error.ts";
export type { DiffReport, GrowthReport, ProfileSource, ReadOptions, SummaryReport };

/** A profile that has been read. Its other fields are internal; `summarize` gives the snapshots. */
export type Profile = Pick<Model, "name" | "command" | "timeUnit" | "warnings">;

/** The command line's options for every analysis. */
export interface Options extends Filters {
  readonly fullNames?: boolean;
  readonly stackScan?: boolean;
  readonly rawStacks?: boolean;
  /** ELF files, to name frames from their symbol tables and to check an ARM stack scan against. */
  readonly binaries?: readonly { readonly name: string; readonly bytes: Uint8Array }[];
}

function analyzeWith(profile: Profile, options: Options): ReturnType<typeof analyze> {
  const binaries = options.binaries?.map(({ name, bytes }) => ({ elf: readElf(bytes, name) }));
  return analyze(profile as Model, { ...options, binaries });
}

/** Reads any supported format from its content. Throws `InputError` when nothing is readable. */
export function readProfile(source: ProfileSource, options?: ReadOptions): Promise<Profile> {
  return read(source, options);
}

/** Every profile in one input, such as an archive or a paste of several runs. */
export function readProfiles(source: ProfileSource, options?: ReadOptions): Promise<Profile[]> {
  return readAll(source, options);
}

/** Makes one timeline of several `vgdb` dumps. */
export function joinProfiles(profiles: readonly Profile[]): Profile {
  return join(profiles as Model[]);
}

/** What `summary --json` prints. */
export function summarize(profile: Profile, options: Options = {}): SummaryReport {
  const analysis = analyzeWith(profile, options);
  return summaryReport(analysis, judgeGrowthIfTimeline(analysis.profile, analysis.table), options.fullNames ?? false);
}

/** What `growth --json` prints. `from` and `to` are in the profile's time unit. */
export function findGrowth(profile: Profile, options: Options & TimeRange = {}): GrowthReport {
  const analysis = analyzeWith(profile, options);

  return growthReport(analysis, judgeGrowth(analysis.profile, analysis.table, options), options.fullNames ?? false);
}

/** What `diff --json` prints for two runs, each at its largest snapshot with a tree. */
export function diffProfiles(before: Profile, after: Profile, options: Options = {}): DiffReport {
  return diffReport(diffRuns(analyzeWith(before, options), analyzeWith(after, options)), options.fullNames ?? false);
}
