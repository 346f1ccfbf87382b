import type { Finding } from "../../analysis/growth/findings.ts";
import { type Frame, functionName, UNNAMED } from "../../profile/frames.ts";
import { formatChange, formatShare, plural } from "../../units.ts";
import { alignColumns, clipped, flow, frameText, type TextStyle, type Tone } from "./style.ts";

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

/** The functions that allocate for a finding whose place is their shared caller. */
function calleesOf({ place, sites }: Finding): string[] {
  const names = new Set(sites.map(({ site }) => functionName(site.frame)));
  names.delete(functionName(place));
  return [...names].slice(0, NEAREST_CALLERS);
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
    const lines =
      finding.sites.length > 1
        ? `, ${plural(finding.sites.length, finding.place.line === null ? "site" : "line")}`
        : "";
    const indent = lead.length + spark.length;
    const place = frameText(style, finding.place, style.width - indent - lines.length);
    // A narrow terminal has no room to hang the callers under the place.
    const margin = style.width - indent >= 40 ? indent : 4;
    const callees = calleesOf(finding).map((name) => clipped(style, name, style.width - margin - 4));
    const notes = [
      ...flow(
        callees.map((name, i) => (i === 0 ? `in ${name}` : name) + (i < callees.length - 1 ? "," : "")),
        style.width - margin,
      ),
      ...callerLines(style, finding, style.width - margin, NEAREST_CALLERS),
    ];
    return [
      lead + style.paint(toneOf(finding), spark) + place + style.paint("dim", lines),
      ...notes.map((line) => " ".repeat(margin) + style.paint("dim", line)),
    ];
  });
}
