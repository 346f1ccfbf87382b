import { type Analysis, type AnalysisOptions, analyze } from "../src/analysis/analyze.ts";
import { InputError } from "../src/input-error.ts";
import { filterPatterns, matchingFrames } from "../src/profile/filters.ts";
import type { Profile } from "../src/profile/model.ts";
import type { AnalysisFlags } from "./options.ts";
import { tell } from "./output.ts";

async function optionsFor(profile: Profile, flags: AnalysisFlags): Promise<AnalysisOptions> {
  for (const pattern of filterPatterns(flags)) {
    if (matchingFrames(profile, [pattern]).size === 0)
      tell(`warning: ${profile.name}: no function matches "${pattern}"`);
  }
  if (!flags.binary && flags.sysroot === undefined) return flags;
  return { ...flags, binaries: (await import("./symbols/find-binaries.ts")).findBinaries(profile, flags) };
}

export async function analyzeWithFlags(profile: Profile, flags: AnalysisFlags): Promise<Analysis> {
  return analyze(profile, await optionsFor(profile, flags));
}

/** Analyses several profiles, which may be of different builds or programs: each binary must match one of them. */
export async function* analyzeEach(
  profiles: AsyncIterable<Profile> | Iterable<Profile>,
  flags: AnalysisFlags,
): AsyncGenerator<Analysis> {
  const unused = new Set(flags.binary);
  for await (const profile of profiles) {
    const analysis = await analyzeWithFlags(profile, { ...flags, sharesBinaries: true });
    for (const file of analysis.binaries.flatMap(({ files }) => files)) unused.delete(file);
    yield analysis;
  }
  for (const file of unused)
    throw new InputError("this binary does not match any of the profiles; pass the very build that was profiled", file);
}
