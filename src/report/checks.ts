import type { CheckDoubt, CheckResult } from "../analysis/check.ts";
import { formatBytes, formatChange, formatShare } from "../units.ts";
import { describeDoubt } from "./verdict.ts";

/** A clause, without a capital or a full stop. */
export function describeCheck(result: CheckResult): string {
  const { limit, status, allowedBytes, baselineBytes, doubt } = result;
  if (limit === "baseline" && baselineBytes === undefined && doubt)
    return `the peak cannot be compared with the baseline: ${describeCheckDoubt(doubt)}`;
  const verdict = `${describeActual(result)} is ${status === "failed" ? "over" : "within"} the limit of ${formatBytes(allowedBytes)}`;
  return doubt ? `${verdict}, but ${describeCheckDoubt(doubt)}` : verdict;
}

function describeActual({ limit, actualBytes, baselineBytes, doubt }: CheckResult): string {
  if (limit === "max-growth") return `${doubt ? "the proven " : ""}growth of ${formatBytes(actualBytes)}`;
  const isPartial = doubt?.kind === "excerpt" || doubt?.kind === "incomplete";
  const peak = isPartial
    ? `the largest size shown, ${formatBytes(actualBytes)},`
    : `the peak of ${formatBytes(actualBytes)}`;
  if (baselineBytes === undefined) return peak;
  const change = actualBytes - baselineBytes;
  return `${peak} (${formatChange(change)}, ${formatShare(Math.abs(change) / baselineBytes)} ${change < 0 ? "below" : "above"} the baseline)`;
}

function describeCheckDoubt(doubt: CheckDoubt): string {
  switch (doubt.kind) {
    case "incomplete":
      return `${doubt.name} is truncated or damaged`;
    case "excerpt":
      return `${doubt.name} is only a piece of the run`;
    case "no-allocations":
      return `${doubt.name} records no allocations`;
    case "short-stacks":
      return `the stacks are ${doubt.quality}, so sites cannot be judged`;
    case "measure":
      return "one run measures the heap and the other mapped pages";
    case "stacks":
      return "one run counts stacks and the other does not; record both with the same --stacks";
    case "growth": {
      const { growth } = doubt;
      const total =
        growth.total.trend === "growing" ? `the total gains ${formatBytes(growth.total.gainBytes)} and ` : "";
      const reason = growth.doubt ? describeDoubt(growth.doubt, growth) : "";
      return `${total}there is too little data: ${reason} (record for longer, with --detailed-freq=1)`;
    }
  }
}
