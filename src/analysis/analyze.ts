import { asRecorded, dropStaleFrames, markIfScanned } from "../arm/mark-scan.ts";
import type { Binary } from "../binary/binary.ts";
import { loadBinaries } from "../binary/load-address.ts";
import { type BinaryUse, FrameNamer } from "../binary/name-frames.ts";
import { applyFilters, type Filters } from "../profile/filters.ts";
import { framesOf, type Profile } from "../profile/model.ts";
import { nameByContext } from "./context-names.ts";
import { findSites, type SiteOptions, type SiteTable } from "./sites/sites.ts";
import { gradeStacks, isCutShort, isShallowStack, type StackGrade } from "./stack-quality.ts";

export interface AnalysisOptions extends Filters {
  /** Treat the profile as an ARM stack scan even if its data does not show it. */
  readonly stackScan?: boolean;
  /** Leave the stale frames of a scan in. */
  readonly rawStacks?: boolean;
  readonly binaries?: readonly Binary[];
}

/** A profile made ready to show. */
export interface Analysis {
  /** As read, but named, and with the frames of a scan marked. Analysing this again gives the same result. */
  readonly source: Profile;
  /** Repaired and filtered. */
  readonly profile: Profile;
  readonly stacks: StackGrade;
  readonly binaries: readonly BinaryUse[];
  readonly rawStacks: boolean;
  readonly table: SiteTable;
}

export function analyze(read: Profile, options: AnalysisOptions = {}): Analysis {
  const loaded = loadBinaries(read, options.binaries ?? []);
  const namer = new FrameNamer(loaded);
  const { profile, uses } = namer.name(markIfScanned(read, loaded, namer, options.stackScan ?? false));
  const source = nameByContext(profile);
  return reanalyze({ source, stacks: gradeStacks(source), binaries: uses }, options);
}

/** Applies other filters, without diagnosing and repairing the stacks again. */
export function reanalyze(
  { source, stacks, binaries }: Pick<Analysis, "source" | "stacks" | "binaries">,
  options: Filters & Pick<AnalysisOptions, "rawStacks">,
): Analysis {
  const rawStacks = Boolean(source.scan && options.rawStacks);
  const profile = applyFilters(source.scan ? (rawStacks ? asRecorded : dropStaleFrames)(source) : source, options);
  return { source, profile, stacks, binaries, rawStacks, table: findSites(profile, siteOptionsFor(profile, stacks)) };
}

/** The one frame of a shallow stack is as likely a wrapper as a cause, so it is not blamed. */
export function siteOptionsFor(profile: Profile, grade: StackGrade): SiteOptions {
  return isCutShort(grade) ? { isUseless: (stack) => isShallowStack(framesOf(profile, stack)) } : {};
}
