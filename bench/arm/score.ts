import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { findBinaries } from "../../cli/symbols/find-binaries.ts";
import { type Analysis, analyze } from "../../src/analysis/analyze.ts";
import { groupBy, sumOf } from "../../src/collections.ts";
import { chooseSnapshot } from "../../src/profile/facts.ts";
import { type Frame, isInlinedInto, symbolName } from "../../src/profile/frames.ts";
import { framesOf, type Profile } from "../../src/profile/model.ts";
import { readProfile } from "../../src/read/read-profile.ts";

/** Shares of the bytes in the largest tree, against the unwound stacks of the same run. */
export interface StackScore {
  /** The first line of the program's own is right. */
  readonly site: number;
  /** Every function is right, and none is missing. */
  readonly functions: number;
  /** Every line too. */
  readonly lines: number;
  /** The frames that are called verified are in no true stack. */
  readonly falseVerified: number;
  /** The stack is not the true one, and nothing in it says so. */
  readonly silent: number;
}

export interface ArmScore {
  readonly name: string;
  readonly isRecognised: boolean;
  /** The unwound profile is not taken for a scan when the binary is given. */
  readonly sparesExact: boolean;
  readonly recorded: StackScore;
  readonly withoutBinary: StackScore;
  readonly withBinary: StackScore;
}

interface Stack {
  readonly frames: readonly Frame[];
  readonly bytes: number;
}

type View = (frames: readonly Frame[]) => string[];

const codeOf = (frames: readonly Frame[]): Frame[] => frames.filter(({ kind }) => kind === "code");
const linesOf: View = (frames) =>
  codeOf(frames).map((frame) => (frame.line === null ? symbolName(frame) : `${frame.file}:${frame.line}`));
const functionsOf: View = (frames) =>
  codeOf(frames)
    .filter((frame, index, all) => !(all[index + 1] && isInlinedInto(frame, all[index + 1])))
    .map(symbolName);

function stacksOf(profile: Profile): Stack[] {
  const { tree } = chooseSnapshot(profile, "peak");
  return Array.from(tree?.nodes ?? [], (node, i) => ({ frames: framesOf(profile, node), bytes: tree?.bytes[i] ?? 0 }));
}

function tally(stacks: readonly Stack[], view: View): Map<string, number> {
  const groups = groupBy(stacks, ({ frames }) => view(frames).join("\n"));
  return new Map([...groups].map(([key, group]) => [key, sumOf(group, ({ bytes }) => bytes)]));
}

/** Massif does not identify blocks, so equal stacks are paired as far as their sizes go. */
function overlap(shown: readonly Stack[], exact: readonly Stack[], view: View): number {
  const truth = tally(exact, view);
  return sumOf([...tally(shown, view)], ([key, bytes]) => Math.min(bytes, truth.get(key) ?? 0));
}

function isSubsequence(part: readonly string[], whole: readonly string[]): boolean {
  return whole.reduce((found, item) => found + Number(item === part[found]), 0) === part.length;
}

function scoreStacks(profile: Profile, exactProfile: Profile, name: string): StackScore {
  // The C++ runtime's start-up block cannot be unwound, so it has no true stack.
  const [exact, unknown] = [true, false].map((isWhole) =>
    stacksOf(exactProfile).filter(({ frames }) => frames.some((frame) => frame.name === "main") === isWhole),
  );
  const known = new Set(exact.map(({ frames }) => frames[0].address));
  const leftOut = new Set(unknown.map(({ frames }) => frames[0]?.address).filter((address) => !known.has(address)));
  const shown = stacksOf(profile).filter(({ frames }) => !leftOut.has(frames[0]?.address));
  const total = sumOf(exact, ({ bytes }) => bytes);
  const siteOf: View = (frames) => linesOf(frames.filter(({ file }) => file?.includes(name)).slice(0, 1));
  const trueLines = exact.map(({ frames }) => linesOf(frames));
  const isFalse = ({ frames }: Stack): boolean => {
    const verified = linesOf(frames.filter(({ trust }) => trust === "verified"));
    return !trueLines.some((lines) => isSubsequence(verified, lines));
  };
  const plain = shown.filter(({ frames }) => frames.every(({ kind, trust }) => kind === "code" && trust !== "guessed"));
  return {
    site: overlap(shown, exact, siteOf) / total,
    functions: overlap(shown, exact, functionsOf) / total,
    lines: overlap(shown, exact, linesOf) / total,
    falseVerified: sumOf(shown.filter(isFalse), ({ bytes }) => bytes) / total,
    silent: (sumOf(plain, ({ bytes }) => bytes) - overlap(plain, exact, functionsOf)) / total,
  };
}

/** Scores each NAME-scan.massif of a folder that has a NAME-exact.massif, with programs/NAME and its library. */
export async function scoreRepair(folder: string): Promise<ArmScore[]> {
  const scores: ArmScore[] = [];
  for (const file of readdirSync(folder).filter((each) => each.endsWith("-exact.massif"))) {
    const name = file.replace("-exact.massif", "");
    const read = (kind: string): Promise<Profile> =>
      readProfile(readFileSync(join(folder, `${name}-${kind}.massif`)), { name });
    const [scan, exact] = [await read("scan"), await read("exact")];
    const binary = [name, `lib${name}.so`].map((each) => join(folder, "programs", each)).filter(existsSync);
    const withBinary = (profile: Profile): Analysis =>
      analyze(profile, { binaries: findBinaries(profile, { binary }) });
    const repaired = withBinary(scan);
    scores.push({
      name,
      isRecognised: repaired.stacks.quality === "scanned",
      sparesExact: withBinary(exact).stacks.quality !== "scanned",
      recorded: scoreStacks(scan, exact, name),
      withoutBinary: scoreStacks(analyze(scan).profile, exact, name),
      withBinary: scoreStacks(repaired.profile, exact, name),
    });
  }
  return scores;
}
