import { type Frame, functionName, isEntryPoint } from "../profile/frames.ts";
import type { CallFact } from "./call-facts.ts";
import type { Callee } from "./code-map.ts";

/** One return address of a scanned stack. `fact` is missing when its file was not given. */
export interface ScannedCall {
  /** The function that holds the address, after any that were inlined into it. */
  readonly frame: Frame;
  readonly fact: CallFact | undefined;
}

/** How a kept call connects to the one kept before it, or to the allocator. */
export type Link = "verified" | "guessed" | "gap";

interface ChainEnd {
  readonly index: number;
  readonly link: Link;
  readonly score: number;
  readonly previous: ChainEnd | undefined;
}

// A chain that reaches the entry point beats any other, and a gap must be paid for by a long chain beyond it.
const SCORE = { verified: 2, guessed: 1, gap: -9, namedGap: -3, entry: 1e6, skippedAtStart: -3 };

/** Library functions that call nobody back. */
const CALLS_NO_ONE =
  /^(?:__)?(?:(?:mem|str|aeabi_|isoc\d+_)\w+|v?[fs]?n?printf\w*|f?put[sc]|free|_Zd[la]\w+|stack_chk_fail)$/;
/** Of those, the ones that never allocate either. */
const NEVER_ALLOCATES = /^(?:__)?(?:(?:mem|aeabi_)\w+|str(?!n?dup)\w+|free|_Zd[la]\w+|stack_chk_fail)$/;

/** `strdup`, `__strdup` and `__GI___strdup` are one function. */
function plainName(name: string): string {
  return name.replace(/^(?:__GI_|_IO_new_|_IO_|__libc_|_)+/, "");
}

export function isImportOf(callee: Callee, frame: Frame): boolean {
  return typeof callee === "string" && plainName(callee) === plainName(functionName(frame));
}

/**
 * Picks the calls of a scanned stack that really connect: each must call the function that holds the one before.
 * Returns their links by index. One pass, keeping the best chain that ends in each function.
 */
export function findChain(calls: readonly ScannedCall[]): Map<number, Link> {
  const endingIn = new Map<Callee, ChainEnd>();
  const importsSeen = new Set<string>();
  let best: ChainEnd | undefined;
  let latest: ChainEnd | undefined;
  let winner: ChainEnd | undefined;
  const firstIsSound = startLink(calls[0], 0) !== undefined;

  calls.forEach((call, index) => {
    const { fact, frame } = call;
    const options: ChainEnd[] = [];
    const extend = (previous: ChainEnd | undefined, link: Link, points: number): void => {
      if (previous) options.push({ index, link, previous, score: previous.score + points });
    };
    // A scan starts inside the allocator's own frame, so a stale call to the allocator can come before the true one.
    const start = index === 0 || !firstIsSound || fact?.callsAllocator ? startLink(call, index) : undefined;
    if (start) options.push({ index, link: start, previous: undefined, score: index * SCORE.skippedAtStart });
    if (fact) {
      for (const callee of fact.callees) {
        extend(endingIn.get(typeof callee === "string" ? plainName(callee) : callee), "verified", SCORE.verified);
      }
      // A scan never finds a call through a register, so this frame was unwound, and follows its callee directly.
      if (fact.throughRegister && latest?.index === index - 1) extend(latest, "guessed", SCORE.verified);
      if (best && mayHideFrames(fact, calls[best.index])) {
        const isNamed = fact.callees.some((callee) => typeof callee === "string" && importsSeen.has(plainName(callee)));
        extend(best, "gap", isNamed ? SCORE.namedGap : SCORE.gap);
      }
    } else {
      importsSeen.add(plainName(functionName(frame)));
    }
    if (options.length === 0) return;
    const end = options.reduce((a, b) => (b.score > a.score ? b : a));
    const home = fact ? fact.home : plainName(functionName(frame));
    if (home && end.score >= (endingIn.get(home)?.score ?? -Infinity)) endingIn.set(home, end);
    if (!best || end.score > best.score) best = end;
    latest = end;
    const merit = (of: ChainEnd): number =>
      of.score + (isEntryPoint(calls[of.index].frame) ? SCORE.entry + of.index * 10 : 0);
    if (!winner || merit(end) >= merit(winner)) winner = end;
  });

  const links = new Map<number, Link>();
  for (let end = winner; end; end = end.previous) links.set(end.index, end.link);
  return links;
}

/** How this call could be the first frame of its stack. Even the first frame of a scan can be stale or missing. */
function startLink({ fact }: ScannedCall, index: number): Link | undefined {
  if (!fact) return index === 0 ? "guessed" : undefined;
  if (fact.callsAllocator) return "verified";
  if (index === 0 && (fact.throughRegister || fact.calleeJumpsBlind)) return "guessed";
  const entersLibrary = fact.callees.some((callee) => typeof callee === "string" && !NEVER_ALLOCATES.test(callee));
  return fact.calleeAllocates || (index === 0 && (entersLibrary || fact.calleeCallsBlind)) ? "gap" : undefined;
}

/** Whether frames that a scan cannot see, or that cannot be checked, could lie between this call and `inner`. */
function mayHideFrames(fact: CallFact, inner: ScannedCall): boolean {
  const harmless = inner.fact ? CALLS_NO_ONE : NEVER_ALLOCATES;
  const entersLibrary = fact.callees.some((callee) => typeof callee === "string" && !harmless.test(callee));
  return entersLibrary || fact.calleeCallsBlind || fact.calleeJumpsBlind;
}
