import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type AnalysisOptions, analyze } from "../../src/analysis/analyze.ts";
import { weighStacks } from "../../src/analysis/stacks.ts";
import { readElf } from "../../src/binary/elf.ts";
import { sumOf } from "../../src/collections.ts";
import { chooseSnapshot } from "../../src/profile/facts.ts";
import { type Frame, functionName } from "../../src/profile/frames.ts";
import type { Profile } from "../../src/profile/model.ts";
import { readProfile } from "../../src/read/read-profile.ts";
import type { CallGraph } from "./programs.ts";

/** Shares of the bytes that the generated functions allocate, in the largest tree. */
export interface StackScore {
  readonly possible: number;
  readonly whole: number;
}

export interface ArmScore {
  readonly name: string;
  readonly isRecognised: boolean;
  readonly raw: StackScore;
  readonly repaired: StackScore;
}

function reaches(calls: CallGraph, caller: string, callee: string): boolean {
  return (calls[caller] ?? []).some((next) => next === callee || reaches(calls, next, callee));
}

/** Across a gap or a tail call, the outer frame must lead to the inner one; elsewhere it must call it. */
function judge(
  frames: readonly Frame[],
  calls: CallGraph,
  hasTailCalls: boolean,
): { isPossible: boolean; isWhole: boolean } {
  const code = frames.filter((frame) => frame.kind === "code");
  const names = code.map((frame) => functionName(frame));
  const isPossible = names.every((name, i) => {
    const followsGap = frames[frames.indexOf(code[i]) - 1]?.kind === "gap";
    if (i === 0) return followsGap ? name in calls : calls[name]?.length === 0;
    return followsGap || hasTailCalls ? reaches(calls, name, names[i - 1]) : calls[name]?.includes(names[i - 1]);
  });
  return { isPossible, isWhole: isPossible && names.at(-1) === "main" && frames.every(({ kind }) => kind !== "gap") };
}

function scoreStacks(profile: Profile, options: AnalysisOptions, calls: CallGraph): StackScore {
  const analysis = analyze(profile, options);
  const stacks = weighStacks(analysis, chooseSnapshot(analysis.profile, "peak"))
    // The C++ runtime's own start-up block has no place in the call graph.
    .filter(
      ({ frames }) =>
        !frames.some(({ object }) => object?.includes("libstdc++")) ||
        frames.some((frame) => functionName(frame) in calls),
    )
    .map(({ frames, bytes }) => ({ bytes, ...judge(frames, calls, profile.command.includes("tail-calls")) }));
  const shareOf = (field: "isPossible" | "isWhole"): number =>
    sumOf(stacks, (stack) => (stack[field] ? stack.bytes : 0)) / sumOf(stacks, (stack) => stack.bytes);
  return { possible: shareOf("isPossible"), whole: shareOf("isWhole") };
}

/** Scores each NAME-scan.massif of a folder that has a NAME-calls.json, against programs/NAME and its library. */
export async function scoreRepair(folder: string): Promise<ArmScore[]> {
  const scores: ArmScore[] = [];
  for (const file of readdirSync(folder).filter((each) => each.endsWith("-calls.json"))) {
    const name = file.replace("-calls.json", "");
    const calls: CallGraph = JSON.parse(readFileSync(join(folder, file), "utf8"));
    const profile = await readProfile(readFileSync(join(folder, `${name}-scan.massif`)), { name });
    const paths = [name, `lib${name}.so`].map((binary) => join(folder, "programs", binary)).filter(existsSync);
    const binaries = paths.map((path) => ({ elf: readElf(readFileSync(path), path) }));
    scores.push({
      name,
      isRecognised: analyze(profile).stacks.quality === "scanned",
      raw: scoreStacks(profile, { rawStacks: true }, calls),
      repaired: scoreStacks(profile, { binaries }, calls),
    });
  }
  return scores;
}
