import type { CheckResult } from "../../analysis/check.ts";
import { safeText } from "../../report/safe-text.ts";
import { formatBytes, formatChange } from "../../units.ts";
import { alignColumns, frameText, type TextStyle } from "./style.ts";

const LABELS = {
  passed: ["PASS", "green"],
  failed: ["FAIL", "red"],
  inconclusive: ["INCONCLUSIVE", "yellow"],
} as const;

export function checkLines(style: TextStyle, results: readonly CheckResult[]): string[] {
  return results.flatMap(({ limit, status, message, sites }) => {
    const [label, tone] = LABELS[status];
    const sizes = alignColumns(
      sites.map(({ bytes }) => [limit === "max-peak" ? formatBytes(bytes) : formatChange(bytes)]),
    );
    return [
      `${style.paint(tone, label)} --${limit}: ${safeText(message)}`,
      ...sites.map(
        ({ frame }, index) =>
          `  ${sizes[index][0]}  ${frameText(style, frame, style.width - sizes[index][0].length - 4)}`,
      ),
    ];
  });
}
