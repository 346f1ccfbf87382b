/** Whose code each frame is, from what the profile as a whole shows. docs/growth.md states the principles. */
import { type Frame, UNNAMED } from "../../profile/frames.ts";
import type { Profile } from "../../profile/model.ts";
import { findLibcInternals, foreignCodeTest } from "./foreign-code.ts";
import { genericCodeTest } from "./generic-code.ts";
import { findLinks } from "./links.ts";
import { isHeader, isLambda } from "./roles.ts";
import { isStandard } from "./standard-library.ts";

/**
 * - `marker`: not a function at all;
 * - `standard`: a standard library;
 * - `library`: any other code that is not the program's;
 * - `helper`: the program's, but it only gets memory for its callers;
 * - `unnamed`: the program's, without a symbol;
 * - `lambda`: better known by the function that it stands in;
 * - `own`: a line that the program's owner could fix.
 */
export type Owner = "marker" | "standard" | "library" | "helper" | "unnamed" | "lambda" | "own";

/** Deeper inlining than this is a loop in a damaged profile. */
const DEEPEST_INLINING = 200;

/** By index in `profile.frames`. */
export function findOwners(profile: Profile): Owner[] {
  const { frames } = profile;
  const { inlinedInto, calls } = findLinks(profile);
  const insideLibc = findLibcInternals(profile);
  const candidates = frames.filter((frame) => frame.kind === "code" && !isStandard(frame) && !insideLibc.has(frame));
  const isForeign = foreignCodeTest(profile, candidates, inlinedInto, calls);
  const isGeneric = genericCodeTest(candidates, inlinedInto, calls, isForeign);
  const ownFiles = new Set(
    candidates.filter((frame) => !inlinedInto.has(frame) && !isForeign(frame)).map((frame) => frame.file),
  );
  const sharedFiles = new Set(frames.filter(isStandard).map((frame) => frame.file));

  const known = new Map<Frame, Owner>();
  const decide = (frame: Frame, depth: number): Owner => {
    if (frame.kind !== "code") return "marker";
    if (isStandard(frame) || insideLibc.has(frame)) return "standard";
    if (isForeign(frame)) return "library";
    const host = depth < DEEPEST_INLINING ? inlinedInto.get(frame) : undefined;
    const around = host && ownerOf(host, depth + 1);
    // What a library inlines is its own, but for the program's closures and what lies in the program's files.
    const isProgramsFile = sharedFiles.has(frame.file)
      ? false
      : ownFiles.has(frame.file) || isLambda(frame) || !(isHeader(frame) || frame.file?.endsWith(".rs"));
    if ((around === "standard" || around === "library") && !isProgramsFile) return around;
    if (frame.name === UNNAMED) return "unnamed";
    if (isGeneric(frame)) return "helper";
    return isLambda(frame) ? "lambda" : "own";
  };
  const ownerOf = (frame: Frame, depth: number): Owner => {
    const owner = known.get(frame) ?? decide(frame, depth);
    known.set(frame, owner);
    return owner;
  };
  return frames.map((frame) => ownerOf(frame, 0));
}
