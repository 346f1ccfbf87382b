import { dropGaps, dropStaleFrames, markScan } from "../arm/mark-scan.ts";
import { findScanEvidence } from "../arm/scan-evidence.ts";
import type { Binary } from "../binary/binary.ts";
import { type LoadedBinary, loadBinaries } from "../binary/load-address.ts";
import { type BinaryUse, FrameNamer } from "../binary/name-frames.ts";
import { measuredBy } from "../profile/facts.ts";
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
  /** As read, but named from the binaries and with the frames of a scan marked. Analysing this again gives the same result. */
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
  const { profile, uses } = new FrameNamer(loaded).name(markIfScanned(read, options, loaded));
  const source = nameByContext(profile);
  return reanalyze({ source, stacks: gradeStacks(source), binaries: uses }, options);
}

/** Applies other filters, without diagnosing and repairing the stacks again. */
export function reanalyze(
  { source, stacks, binaries = [] }: Pick<Analysis, "source" | "stacks"> & Partial<Pick<Analysis, "binaries">>,
  options: Filters & Pick<AnalysisOptions, "rawStacks">,
): Analysis {
  const rawStacks = Boolean(source.scan && options.rawStacks);
  const profile = applyFilters(source.scan ? (rawStacks ? dropGaps : dropStaleFrames)(source) : source, options);
  return { source, profile, stacks, binaries, rawStacks, table: findSites(profile, siteOptionsFor(profile, stacks)) };
}

/** The one frame of a shallow stack is as likely a wrapper as a cause, so it is not blamed. */
export function siteOptionsFor(profile: Profile, grade: StackGrade): SiteOptions {
  return isCutShort(grade) ? { isUseless: (stack) => isShallowStack(framesOf(profile, stack)) } : {};
}

function markIfScanned(profile: Profile, { stackScan }: AnalysisOptions, loaded: readonly LoadedBinary[]): Profile {
  const binaries = loaded.filter(({ elf }) => elf.machine === "arm" && elf.hasCode);
  const hasFrames = profile.frames.some((frame) => frame.kind === "code");
  if (!hasFrames || (profile.scan && binaries.length === 0)) return profile;
  const found = findScanEvidence(profile);
  // A page's stack starts inside the system call, where the same address can recur.
  const isScan = found.isScan && measuredBy(profile) !== "pages";
  if (!isScan && !stackScan && binaries.length === 0) return profile;
  const description = isScan
    ? found.description
    : (profile.scan?.evidence ?? `--stack-scan says so; ${found.description}`);
  return markScan(profile, { ...found, description, isScan: isScan || Boolean(stackScan || profile.scan) }, binaries);
}
