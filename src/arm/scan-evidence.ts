import { largestSnapshot, snapshotsWithTrees } from "../profile/facts.ts";
import { describeFrame, type Frame, isInlinedInto, UNNAMED } from "../profile/frames.ts";
import { type Profile, ROOT } from "../profile/model.ts";
import { formatShare, plural } from "../units.ts";
import { callsOnlyAllocator } from "./foreign.ts";

export interface ScanEvidence {
  readonly isScan: boolean;
  /** Share of the largest tree's bytes on stacks that cannot have happened. */
  readonly share: number;
  readonly description: string;
}

const LEAST_SHARE = 0.15;
const OTHER_PLATFORM = /x86[-_]64|aarch64|i[3-6]86|\/lib64\/|powerpc|ppc64|s390|mips|riscv|\.dylib/;

/** The loader looks a function up on its first call, and returns before that function runs. */
const LAZY_BINDER = "_dl_fixup";
const SYMBOL_LOOKUP = [LAZY_BINDER, "_dl_lookup_symbol_x", "do_lookup_x"];

/** Whether the call at `index` of a scanned stack is left over from a finished one, as far as that shows without the binary. */
export type LeftoverTest = (stack: readonly Frame[], index: number, isFirst: boolean) => boolean;

export function leftoverTest(profile: Profile): LeftoverTest {
  const { calls, frames } = profile;
  const isEverFirst = allocatorCallTest(profile);
  // A stale word in the allocator's own stack frame comes first too, but always ahead of a true call to the allocator.
  const callersOf = new Map<number | null, Set<number | null>>();
  for (const frame of frames.filter(callsOnlyAllocator)) callersOf.set(frame.address, new Set());
  const isInFirst = new Uint8Array(calls.parent.length);
  for (let node = 1; node < calls.parent.length; node++) {
    const parent = calls.parent[node];
    const [frame, inner] = [frames[calls.frame[node]], frames[calls.frame[parent]]];
    isInFirst[node] = Number(parent === ROOT || (isInFirst[parent] === 1 && frame.address === inner.address));
    if (!isInFirst[parent] || frame.kind !== "code" || inner.address === null) continue;
    if (!isEverFirst(frame) && !callsOnlyAllocator(frame))
      callersOf.set(inner.address, (callersOf.get(inner.address) ?? new Set()).add(frame.address));
  }
  const isCalledFrom = (frame: Frame, outer: readonly Frame[]): boolean =>
    outer.some(({ address }) => callersOf.get(frame.address)?.has(address));
  return (stack, index, isFirst) => {
    const [frame, next] = [stack[index], stack[index + 1]];
    if (SYMBOL_LOOKUP.includes(frame.name)) return true;
    // Of two calls to the allocator in a row, the true one is that whose caller is there. In doubt both stay.
    if (!isFirst) return callersOf.has(frame.address) && (index > 1 || isCalledFrom(stack[0], stack.slice(1)));
    if (!next || isCalledFrom(frame, stack.slice(index + 1))) return false;
    return callsOnlyAllocator(next) || isCalledFrom(next, stack.slice(index + 2, index + 3));
  };
}

function allocatorCallTest({ calls, frames }: Profile): (frame: Frame) => boolean {
  const addresses = new Set<number | null>();
  for (let node = 1; node < calls.parent.length; node++) {
    const { kind, address } = frames[calls.frame[node]];
    if (calls.parent[node] === ROOT && kind === "code" && address !== null) addresses.add(address);
  }
  return ({ address }) => addresses.has(address);
}

/** The share of the bytes on the stacks that have a 1 in `flags`. */
export function shareOfLargestTree(profile: Profile, flags: Uint8Array): number {
  const snapshot = largestSnapshot(snapshotsWithTrees(profile));
  const tree = snapshot?.tree;
  return (
    (tree?.bytes.reduce((sum, bytes, i) => sum + bytes * flags[tree.nodes[i]], 0) ?? 0) / (snapshot?.heapBytes || 1)
  );
}

/**
 * The allocator calls nobody back, so its return address higher in a stack is left over from a finished call.
 * A function that ends by jumping to `malloc` gives the same picture in an exact stack, but there the address
 * always follows one and the same function, while a stale one turns up after any.
 */
export function findScanEvidence(profile: Profile): ScanEvidence {
  const { calls, frames } = profile;
  const holdsStale = new Uint8Array(calls.parent.length);
  const follows = new Map<number, { frame: Frame; callees: Set<string> }>();
  const returnsByFrame = frames.map(allocatorCallTest(profile));
  const isBinder = frames.map(({ name }) => name === LAZY_BINDER);
  let binderCaller: Frame | undefined;
  for (let node = 1; node < calls.parent.length; node++) {
    const parent = calls.parent[node];
    holdsStale[node] = holdsStale[parent];
    if (parent !== ROOT && isBinder[calls.frame[parent]] && !mayCallBinder(frames[calls.frame[node]])) {
      binderCaller ??= frames[calls.frame[node]];
      holdsStale[node] = 1;
    }
    if (parent === ROOT || !returnsByFrame[calls.frame[node]]) continue;
    const frame = frames[calls.frame[node]];
    const inner = frames[calls.frame[parent]];
    if (frame.address === null || inner.kind !== "code" || isInlinedInto(inner, frame)) continue;
    holdsStale[node] = 1;
    const seen = follows.get(frame.address) ?? { frame, callees: new Set<string>() };
    follows.set(frame.address, seen);
    seen.callees.add(inner.name === UNNAMED ? inner.label : inner.name);
  }

  const share = shareOfLargestTree(profile, holdsStale);
  const ranked = [...follows.values()].sort((a, b) => b.callees.size - a.callees.size);
  const wandering = ranked.filter(({ callees }) => callees.size > 1).length;
  const platform = platformOf(frames);
  const isOnlyStale = ranked.some(({ frame, callees }) => !callees.has(frame.name)) && ranked.length > 1;
  const isPlausible =
    platform === "arm" ? wandering > 0 || isOnlyStale : platform === "unknown" && wandering >= 3 && share > 0.35;
  if (binderCaller && platform === "arm" && !(share >= LEAST_SHARE && isPlausible)) {
    const description = `the loader's ${LAZY_BINDER} appears under ${describeFrame(binderCaller)}, although only the loader calls it`;
    return { isScan: true, share, description };
  }
  const description =
    ranked.length === 0
      ? "no frame is provably stale"
      : `${formatShare(share)} of the bytes sit on stacks in which a call to the allocator, such as ${describeFrame(ranked[0].frame)}, ` +
        `appears as the caller of another function (${plural(ranked.length, "such call")})`;
  return { isScan: share >= LEAST_SHARE && isPlausible, share, description };
}

function mayCallBinder({ kind, name, object }: Frame): boolean {
  return (
    kind !== "code" || /^_dl_(?:runtime|fixup)/.test(name) || (name === UNNAMED && (object ?? "/ld-").includes("/ld-"))
  );
}

/** ARM instructions are at even addresses and Massif subtracts one, so all its addresses are odd. */
export function platformOf(frames: readonly Frame[]): "arm" | "other" | "unknown" {
  const code = frames.filter((frame) => frame.kind === "code" && frame.address !== null);
  if (code.some(({ address, object }) => (address ?? 0) >= 2 ** 32 || OTHER_PLATFORM.test(object ?? "")))
    return "other";
  return code.filter(({ address }) => (address ?? 0) % 2 === 1).length >= code.length * 0.95 ? "arm" : "unknown";
}
