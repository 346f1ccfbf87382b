import type { Rise } from "../analysis/growth/rise.ts";
import type { Judgement } from "../analysis/growth/trend.ts";
import { describeFrame } from "../profile/frames.ts";
import { formatBytes, plural } from "../units.ts";

/** A rise that begins after this share of the run is said to start late. */
const LATE_START = 0.3;

function percentOfRun(share: number): string {
  return `${Math.round(share * 100)}% of the run`;
}

/** What a trend rests on, in one sentence. */
export function describeTrend({ basis, startBytes, endBytes }: Judgement): string {
  switch (basis.kind) {
    case "rise":
      return describeRise(basis);
    case "climb":
      return `Climbs steadily, beyond its own noise, from ${percentOfRun(basis.since)} on.`;
    case "rest-of-heap":
      return "The total climbs steadily, and most of its gain lies here.";
    case "takes-turns":
      return `One block, reallocated here and by ${describeFrame(basis.other)} in turn, keeps growing.`;
    case "takes-over":
      return `Gains exactly what ${describeFrame(basis.other)} loses, and the two together are level.`;
    case "level":
      return formatBytes(basis.low) === formatBytes(basis.high)
        ? `Stays at ${formatBytes(basis.high)}.`
        : `Stays between ${formatBytes(basis.low)} and ${formatBytes(basis.high)}.`;
    case "step":
      return `Rose to ${formatBytes(basis.bytes)} by ${percentOfRun(basis.at)}, from one tree to the next, and stayed.`;
    case "plateau":
      return `Had most of its ${formatBytes(basis.bytes)} by ${percentOfRun(basis.at)}, and gained little after that.`;
    case "transient":
      return `Reached ${formatBytes(basis.bytes)} at ${percentOfRun(basis.at)}, then gave it back.`;
    case "sawtooth":
      return `Rises and falls back, between ${formatBytes(basis.low)} and ${formatBytes(basis.high)}.`;
    case "shrinking":
      return `Fell from ${formatBytes(startBytes)} to ${formatBytes(endBytes)}.`;
    case "unsettled":
      return `Rose to ${formatBytes(endBytes)} and was still rising, but too little or too briefly to tell a load from a leak.`;
    case "too-few":
      return `Only ${plural(basis.samples, "sample")}: too few to show a trend.`;
    case "near-threshold":
      return "It stays too close to the threshold to follow.";
    case "unseen":
      return "Not seen in this part of the run.";
    case "filtered":
      return "Left out by a filter, so not judged.";
  }
}

function describeRise({ manner, since, rises, intervals }: Rise): string {
  if (manner === "buffer") return "Grows by a steady ratio, as a buffer does that keeps filling up.";
  if (manner === "churn") return "Memory comes and goes, but the level it returns to keeps rising.";
  const count = `in ${rises} of ${plural(intervals, "interval")}`;
  return since > LATE_START
    ? `Started after ${percentOfRun(since)}, then rose ${count}.`
    : `Rose ${count} and kept what it gained.`;
}
