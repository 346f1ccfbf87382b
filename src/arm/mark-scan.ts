import type { LoadedBinary } from "../binary/load-address.ts";
import type { FrameNamer } from "../binary/name-frames.ts";
import { largest } from "../collections.ts";
import { callDepths } from "../profile/depths.ts";
import { measuredBy } from "../profile/facts.ts";
import { baseName, type Frame, GAP, isEntryPoint, isInlinedInto, perFrame, type Trust } from "../profile/frames.ts";
import type { Profile } from "../profile/model.ts";
import { rewriteStacks } from "../profile/rewrite.ts";
import { remembered } from "../remembered.ts";
import { Bridges, type MissingCall } from "./bridges.ts";
import { findCallEvidence } from "./call-evidence.ts";
import { CallGraph } from "./call-graph.ts";
import { callsOnlyAllocator, frameKey, importKey, isRuntimeFrame } from "./foreign.ts";
import { type Piece, repairStack } from "./repair.ts";
import { findScanEvidence, leftoverTest, type ScanEvidence } from "./scan-evidence.ts";

/** The frames of one return address: those inlined, then the function that holds them. */
type Call = readonly Frame[];

/** Says what the calls of one stack are, and what is missing between them. */
type Reader = (calls: readonly Call[], isOpen: boolean) => Piece[];

/** Valgrind's default for `--unw-stack-scan-frames`; shorter stacks were not cut by that limit. */
const LEAST_FRAME_LIMIT = 5;

/**
 * Gives every frame of a scanned profile its `trust`, and adds inferred frames and gaps; no frame is removed.
 * Any other profile comes back as it is. `isDeclared` is the user's word that it was scanned.
 */
export function markIfScanned(
  read: Profile,
  loaded: readonly LoadedBinary[],
  namer: FrameNamer,
  isDeclared: boolean,
): Profile {
  const binaries = loaded.filter(({ elf }) => elf.machine === "arm" && elf.hasCode);
  if (!read.frames.some(({ kind }) => kind === "code") || (read.scan && binaries.length === 0)) return read;
  const profile = read.scan ? asRecorded(read) : read;
  const graph = binaries.length > 0 ? new CallGraph(binaries, profile) : undefined;
  const evidence = weighEvidence(profile, graph, isDeclared);
  if (!evidence) return profile;
  const inferredFrame = remembered((call: MissingCall): Frame => {
    const binary = graph?.binaries.get(call[0].home.map);
    return binary
      ? {
          ...namer.placeholder(
            binary,
            call.map(({ address }) => address + binary.bias),
          ),
          trust: "inferred",
        }
      : GAP;
  });
  const marked = markStacks(profile, graph ? readerWith(graph, profile) : readWithoutBinary, inferredFrame);
  const names = binaries.flatMap(({ files }) => files.map(baseName));
  return { ...marked, scan: { evidence: evidence.description, share: evidence.share, binaries: names } };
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
export function asRecorded(marked: Profile): Profile {
  return rewriteStacks(marked, (frames) => frames.filter(({ kind, trust }) => kind !== "gap" && trust !== "inferred"));
}

function weighEvidence(profile: Profile, graph: CallGraph | undefined, isDeclared: boolean): ScanEvidence | undefined {
  const fromCalls = graph && findCallEvidence(profile, graph);
  const fromStacks = findScanEvidence(profile);
  // A page's stack starts inside the system call, where the same address can recur.
  const isShown = fromStacks.isScan && measuredBy(profile) !== "pages" && !fromCalls?.isUnwound;
  if (fromCalls?.isScan && !(isShown && fromStacks.share > fromCalls.share)) return fromCalls;
  if (isShown) return fromStacks;
  if (!isDeclared && !profile.scan) return undefined;
  return { ...fromStacks, description: profile.scan?.evidence ?? `--stack-scan says so; ${fromStacks.description}` };
}

function readWithoutBinary(calls: readonly Call[]): Piece[] {
  const main = calls.findIndex((call) => call.some(({ name }) => name === "main"));
  const pieces = calls.slice(0, main + 1 || undefined).map((_, index): Piece => ({ is: "unchecked", index }));
  return calls.some((call) => call.some(isEntryPoint)) ? pieces : [...pieces, { is: "gap" }];
}

function readerWith(graph: CallGraph, profile: Profile): Reader {
  const bridges = new Bridges(graph);
  const imported = new Set([...graph.binaries.keys()].flatMap(({ elf }) => [...elf.imports.values()].map(importKey)));
  const depths = callDepths(profile);
  const allocating = allocatingImports(profile, depths, graph);
  const scanned = perFrame((frame) => ({
    frame,
    fact: graph.facts.get(frame.address ?? -1),
    isRuntime: isRuntimeFrame(frame),
    isImported: imported.has(frameKey(frame)),
    allocates: allocating.has(frame.address) || callsOnlyAllocator(frame),
  }));
  const frameLimit = Math.max(LEAST_FRAME_LIMIT, largest(depths));
  return (calls, isOpen) => {
    const cutBy = isOpen ? "threshold" : calls.length >= frameLimit ? "frame limit" : undefined;
    return repairStack({ calls: calls.map((call) => scanned(call[call.length - 1])), cutBy }, bridges);
  };
}

/** The first frames that are followed at once by a call to their own function. */
function allocatingImports({ calls, frames }: Profile, depths: Int32Array, graph: CallGraph): Set<number | null> {
  const addresses = new Set<number | null>();
  depths.forEach((depth, node) => {
    if (depth !== 2 || depths[calls.parent[node]] !== 1) return;
    const [first, second] = [calls.parent[node], node].map((each) => frames[calls.frame[each]]);
    if (graph.facts.get(second.address ?? -1)?.reach.importKeys.has(frameKey(first))) addresses.add(first.address);
  });
  return addresses;
}

/** The one place where a frame is given its trust. */
function markStacks(profile: Profile, read: Reader, inferredFrame: (call: MissingCall) => Frame): Profile {
  const isLeftover = leftoverTest(profile);
  const variants = perFrame(({ trust: _, ...frame }) =>
    remembered((trust: Trust | undefined): Frame => (trust ? { ...frame, trust } : frame)),
  );
  return rewriteStacks(profile, (frames) => {
    const calls = groupInlined(frames.filter(({ kind }) => kind === "code"));
    const rest = frames.filter(({ kind }) => kind !== "code" && kind !== "gap");
    if (calls.length === 0) return frames;
    const holders = calls.map((call) => call[call.length - 1]);
    const marked: Frame[] = [];
    let next = 0;
    let endsInGap = false;
    const take = (trust: Trust | undefined): void => {
      for (const frame of calls[next++]) marked.push(variants(frame)(trust));
      endsInGap &&= trust === "stale";
    };
    for (const piece of read(calls, rest.length > 0)) {
      if (piece.is === "gap") {
        if (!endsInGap) marked.push(GAP);
        endsInGap = true;
      } else if (piece.is === "missing") {
        marked.push(inferredFrame(piece.call));
        endsInGap = false;
      } else {
        while (next < piece.index) take("stale");
        const isFirst = marked.every(({ trust }) => trust === "stale");
        if (piece.is === "proven") take("verified");
        else if (piece.is === "unchecked" && isLeftover(holders, next, isFirst)) take("stale");
        // Most first frames are right, and a site has to be blamed.
        else take(isFirst ? undefined : "guessed");
      }
    }
    while (next < calls.length) take("stale");
    // A remainder says already that frames are missing.
    if (endsInGap && rest.length > 0) marked.splice(marked.lastIndexOf(GAP), 1);
    return [...marked, ...rest];
  });
}

function groupInlined(frames: readonly Frame[]): Call[] {
  const calls: Frame[][] = [];
  frames.forEach((frame, index) => {
    const call = calls[calls.length - 1];
    // The same call twice in a row repeats its first inlined frame.
    if (index > 0 && isInlinedInto(frames[index - 1], frame) && frame.label !== call[0].label) call.push(frame);
    else calls.push([frame]);
  });
  return calls;
}
