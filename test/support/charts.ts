import { analyze } from "../../src/analysis/analyze.ts";
import { judgeGrowth } from "../../src/analysis/growth/growth.ts";
import { readProfile } from "../../src/read/read-profile.ts";
import { buildTimeline } from "../../src/report/bands.ts";

export async function judged(text, options = {}) {
  const analysis = analyze(await readProfile(text, { name: options.name ?? "app.massif" }), options);
  return [analysis, judgeGrowth(analysis.profile, analysis.table)];
}

export const timelineOf = async (text, options = {}) => buildTimeline(...(await judged(text, options)), 8);
