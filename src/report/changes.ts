import type { DiffSide } from "../analysis/diff.ts";
import type { GrowthChange } from "../analysis/growth/growth-changes.ts";
import type { Mismatch } from "../analysis/mismatches.ts";
import { formatBytes, formatChange, formatShare } from "../units.ts";

/** Something that is not seen may still hold up to the threshold. */
export function formatSideBytes(bytes: number, side: Pick<DiffSide, "hiddenAtMost">): string {
  return bytes === 0 && side.hiddenAtMost > 0 ? `<${formatBytes(side.hiddenAtMost)}` : formatBytes(bytes);
}

export const WITHIN_THRESHOLD = "May be no change: the other side could hold this much below its threshold";

export const GROWTH_HEADINGS: Readonly<Record<GrowthChange["growsIn"], string>> = {
  after: "Grows only in the later run",
  before: "Grows only in the earlier run",
  both: "Grows in both runs",
};

/** `+120 KiB before, not growing after` */
export function describeGains({ gains }: GrowthChange): string {
  const [before, after] = gains.map((gain) =>
    gain === null ? "not judged" : gain === 0 ? "not growing" : formatChange(gain),
  );
  return `${before} before, ${after} after`;
}

const DIFFERENCES = {
  measure: "measure different things",
  program: "are of different programs",
  "time-unit": "use different time units",
  quality: "have stacks of different quality",
  filters: "were recorded with different filters",
} as const;

export function describeMismatch(mismatch: Mismatch): string {
  const runs = (what: string, values: readonly string[]): string => `the runs ${what}: ${values.join(" against ")}`;
  switch (mismatch.kind) {
    case "incomplete":
      return `${mismatch.name} covers only part of its run`;
    case "threshold":
      return runs("have different thresholds", mismatch.shares.map(formatShare));
    case "stacks":
      return runs(
        "differ in counting the stack",
        mismatch.counted.map((is) => (is ? "counted" : "not counted")),
      );
    default: {
      const isPages = (value: string): boolean => mismatch.kind === "measure" && value === "pages";
      return runs(
        DIFFERENCES[mismatch.kind],
        mismatch.values.map((value) => (isPages(value) ? "mapped pages" : value || "unknown")),
      );
    }
  }
}
