import type { JSX } from "preact";
import type { Profile, Snapshot } from "../../src/profile/model.ts";
import { formatSize, seenSize } from "../../src/report/site-series.ts";
import { formatChange, formatShare } from "../../src/units.ts";
import { Bar, type Column } from "../controls/grid.tsx";
import { usePage } from "../state/page-context.ts";
import type { Scene } from "../state/scene.ts";

/** Less than this share of a change does not show in three digits. */
const SMALLEST_DOUBT = 0.005;

export const ESTIMATE_MARK = "≈\u2009";

export interface Sizes {
  readonly bytes: number;
  readonly before: number;
}

export function Change({ bytes, mark = "" }: { readonly bytes: number; readonly mark?: string }): JSX.Element {
  return (
    <span class={bytes > 0 ? "gain" : bytes < 0 ? "loss" : "faint"}>
      {mark}
      {bytes === 0 ? "0" : formatChange(bytes)}
    </span>
  );
}

/** A change is not exact when one of its trees may hide the rest below the threshold. */
export function estimateMark({ bytes, before }: Sizes, hiddenBefore: number, hiddenAfter: number): string {
  const hidden = before === 0 ? hiddenBefore : bytes === 0 ? hiddenAfter : 0;
  return hidden > Math.abs(bytes - before) * SMALLEST_DOUBT ? ESTIMATE_MARK : "";
}

/** A size in the chosen snapshot. What is not seen there is small, rather than nothing. */
export function Size({ bytes }: { readonly bytes: number }): JSX.Element {
  const { scene } = usePage();
  if (bytes > 0) return <span>{scene.formatAmount(bytes)}</span>;
  return <span class="faint">{formatSize(seenSize(0, scene.hiddenAtMost(scene.snapshot)))}</span>;
}

/** A size, or its change when a range is chosen. */
export function Amount({ of }: { readonly of: Sizes }): JSX.Element {
  const { baseline, snapshot, hiddenAtMost } = usePage().scene;
  return (
    <span class="amount">
      {baseline ? (
        <Change bytes={of.bytes - of.before} mark={estimateMark(of, hiddenAtMost(baseline), hiddenAtMost(snapshot))} />
      ) : (
        <Size bytes={of.bytes} />
      )}
    </span>
  );
}

/** A tree that was pasted alone has lost its number. */
export function snapshotCaption({ excerpt }: Profile, { id, timeMissing }: Snapshot): string {
  return excerpt && timeMissing ? "as pasted" : `snapshot ${id}`;
}

export function atSnapshot({ analysis, snapshot, timeline }: Scene): string | undefined {
  return timeline && snapshot && snapshotCaption(analysis.profile, snapshot);
}

/** Empty for a share that is unknown, or of something not seen. */
export function shareText(share: number | undefined, before: string = ""): string {
  return share ? before + formatShare(share) : "";
}

/** A share in digits, and as a bar. */
export function shareColumns<Row>(shareOf: (row: Row) => number | undefined, caption?: string): Column<Row>[] {
  return [
    { name: "share", title: "Share", caption, cell: (row) => shareText(shareOf(row)) },
    { name: "bar", title: "", cell: (row) => <Bar share={shareOf(row) ?? 0} /> },
  ];
}

/** A change as a bar, against the `widest` of its table. */
export function changeBarColumn<Row>(changeOf: (row: Row) => number, widest: number): Column<Row> {
  const cell = (row: Row): JSX.Element => (
    <Bar share={Math.abs(changeOf(row)) / widest} tone={changeOf(row) > 0 ? "gain" : "loss"} />
  );
  return { name: "bar", title: "", cell };
}
