/** Scores whole runs of realistic programs against a truth.json that lists each run's leaks. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findGrowth, type GrowthReport } from "../../src/index.ts";
import { readProfile } from "../../src/read/read-profile.ts";

interface Place {
  readonly function: string;
  readonly file: string;
  readonly lines: readonly number[];
}

interface Run {
  /** `also` lists other places that would lead the owner to the same fix. */
  readonly leaks: readonly (Place & { readonly also?: readonly Place[] })[];
  /** A batch job is neither leaking nor healthy. */
  readonly batch: boolean;
  /** False when the profile does not hold the leaking function. */
  readonly named?: boolean;
}

const FAULTS = ["not first", "inexact", "all-clear", "alarm", "unsure"] as const;
type Mark = (typeof FAULTS)[number] | "leaking" | "healthy" | "named";

export interface RunScore {
  readonly counts: Record<Mark, number>;
  /** One line for each run that is not exactly right. */
  readonly mistakes: string[];
}

function isAt(site: GrowthReport["sites"][number], place: Place): boolean {
  const isOnLine = site.file?.split("/").at(-1) === place.file && place.lines.includes(site.line ?? 0);
  return isOnLine || site.function.split(/::|_MOD_|[\s.<(]/).includes(place.function);
}

function marksOf({ leaks, named = true }: Run, { verdict, sites }: GrowthReport): Mark[] {
  if (leaks.length === 0)
    return verdict === "stable" ? ["healthy"] : ["healthy", verdict === "growing" ? "alarm" : "unsure"];
  const marks: Mark[] = verdict === "stable" ? ["leaking", "all-clear"] : ["leaking"];
  if (!named) return marks;
  const hits = sites
    .filter(({ trend }) => trend === "growing")
    .map((site) => leaks.filter((leak) => [leak, ...(leak.also ?? [])].some((place) => isAt(site, place))));
  if (!hits[0]?.length) marks.push("not first");
  if (hits.some((hit) => hit.length === 0) || new Set(hits.flat()).size < leaks.length) marks.push("inexact");
  return [...marks, "named"];
}

/** `share` judges only that much of each run, as if it had been stopped sooner. */
export async function scoreRuns(folder: string, share: number = 1): Promise<RunScore> {
  const truth: Record<string, Run> = JSON.parse(readFileSync(join(folder, "truth.json"), "utf8"));
  const counts = { leaking: 0, healthy: 0, named: 0, "not first": 0, inexact: 0, "all-clear": 0, alarm: 0, unsure: 0 };
  const mistakes: string[] = [];
  for (const [name, run] of Object.entries(truth)) {
    if (run.batch) continue;
    const plain = join(folder, `${name}.massif`);
    const profile = await readProfile(readFileSync(existsSync(plain) ? plain : `${plain}.gz`), { name });
    const to = share < 1 ? (profile.snapshots.at(-1)?.time ?? 0) * share : undefined;
    const marks = marksOf(run, findGrowth(profile, { to }));
    for (const mark of marks) counts[mark]++;
    const faults = FAULTS.filter((fault) => marks.includes(fault));
    if (faults.length > 0) mistakes.push(`${name}: ${faults.join(", ")}`);
  }
  return { counts, mistakes };
}

export function describeScore({ counts }: RunScore): string {
  const { named, leaking, healthy } = counts;
  return [
    `first ${named - counts["not first"]}/${named}`,
    `exact ${named - counts.inexact}/${named}`,
    `all-clear ${counts["all-clear"]}/${leaking}`,
    `alarm ${counts.alarm}/${healthy}`,
    `unsure ${counts.unsure}/${healthy}`,
  ].join(", ");
}
