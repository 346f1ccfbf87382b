import type { Binary } from "../arm/call-facts.ts";
import { dropGaps, dropStaleFrames, markScan } from "../arm/mark-scan.ts";
import { findScanEvidence } from "../arm/scan-evidence.ts";
import { measuredBy } from "../profile/facts.ts";
import { applyFilters, type Filters } from "../profile/filters.ts";
import { framesOf, type Profile } from "../profile/model.ts";
import { findSites, type SiteOptions, type SiteTable } from "./sites.ts";
import { gradeStacks, isShallowStack, type StackGrade } from "./stack-quality.ts";

export interface AnalysisOptions extends Filters {
  /** Treat the profile as an ARM stack scan even if its data does not show it. */
  readonly stackScan?: boolean;
  /** Leave the stale frames of a scan in. */
  readonly rawStacks?: boolean;
  readonly binaries?: readonly Binary[];
}

/** A profile made ready to show. */
export interface Prepared {
  /** As read, but with the frames of a scan marked. Preparing this again gives the same result. */
  readonly source: Profile;
  /** Repaired and filtered. */
  readonly profile: Profile;
  readonly stacks: StackGrade;
  readonly rawStacks: boolean;
}

export interface Analysis extends Prepared {
  readonly table: SiteTable;
}

export function prepare(read: Profile, options: AnalysisOptions = {}): Prepared {
  const source = markIfScanned(read, options);
  const rawStacks = Boolean(source.scan && options.rawStacks);
  const repaired = source.scan ? (rawStacks ? dropGaps : dropStaleFrames)(source) : source;
  return { source, profile: applyFilters(repaired, options), stacks: gradeStacks(source), rawStacks };
}

export function analyze(read: Profile, options: AnalysisOptions = {}): Analysis {
  const prepared = prepare(read, options);
  return { ...prepared, table: findSites(prepared.profile, siteOptionsFor(prepared.profile, prepared.stacks)) };
}

/** The one frame of a shallow stack is as likely a wrapper as a cause, so it is not blamed. */
export function siteOptionsFor(profile: Profile, { quality }: StackGrade): SiteOptions {
  return quality === "shallow" || quality === "empty"
    ? { isUseless: (stack) => isShallowStack(framesOf(profile, stack)) }
    : {};
}

function markIfScanned(profile: Profile, { stackScan, binaries = [] }: AnalysisOptions): Profile {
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
