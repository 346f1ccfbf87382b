import { readFileSync } from "node:fs";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGzip } from "node:zlib";
import type { Analysis } from "../src/analysis/analyze.ts";
import { judgeGrowthIfTimeline } from "../src/analysis/growth/growth.ts";
import { baseName, type Frame } from "../src/profile/frames.ts";
import { profileJson } from "../src/render/export/json.ts";
import { type EmbeddedReport, REPORT_ID } from "../src/report/embedded-report.ts";
import type { AnalysisFlags } from "./options.ts";
import { excerptSources } from "./sources/excerpts.ts";

export interface PageFlags extends AnalysisFlags {
  readonly source?: string;
}

const SAMPLE = /<script[^>]*\bdata-sample\b[^>]*>[^<]*<\/script>/g;

/** The viewer with the profiles inside it. With no profile it is the empty viewer, with its samples. */
export async function buildPage(analyses: AsyncIterable<Analysis>, flags: PageFlags): Promise<string[]> {
  // Relative to the built file, dist/cli/.
  const viewer = readFileSync(new URL("../viewer.html", import.meta.url), "utf8");
  const profiles: EmbeddedReport["profiles"][number][] = [];
  const sites: Frame[][] = [];
  for await (const analysis of analyses) {
    const { source } = analysis;
    const data = await buffer(Readable.from(profileJson(source)).pipe(createGzip()));
    profiles.push({ name: baseName(source.name), data: data.toString("base64") });
    if (flags.source !== undefined) sites.push(placesOf(analysis));
  }
  if (profiles.length === 0) return [viewer];
  const { allocFn, ignoreFn, focus, fullNames, rawStacks } = flags;
  const sources = flags.source === undefined ? { sources: {} } : excerptSources(flags.source, sites.flat());
  const report: EmbeddedReport = {
    version: 1,
    profiles,
    view: { allocFn, ignoreFn, focus, fullNames, rawStacks },
    ...sources,
  };
  const page = viewer.replace(SAMPLE, "");
  const end = page.lastIndexOf("</body>");
  // Without a `<`, no text of a profile can end the element.
  const json = JSON.stringify(report).replaceAll("<", "\\u003c");
  return [page.slice(0, end), `<script type="application/json" id="${REPORT_ID}">`, json, "</script>", page.slice(end)];
}

/** The lines that the page points at. */
function placesOf({ profile, table }: Analysis): Frame[] {
  const findings = judgeGrowthIfTimeline(profile, table)?.findings ?? [];
  return [...table.sites.map(({ frame }) => frame), ...findings.map(({ place }) => place)];
}
