import { isIncomplete, measuredBy, thresholdShare } from "../profile/facts.ts";
import { baseName } from "../profile/frames.ts";
import type { Analysis } from "./analyze.ts";

/** A way in which two runs do not measure the same thing. */
export type Mismatch =
  | { readonly kind: "measure" | "program" | "time-unit" | "quality" | "filters"; readonly values: readonly string[] }
  | { readonly kind: "stacks"; readonly counted: readonly boolean[] }
  | { readonly kind: "threshold"; readonly shares: readonly number[] }
  | { readonly kind: "incomplete"; readonly name: string };

const TRAITS = {
  measure: ({ profile }) => measuredBy(profile),
  program: ({ profile }) => baseName(profile.command.split(" ")[0]),
  "time-unit": ({ profile }) => profile.timeUnit,
  quality: ({ stacks }) => stacks.quality,
  filters: ({ profile }) => profile.options.match(/--(?:alloc|ignore)-fn=\S+/g)?.join(" ") ?? "none",
} satisfies Record<string, (run: Analysis) => string>;

export function findMismatches(runs: readonly [before: Analysis, after: Analysis]): Mismatch[] {
  const mismatches: Mismatch[] = (Object.keys(TRAITS) as (keyof typeof TRAITS)[])
    .map((kind) => ({ kind, values: runs.map(TRAITS[kind]) }))
    .filter(({ values }) => values[0] !== values[1]);
  const counted = runs.map(({ profile }) => profile.snapshots.some(({ stackBytes }) => stackBytes > 0));
  if (counted[0] !== counted[1]) mismatches.push({ kind: "stacks", counted });
  const shares = runs.map(({ profile }) => thresholdShare(profile));
  if (shares[0] !== shares[1] && shares[0] * shares[1] > 0) mismatches.push({ kind: "threshold", shares });
  for (const { profile } of runs)
    if (isIncomplete(profile)) mismatches.push({ kind: "incomplete", name: profile.name });
  return mismatches;
}
