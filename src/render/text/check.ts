import type { CheckResult } from "../../analysis/check.ts";
import { describeCheck } from "../../report/checks.ts";
import { safeText } from "../../report/safe-text.ts";
import { formatBytes, formatChange } from "../../units.ts";
import { findingRows } from "./findings.ts";
import { amountRows, type TextStyle } from "./style.ts";

const LABELS = {
  passed: ["PASS", "green"],
  failed: ["FAIL", "red"],
  inconclusive: ["INCONCLUSIVE", "yellow"],
} as const;

export function checkLines(style: TextStyle, results: readonly CheckResult[]): string[] {
  return results.flatMap((result) => {
    const { limit, status, findings } = result;
    const [label, tone] = LABELS[status];
    // The findings stand for the growing sites that have a name.
    const sites = result.sites.filter(({ frame }) => !findings || frame.kind !== "code");
    const format = limit === "max-peak" ? formatBytes : formatChange;
    return [
      `${style.paint(tone, label)} --${limit}: ${safeText(describeCheck(result))}`,
      ...findingRows(style, findings ?? []),
      ...amountRows(
        style,
        sites.map(({ bytes, frame }) => [format(bytes), frame]),
      ),
    ];
  });
}
