import type { Growth, Verdict } from "../analysis/growth/growth.ts";
import type { Inheritance } from "../analysis/processes.ts";
import { groupBy, largest } from "../collections.ts";
import { baseName, describeFrame } from "../profile/frames.ts";
import { type Profile, totalBytes } from "../profile/model.ts";
import { formatBytes, formatChange, formatTime, groupDigits } from "../units.ts";
import { describeVerdict } from "./verdict.ts";

/** One process of many. Plain and small, so it outlives its profile and can cross from a worker. */
export interface ProcessRow {
  /** The profile's name. */
  readonly name: string;
  readonly command: string;
  /** Null for an xtree report. */
  readonly peakBytes: number | null;
  /** `inherited` is a forked child that added next to nothing. */
  readonly verdict: Verdict | "inherited";
  readonly gainBytes: number;
  /** The leading finding with its gain, or else what there is to say; may be empty. */
  readonly finding: string;
  /** Equal for processes that grow for the same reason. */
  readonly findingKey: string;
  readonly inheritance?: Inheritance;
}

export interface OverviewRow extends ProcessRow {
  /** `leading` deserves a closer look, and `minor` is too small to matter beside the others. */
  readonly weight: "leading" | "ordinary" | "minor";
}

export interface ProcessOverview {
  /** Such as "4 processes: 1 growing, 3 stable". */
  readonly title: string;
  /** In the order given. */
  readonly rows: readonly OverviewRow[];
  /** Explains how forked children were judged, if there are any. */
  readonly note?: string;
}

/** Shares of the largest peak among the processes. */
const LEAST_PEAK = 0.1;
const LEAST_GAIN = 0.01;
/** A gain that matters however large the other processes are. */
const LARGE_GAIN_BYTES = 2 ** 20;
/** As a share of the inherited heap. */
const LARGEST_IDLE_RISE = 0.01;
const MOST_LEADING = 5;
const VERDICTS = ["growing", "inconclusive", "stable", "inherited", "small"] as const;

/** A child that did too little after the fork for a verdict of its own. */
export function onlyInherits(growth: Growth | undefined, inheritance: Inheritance | undefined): boolean {
  if (!inheritance || growth?.verdict !== "inconclusive") return false;
  return inheritance.ownRiseBytes <= inheritance.bytes * LARGEST_IDLE_RISE;
}

/** `growth` is from `judgeOwnGrowth`. */
export function processRow(profile: Profile, growth: Growth | undefined, inheritance?: Inheritance): ProcessRow {
  const leader = growth?.findings[0];
  const row = {
    name: profile.name,
    command: profile.command,
    peakBytes: growth ? largest([...profile.snapshots.map(totalBytes), ...(profile.outline?.bytes ?? [])]) : null,
    verdict: growth?.verdict ?? "inconclusive",
    gainBytes: growth?.gainBytes ?? 0,
    findingKey: leader?.key ?? "",
    inheritance,
  };
  if (!growth) return { ...row, finding: "an xtree report, not a timeline" };
  if (inheritance && onlyInherits(growth, inheritance)) {
    const finding = inheritance.isIdentical
      ? `identical to ${baseName(inheritance.parent)}`
      : `adds ${formatBytes(inheritance.ownRiseBytes)} of its own`;
    return { ...row, verdict: "inherited", finding };
  }
  if (leader) return { ...row, finding: `${formatChange(leader.gainBytes)} ${describeFrame(leader.place)}` };
  if (growth.verdict === "stable") return { ...row, finding: "" };
  return { ...row, finding: describeVerdict(profile, growth).replace(/^Inconclusive: /, "") };
}

export function processOverview(rows: readonly ProcessRow[]): ProcessOverview {
  const top = largest(rows.map(({ peakBytes }) => peakBytes ?? 0));
  const grows = ({ verdict, gainBytes }: ProcessRow): boolean =>
    verdict === "growing" && gainBytes >= Math.min(top * LEAST_GAIN, LARGE_GAIN_BYTES);
  const isMinor = (row: ProcessRow): boolean => !grows(row) && (row.peakBytes ?? top) < top * LEAST_PEAK;
  const ranked = rows
    .filter((row) => !isMinor(row) && row.verdict !== "inherited")
    .sort((a, b) => b.gainBytes - a.gainBytes || (b.peakBytes ?? 0) - (a.peakBytes ?? 0));
  // One stands for all the workers or ranks that behave alike.
  const kinds = groupBy(ranked, (row) => [row.command, row.verdict, row.findingKey].join("\n"));
  const leading = new Set([...kinds.values()].slice(0, MOST_LEADING).map(([first]) => first));
  const byVerdict = groupBy(rows, (row) => (isMinor(row) ? "small" : row.verdict));
  const counts = VERDICTS.flatMap((verdict) => {
    const count = byVerdict.get(verdict)?.length;
    return count ? `${groupDigits(count)} ${verdict}` : [];
  });
  return {
    title: `${groupDigits(rows.length)} processes: ${counts.join(", ")}`,
    rows: rows.map((row) => ({ ...row, weight: leading.has(row) ? "leading" : isMinor(row) ? "minor" : "ordinary" })),
    note: explainForks(rows.flatMap((row) => (isMinor(row) ? [] : (row.inheritance ?? [])))),
  };
}

function explainForks(forks: readonly Inheritance[]): string | undefined {
  if (forks.length === 0) return undefined;
  const rule =
    "A process that starts with the snapshots of an earlier one counts as forked, and is judged from where they part.";
  return forks.some(({ isIdentical }) => isIdentical)
    ? `${rule} An identical one may instead be a separate run or rank, with the same verdict.`
    : rule;
}

export function describeInheritance({ parent, time, bytes, isIdentical }: Inheritance, timeUnit: string): string {
  if (isIdentical)
    return `This is identical to ${parent}: a fork that inherited ${formatBytes(bytes)} and added nothing, or else a separate run with the same verdict.`;
  const until = formatTime(time, timeUnit);
  return `Up to ${until} this is the history of ${parent}: a fork inherited those ${formatBytes(bytes)}, so growth is judged from there.`;
}
