import { type Change, changesByPath, changesBySite, type Diff, type DiffSide } from "../../analysis/diff.ts";
import type { GrowthChange } from "../../analysis/growth/growth-changes.ts";
import { totalBytes } from "../../profile/model.ts";
import { describeMismatch } from "../changes.ts";
import { type FrameReport, frameReport, type PathReport, pathReport } from "./frames.ts";
import { type FindingReport, findingReport } from "./growth.ts";

export interface ChangeReport {
  readonly beforeBytes: number;
  readonly afterBytes: number;
  readonly deltaBytes: number;
  /** The side that seems smaller could hold the difference below its threshold. */
  readonly withinThreshold: boolean;
}

export interface GrowthChangeReport extends FindingReport {
  readonly growsIn: GrowthChange["growsIn"];
  /** 0 where it does not grow, and null where that run has too little data to tell. */
  readonly beforeGainBytes: number | null;
  readonly afterGainBytes: number | null;
}

export interface DiffSideReport {
  readonly file: string;
  readonly snapshotId: number;
  readonly heapBytes: number;
  readonly totalBytes: number;
  /** A size of 0 on this side means "at most this much". */
  readonly hiddenAtMostBytes: number;
}

export interface DiffReport {
  readonly schema: 1;
  readonly before: DiffSideReport;
  readonly after: DiffSideReport;
  readonly deltaBytes: number;
  /** For two runs: the findings of either, those of one run only first. */
  readonly growth: readonly GrowthChangeReport[];
  readonly sites: readonly (FrameReport & ChangeReport)[];
  readonly paths: readonly (ChangeReport & PathReport)[];
  readonly warnings: readonly { readonly code: "mismatch"; readonly message: string }[];
}

export function diffReport(diff: Diff, fullNames: boolean): DiffReport {
  const side = ({ name, snapshot, hiddenAtMost }: DiffSide): DiffSideReport => ({
    file: name,
    snapshotId: snapshot.id,
    heapBytes: snapshot.heapBytes,
    totalBytes: totalBytes(snapshot),
    hiddenAtMostBytes: Math.ceil(hiddenAtMost),
  });
  const sizes = ({ before, after, isWithinThreshold }: Change): ChangeReport => ({
    beforeBytes: before,
    afterBytes: after,
    deltaBytes: after - before,
    withinThreshold: isWithinThreshold,
  });
  return {
    schema: 1,
    before: side(diff.before),
    after: side(diff.after),
    deltaBytes: diff.after.snapshot.heapBytes - diff.before.snapshot.heapBytes,
    growth: diff.growth.map(({ finding, growsIn, gains }) => ({
      ...findingReport(finding, fullNames),
      growsIn,
      beforeGainBytes: gains[0],
      afterGainBytes: gains[1],
    })),
    sites: changesBySite(diff).map((change) => ({ ...frameReport(change.frames[0], fullNames), ...sizes(change) })),
    paths: changesByPath(diff).map((change) => ({ ...pathReport(change.frames, fullNames), ...sizes(change) })),
    warnings: diff.differences.map((mismatch) => ({ code: "mismatch", message: describeMismatch(mismatch) })),
  };
}
