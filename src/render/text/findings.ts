import type { Finding } from "../../analysis/growth/findings.ts";
import { type Frame, UNNAMED } from "../../profile/frames.ts";
import { formatChange, formatShare, plural } from "../../units.ts";
import { alignColumns, flow, frameText, type TextStyle, type Tone } from "./style.ts";

/** In a list, a finding shows this many of its callers. */
const NEAREST_CALLERS = 3;

export function toneOf({ isMinor }: Finding): Tone {
  return isMinor ? "yellow" : "red";
}

/** `< caller < its caller`, to follow the place of a finding. */
export function callerLines(style: TextStyle, { path }: Finding, width: number, most: number = Infinity): string[] {
  const callers = path.slice(1);
  const shown = style.fullNames || callers.length <= most + 1 ? callers : callers.slice(0, most);
  const more = callers.length > shown.length ? [`< ${plural(callers.length - shown.length, "more caller")}`] : [];
  return flow([...shown.map((frame) => `< ${frameText(style, frame, width - 2)}`), ...more], width);
}

export function viaText(style: TextStyle, via: Frame, width: number): string {
  return `Allocated through ${via.name === UNNAMED ? "a library: " : ""}${frameText(style, via, width - 19)}.`;
}

/** One row for each finding, with its nearest callers under it. `sparkOf` gives a chart to put before the place. */
export function findingRows(
  style: TextStyle,
  findings: readonly Finding[],
  sparkOf?: (finding: Finding) => string,
): string[] {
  const figures = alignColumns(
    findings.map(({ gainBytes, heapShare }) => [formatChange(gainBytes), formatShare(heapShare)]),
  );
  return findings.flatMap((finding, index) => {
    const lead = `  ${figures[index].join("  ")}  `;
    const spark = sparkOf ? `${sparkOf(finding)}  ` : "";
    const lines = finding.sites.length > 1 ? `, ${plural(finding.sites.length, "line")}` : "";
    const indent = lead.length + spark.length;
    const place = frameText(style, finding.place, style.width - indent - lines.length);
    // A narrow terminal has no room to hang the callers under the place.
    const margin = style.width - indent >= 40 ? indent : 4;
    return [
      lead + style.paint(toneOf(finding), spark) + place + style.paint("dim", lines),
      ...callerLines(style, finding, style.width - margin, NEAREST_CALLERS).map(
        (line) => " ".repeat(margin) + style.paint("dim", line),
      ),
    ];
  });
}
