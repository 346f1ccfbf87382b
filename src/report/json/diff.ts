import { type Change, changesByPath, changesBySite, type Diff, type DiffSide } from "../../analysis/diff.ts";
import { totalBytes } from "../../profile/model.ts";
import { type FrameReport, frameReport, type PathReport, pathReport } from "./frames.ts";

export interface ChangeReport {
  readonly beforeBytes: number;
  readonly afterBytes: number;
  readonly deltaBytes: number;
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
  const sizes = ({ before, after }: Change): ChangeReport => ({
    beforeBytes: before,
    afterBytes: after,
    deltaBytes: after - before,
  });
  return {
    schema: 1,
    before: side(diff.before),
    after: side(diff.after),
    deltaBytes: diff.after.snapshot.heapBytes - diff.before.snapshot.heapBytes,
    sites: changesBySite(diff).map((change) => ({ ...frameReport(change.frames[0], fullNames), ...sizes(change) })),
    paths: changesByPath(diff).map((change) => ({ ...pathReport(change.frames, fullNames), ...sizes(change) })),
    warnings: diff.mismatches.map((message) => ({ code: "mismatch", message })),
  };
}
