import type { LoadedBinary } from "../binary/load-address.ts";
import { largestSnapshot, snapshotsWithTrees } from "../profile/facts.ts";
import { baseName, type Frame, GAP, isEntryPoint, isInlinedInto, perFrame, type Trust } from "../profile/frames.ts";
import { framesOf, type Profile } from "../profile/model.ts";
import { rewriteStacks } from "../profile/rewrite.ts";
import { formatShare } from "../units.ts";
import { type CallFacts, findCallFacts } from "./call-facts.ts";
import { findChain, isImportOf, type Link, type ScannedCall } from "./chain.ts";
import { allocatorReturns, type ScanEvidence } from "./scan-evidence.ts";

/** With less than this on stacks that do not connect, a profile not known as a scan is taken to be unwound. */
const LEAST_STALE_SHARE = 0.2;

type Marker = (frame: Frame, trust: Trust) => Frame;

/**
 * Gives every frame of a scanned profile its `trust`, and inserts gaps; no frame is removed or added.
 * When `evidence` shows no scan and the binaries show none either, the profile comes back as it is.
 */
export function markScan(profile: Profile, evidence: ScanEvidence, binaries: readonly LoadedBinary[]): Profile {
  const facts = binaries.length > 0 ? findCallFacts(profile, binaries) : undefined;
  const returns = allocatorReturns(profile);
  const variants = perFrame((frame) => ({
    verified: { ...frame, trust: "verified" as const },
    guessed: { ...frame, trust: "guessed" as const },
    inferred: { ...frame, trust: "inferred" as const },
    stale: { ...frame, trust: "stale" as const },
  }));
  const mark: Marker = (frame, trust) => variants(frame)[trust];
  const marked = rewriteStacks(profile, (frames) => {
    const groups = groupInlined(frames.filter((frame) => frame.kind === "code"));
    const rest = frames.filter((frame) => frame.kind !== "code" && frame.kind !== "gap");
    const guess = (index: number): Trust =>
      index > 0 && returns.has(groups[index][0].address ?? -1) ? "stale" : "guessed";
    const checked = facts && groups.length > 0 ? markByChain(groups, facts, guess, mark) : undefined;
    // The first frame is unwound rather than scanned, so without a binary it is left unmarked.
    const byGuess = (): Frame[] =>
      groups.flatMap((group, index) => (index === 0 ? group : group.map((frame) => mark(frame, guess(index)))));
    return [...(checked ?? byGuess()), ...rest];
  });
  const names = facts?.binaries.map(baseName) ?? [];
  const share = staleShare(marked);
  if (evidence.isScan)
    return {
      ...marked,
      scan: { evidence: evidence.description, share: Math.max(evidence.share, share), binaries: names },
    };
  if (share < LEAST_STALE_SHARE) return profile;
  const description = `${formatShare(share)} of the bytes sit on stacks with frames that the binary shows cannot call each other`;
  return { ...marked, scan: { evidence: description, share, binaries: names } };
}

/** The stacks to analyse: without the stale frames, and so with the splinters of each path merged. */
export function dropStaleFrames(marked: Profile): Profile {
  return rewriteStacks(marked, (frames) => {
    const kept = frames.filter((frame) => frame.trust !== "stale");
    // A remainder past `main` only hid more stale frames.
    const outermost = kept.at(-2);
    return kept.at(-1)?.kind === "remainder" && outermost && isEntryPoint(outermost) ? kept.slice(0, -1) : kept;
  });
}

/** The stacks as Massif recorded them, with their marks. */
export function dropGaps(marked: Profile): Profile {
  return rewriteStacks(marked, (frames) => frames.filter((frame) => frame.kind !== "gap"));
}

function groupInlined(frames: readonly Frame[]): Frame[][] {
  const groups: Frame[][] = [];
  frames.forEach((frame, index) => {
    const group = groups[groups.length - 1];
    // The same call twice in a row repeats its first inlined frame.
    if (index > 0 && isInlinedInto(frames[index - 1], frame) && frame.label !== group[0].label) group.push(frame);
    else groups.push([frame]);
  });
  return groups;
}

function markByChain(
  groups: readonly Frame[][],
  facts: CallFacts,
  guess: (index: number) => Trust,
  mark: Marker,
): Frame[] {
  const calls = groups.map((group) => ({
    frame: group[group.length - 1],
    fact: facts.byAddress.get(group[0].address ?? -1),
  }));
  const links = findChain(calls);
  const marked: Frame[] = [];
  let from = 0;
  /** Frames of files that were not given stay as guesses wherever the chain passes through such a file. */
  const passOver = (to: number, lastUnchecked: number): boolean => {
    let keptAny = false;
    for (; from < to; from++) {
      const trust = !calls[from].fact && from <= lastUnchecked ? guess(from) : "stale";
      keptAny ||= trust === "guessed";
      marked.push(...groups[from].map((frame) => mark(frame, trust)));
    }
    return keptAny;
  };
  let last: ScannedCall | undefined;
  for (const [index, link] of [...links].reverse()) {
    const bridged = passOver(index, lastUncheckedBefore(calls, from, index, link));
    if (link === "gap" && !bridged) marked.push(GAP);
    const trust = link === "verified" ? "verified" : "guessed";
    marked.push(...groups[index].map((frame) => (index === 0 && link === "guessed" ? frame : mark(frame, trust))));
    from = index + 1;
    last = calls[index];
  }
  if (!last) marked.push(GAP);
  passOver(calls.length, last?.fact ? -1 : calls.length);
  return marked;
}

/** Frames above the library function that was called are stale, where that function can be seen. */
function lastUncheckedBefore(calls: readonly ScannedCall[], from: number, index: number, link: Link): number {
  const imports = calls[index].fact?.callees.filter((callee) => typeof callee === "string") ?? [];
  if (link !== "gap" || imports.length === 0) return -1;
  for (let at = index - 1; at >= from; at--)
    if (imports.some((callee) => isImportOf(callee, calls[at].frame))) return at;
  return index;
}

function staleShare(marked: Profile): number {
  const snapshot = largestSnapshot(snapshotsWithTrees(marked));
  const tree = snapshot?.tree;
  if (!tree) return 0;
  const isStale = (node: number): boolean => framesOf(marked, node).some((frame) => frame.trust === "stale");
  return (
    tree.bytes.reduce((sum, bytes, i) => sum + (isStale(tree.nodes[i]) ? bytes : 0), 0) / (snapshot.heapBytes || 1)
  );
}
