import { type Analysis, type AnalysisOptions, analyze } from "../src/analysis/analyze.ts";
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
