import type { Frame } from "./frames.ts";
import type { ScanInfo } from "./scan.ts";

/**
 * One run of a program. Plain data, never changed once read, so it can cross to a worker.
 *
 * What a profile cannot tell: only some snapshots have a tree, and in a tree every caller smaller
 * than the threshold is merged into a remainder, so an absent site is small rather than zero.
 */
export interface Profile {
  /** The file name, for messages. */
  readonly name: string;
  readonly format: "massif" | "ms_print";
  readonly command: string;
  /** Massif's options, or the name of another producer. */
  readonly options: string;
  /** `i` (instructions), `ms`, `s` or `B` (bytes allocated and freed); empty when unknown. */
  readonly timeUnit: string;
  readonly snapshots: readonly Snapshot[];
  readonly frames: readonly Frame[];
  readonly calls: CallTree;
  readonly warnings: readonly Warning[];
  /** The header as it was spelled, which `print` has to repeat. */
  readonly verbatim?: VerbatimHeader;
  /** ms_print's graph, kept when the text lacks some of the snapshots. */
  readonly outline?: Outline;
  /** Present when the text is only a piece of a run. */
  readonly excerpt?: Excerpt;
  /** The number of dumps that were joined to make this profile. */
  readonly joinedDumps?: number;
  /** Present once the frames of a stack scan carry their `trust`. */
  readonly scan?: ScanInfo;
}

export interface Snapshot {
  readonly id: number;
  readonly time: number;
  readonly heapBytes: number;
  readonly extraBytes: number;
  readonly stackBytes: number;
  readonly markedPeak: boolean;
  readonly tree: SnapshotTree | null;
  /** The file gave no time, so `time` repeats the one before. */
  readonly timeMissing?: boolean;
  /**
   * A branch was pasted without its root, so `heapBytes` is no measurement: it is the total that the branch's
   * percentage implies, or, where there is none, only the bytes that the text shows.
   */
  readonly heapIs?: "implied" | "unknown";
}

/** What a piece of text says about the run that it was taken from. */
export interface Excerpt {
  readonly snapshotCount?: number;
  /** The snapshot that the text lists as the peak, whether or not it holds it. */
  readonly peakId?: number;
  /** How many snapshots the text lists as having a tree. */
  readonly treeCount?: number;
  /** The top of ms_print's graph, which is the run's peak to four digits even where its shape cannot be read. */
  readonly drawnPeakBytes?: number;
}

/**
 * The stacks alive in one snapshot, in file order: `bytes[i]` sit on the stack that ends at `nodes[i]`.
 * A node's size in Massif's tree is the sum over the stacks through it, so inner nodes cost nothing.
 */
export interface SnapshotTree {
  readonly rootLabel: string;
  readonly nodes: Int32Array;
  readonly bytes: Float64Array;
}

/** Every call path of every snapshot. Node 0 is the allocator, children are callers, and parents come first. */
export interface CallTree {
  readonly parent: Int32Array;
  readonly frame: Int32Array;
}

export interface Warning {
  readonly code: "truncated" | "damaged" | "excerpt" | "ignored-text" | "mixed" | "approximate" | "time-order";
  readonly message: string;
  readonly line?: number;
}

export interface VerbatimHeader {
  readonly descriptions: readonly string[];
  readonly command: string;
  readonly latin1: boolean;
}

export interface Outline {
  readonly times: readonly number[];
  readonly bytes: readonly number[];
}

export const ROOT = 0;
export const HEAP_ROOT_LABEL = "(heap allocation functions) malloc/new/new[], --alloc-fns, etc.";

export function totalBytes(snapshot: Snapshot): number {
  return snapshot.heapBytes + snapshot.extraBytes + snapshot.stackBytes;
}

/** The frames of the stack that ends at `node`, from the allocator outward. */
function stackOf(calls: CallTree, node: number): number[] {
  const frames: number[] = [];
  for (let at = node; at !== ROOT; at = calls.parent[at]) frames.push(calls.frame[at]);
  return frames.reverse();
}

export function framesOf(profile: Profile, node: number): Frame[] {
  return stackOf(profile.calls, node).map((frame) => profile.frames[frame]);
}
