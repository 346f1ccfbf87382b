import { type Frame, isEntryPoint } from "../profile/frames.ts";
import type { Bridge, Bridges, MissingCall } from "./bridges.ts";
import { ALLOCATOR, type CallFact, reaches } from "./call-graph.ts";
import { areInTables, isMain } from "./callers.ts";
import { likeliestChain } from "./chain.ts";
import type { ArmFunction, Callee } from "./code-map.ts";
import { frameKey, mayAllocate, mayCallBack } from "./foreign.ts";

/** One return address of a scanned stack. */
export interface ScannedCall {
  /** The function that holds the address, after any that were inlined into it. */
  readonly frame: Frame;
  /** Missing when its file was not given. */
  readonly fact: CallFact | undefined;
  readonly isRuntime: boolean;
  /** A given file calls its function by name. */
  readonly isImported: boolean;
  /** An imported function that is known, or shown by other stacks, to call the allocator from here, as `strdup` does. */
  readonly allocates: boolean;
}

export interface ScannedStack {
  readonly calls: readonly ScannedCall[];
  /** What hid the rest of it, if anything is known to have. */
  readonly cutBy: "threshold" | "frame limit" | undefined;
}

/** A piece of the repaired stack. Recorded calls that no piece names are stale. */
export type Piece =
  | { readonly is: "proven" | "likely" | "unchecked"; readonly index: number }
  | { readonly is: "missing"; readonly call: MissingCall }
  | { readonly is: "gap" };

/** How much likelier each thing makes a reading of the stack, against a frame that is stale for no visible reason. */
const ODDS = {
  /** A call to the very function of the frame before. */
  direct: 60,
  /** The same among stale frames, which are left by calls that once followed each other. */
  staleDirect: 20,
  /** A call to a function that can reach the frame before through a register. */
  bridged: 4,
  /** A call into a file that was not given, with some frames of such files before it, or none. */
  foreign: 1.5,
  traceless: 0.1,
  /** A step that the code speaks against, but for which it has the means. */
  unexplained: 3e-4,
  impossible: 1e-6,
  /** Each stale frame that lies in a stack frame of unknown size, such as the allocator's. */
  staleInUnknown: 0.15,
  /** Each stale frame for which the stack frame has no room. */
  staleWithoutRoom: 0.03,
  /** The calls of `main` all leave their address in one place, so the latest overwrites the rest. */
  staleMain: 0.02,
  /** A stack that ends in a callback, as a thread's does. */
  endsInCallback: 0.1,
};
const MOST_COUNTED_STALE = 4;
const LEAST_CERTAINTY = 0.98;
const PAGE_BYTES = 4096;
const WORD_BYTES = 4;
/** Longer stacks are unwound ones: a scan adds at most 32 frames to at most 100. */
const MOST_WEIGHED_CALLS = 132;

const GAP: Piece = { is: "gap" };

/** One way to get from a true call to the next. */
interface Step {
  readonly odds: number;
  /** The call is to the function of the frame before, as it stands. */
  readonly isDirect?: boolean;
  readonly between?: () => Piece[];
}

/** Reads a scanned stack as the likeliest mix of true calls, stale ones and missed ones. */
export function repairStack(stack: ScannedStack, bridges: Bridges): Piece[] {
  return new Reading(stack, bridges).pieces();
}

function frameOf(home: ArmFunction | undefined): { frameBytes: number; looseBytes: number } {
  return home ? home.map.bodyOf(home) : { frameBytes: 0, looseBytes: Infinity };
}

function likelier(a: Step, b: Step | undefined): Step {
  return b && b.odds > a.odds ? b : a;
}

class Reading {
  private readonly calls: readonly ScannedCall[];
  /** The odds that the calls before each index are all stale, and how many of them are checked. */
  private readonly staleOdds = [1];
  private readonly checkedBefore = [0];
  private readonly followsStale: boolean[] = [];
  /** For a call to an import: the nearest frame before it with that name, or -1. */
  private readonly importedAt: number[];

  constructor(
    private readonly stack: ScannedStack,
    private readonly bridges: Bridges,
  ) {
    const { calls } = stack;
    this.calls = calls;
    this.importedAt = calls.map(({ fact }, index) =>
      fact?.reach.imports.length
        ? calls.findLastIndex((call, at) => at < index && !call.fact && fact.reach.importKeys.has(frameKey(call.frame)))
        : -1,
    );
    calls.forEach(({ fact }, index) => {
      const follows = index > 0 && (this.importedAt[index] === index - 1 || this.callsDirectly(index - 1, index));
      const odds = follows || fact?.reach.allocates ? ODDS.staleDirect : 1;
      this.followsStale.push(follows && !fact?.reach.allocates);
      this.staleOdds.push(this.staleOdds[index] * (this.isInMain(index) ? ODDS.staleMain : odds));
      this.checkedBefore.push(this.checkedBefore[index] + Number(fact !== undefined));
    });
  }

  pieces(): Piece[] {
    const { calls } = this;
    const unwound = calls.findLastIndex(({ fact }, index) => fact?.wasUnwound || index >= MOST_WEIGHED_CALLS);
    const pieces = calls
      .slice(0, unwound + 1)
      .map(({ fact }, index): Piece => ({ is: fact ? "proven" : "likely", index }));
    const candidates = calls.flatMap(({ fact }, index) => (fact && !fact.isPointer && index > unwound ? [index] : []));
    const { kept, certainty } = likeliestChain(unwound, candidates, calls.length, (from, to) => this.odds(from, to));
    const stops = [unwound, ...kept];
    const steps = kept.map((to, i) => this.step(stops[i], to));
    let isSure = true;
    kept.forEach((index, i) => {
      const isTied = steps[i].isDirect || steps[i + 1]?.isDirect || this.isInMain(index);
      isSure = (certainty.get(index) ?? 0) >= LEAST_CERTAINTY;
      pieces.push(...(steps[i].between?.() ?? []), { is: isSure && isTied ? "proven" : "likely", index });
      // A scan writes an address once however often it comes in a row, so the depth of a recursion is lost.
      if (this.callsDirectly(index, index) && !(i + 1 < kept.length && this.callsDirectly(kept[i + 1], kept[i + 1])))
        pieces.push(GAP);
    });
    // What lay past the threshold may be the true stack, and these frames all stale.
    if (!isSure && this.stack.cutBy === "threshold") return pieces;
    return [...pieces, ...(this.ending(stops[kept.length]).between?.() ?? [])];
  }

  private odds(from: number, to: number): number {
    if (this.isInMain(from) && to < this.calls.length) return 0;
    const { odds } = to === this.calls.length ? this.ending(from) : this.step(from, to);
    const skipped = this.staleOdds[to] / this.staleOdds[from + 1];
    // What follows a true frame cannot be the rest of a stale run.
    return (odds * skipped) / (to > from + 1 && this.followsStale[from + 1] ? ODDS.staleDirect : 1);
  }

  private homeOf(index: number): ArmFunction | undefined {
    return this.calls[index]?.fact?.home;
  }

  private calleeAt(index: number): Callee | undefined {
    return index < 0 ? ALLOCATOR : this.homeOf(index);
  }

  private isInMain(index: number): boolean {
    return isMain(this.homeOf(index));
  }

  private callsDirectly(from: number, to: number): boolean {
    const reach = this.calls[to].fact?.reach;
    return reach !== undefined && reaches(reach, this.calleeAt(from));
  }

  private step(from: number, to: number): Step {
    const reach = this.calls[to].fact?.reach;
    const hides =
      reach && (reach.isPartial || reach.imports.length > 0 || reach.sites.some(({ isHidden }) => isHidden));
    const odds = hides || !this.calleeAt(from) ? ODDS.unexplained : ODDS.impossible;
    const unexplained = { odds: odds * this.unknownRoom(from, to), between: () => [GAP] };
    if (!reach) return unexplained;
    const direct = this.callsDirectly(from, to)
      ? { odds: ODDS.direct * this.room(from, to), isDirect: true }
      : undefined;
    if (!hides) return likelier(unexplained, direct);
    const inner = this.calleeAt(from);
    const bridge = inner && this.bridges.between(inner, reach);
    return [
      direct,
      bridge ? this.bridged(from, to, bridge) : undefined,
      this.throughImport(from, to, reach.imports),
      this.throughPointer(from, to, this.bridges.between(undefined, reach)),
    ].reduce(likelier, unexplained);
  }

  private bridged(from: number, to: number, { missing, hasGap, innermost, through, hasRelay }: Bridge): Step {
    const room = Math.max(this.room(from, to), ...through.map((other) => this.room(from, to, other)));
    return {
      odds:
        (from < 0 ? ODDS.foreign : ODDS.bridged) * Math.max(room, hasRelay ? this.unknownRoom(from, to) ** 2 / 4 : 0),
      between: () =>
        missingPieces([...(innermost ? [innermost] : []), ...(hasGap ? ["gap" as const] : []), ...missing]),
    };
  }

  /** Into a file that was not given, by name. */
  private throughImport(from: number, to: number, imports: readonly string[]): Step | undefined {
    if (!imports.some(from < 0 ? mayAllocate : mayCallBack) || !this.isOpenToOthers(from)) return undefined;
    const at = this.importedAt[to];
    const isFirst = at > from && this.calls[at].allocates;
    const named = at > from && !(isFirst && from >= 0) ? at : undefined;
    const unchecked: Piece[] =
      named === undefined
        ? this.unchecked(from, to)
        : [...this.unchecked(isFirst ? named : from, named), { is: "likely", index: named }];
    const hasTrace = from < 0 ? unchecked.length > 0 : this.showsLibrary(from, to);
    const odds = named !== undefined ? ODDS.direct : hasTrace ? ODDS.foreign : ODDS.traceless;
    return {
      odds: odds * this.unknownRoom(from, to),
      isDirect: named !== undefined,
      between: () => [...this.wayOut(from), ...unchecked, ...(named === undefined ? [GAP] : [])],
    };
  }

  /** Into a file that was not given, through a register: a plug-in, or a library's virtual method. */
  private throughPointer(from: number, to: number, bridge: Bridge | undefined): Step | undefined {
    if (!bridge || !this.isOpenToOthers(from)) return undefined;
    const outermost = this.calls.findLastIndex(({ fact, isRuntime }, index) => index < to && !fact && !isRuntime);
    const hasTrace = outermost > from && !this.calls[outermost].isImported;
    if (!hasTrace && from >= 0) return undefined;
    return {
      odds: (hasTrace ? ODDS.bridged * 2 : ODDS.traceless / 4) * this.unknownRoom(from, to),
      between: () => [
        ...this.wayOut(from),
        ...this.unchecked(from, hasTrace ? outermost + 1 : to),
        ...(bridge.hasGap || !hasTrace ? [GAP] : []),
        ...missingPieces(bridge.missing),
      ],
    };
  }

  /** What follows if no checked call after `last` is true. */
  private ending(last: number): Step {
    const { calls, stack } = this;
    const end = calls.length;
    const home = this.homeOf(last);
    // Massif means to stop at `main`, but a stale copy further out can mislead it.
    if (this.isInMain(last)) return { odds: 1 };
    if (last >= 0 && isEntryPoint(calls[last].frame)) return { odds: 1, between: () => this.unchecked(last, end) };
    const chanceOfPageEnd = Math.min(1, Math.max(frameOf(home).frameBytes, 2 * WORD_BYTES) / PAGE_BYTES);
    const cut = {
      odds: (stack.cutBy ? 1 : chanceOfPageEnd) * this.room(last, end, undefined, true),
      between: () => (home ? missingPieces(this.bridges.beyond(home)) : [GAP]),
    };
    if (!this.isOpenToOthers(last)) return cut;
    const rest = calls.slice(last + 1).filter(({ fact }) => !fact);
    const reachesEntry = rest.some(({ frame }) => isEntryPoint(frame));
    if (last < 0 && rest.length === 0) return cut;
    const isTold = last < 0 || reachesEntry || this.showsLibrary(last, end);
    return likelier(cut, {
      odds: (reachesEntry || stack.cutBy ? 1 : ODDS.endsInCallback) * this.unknownRoom(last, end),
      between: () => [
        ...this.wayOut(last),
        ...(isTold ? this.unchecked(last, end) : []),
        ...(reachesEntry ? [] : [GAP]),
      ],
    });
  }

  /** A callback's own stack frame is full of leftovers from the calls that it made, which say nothing of who called it. */
  private showsLibrary(from: number, to: number): boolean {
    return this.calls.slice(from + 1, to).some(({ fact, isRuntime, isImported }) => !fact && !isRuntime && !isImported);
  }

  /** Another file can only have reached a function that is not exported through a register. */
  private wayOut(index: number): Piece[] {
    const home = this.homeOf(index);
    return index < 0 || (home && this.bridges.callers.waysInto(home).isExported) ? [] : [GAP];
  }

  private isOpenToOthers(index: number): boolean {
    const home = this.homeOf(index);
    const ways = home && this.bridges.callers.waysInto(home);
    return !ways || (ways.slots !== undefined && !areInTables(ways.slots)) || ways.isExported;
  }

  private unchecked(from: number, to: number): Piece[] {
    const pieces: Piece[] = [];
    for (let index = from + 1; index < to; index++)
      if (!this.calls[index].fact) pieces.push({ is: "unchecked", index });
    return pieces;
  }

  /** The odds that the calls between two true ones fit, as stale words, into the stack frames between them. */
  private room(from: number, to: number, missing?: ArmFunction, isCut: boolean = false): number {
    const count = to - from - 1;
    const [own, other] = [frameOf(this.homeOf(from)), missing && frameOf(missing)];
    // The first word found is seldom stale, whatever room there may be behind it.
    if (from < 0)
      return ODDS.staleInUnknown ** Math.max(Math.min(count, 1), count - (other?.looseBytes ?? 0) / WORD_BYTES);
    const bytes = own.frameBytes + (other?.frameBytes ?? 0);
    const excess = count - (own.looseBytes + (other?.looseBytes ?? 0)) / WORD_BYTES;
    const crossesPage = !isCut && bytes > PAGE_BYTES && Number.isFinite(bytes);
    return ODDS.staleWithoutRoom ** (Math.min(MOST_COUNTED_STALE, Math.max(0, excess)) + Number(crossesPage));
  }

  /** The same where unknown code lies between, whose own frames need no room. */
  private unknownRoom(from: number, to: number): number {
    const count = this.checkedBefore[to] - this.checkedBefore[from + 1];
    const known = from < 0 || !this.homeOf(from) ? 0 : frameOf(this.homeOf(from)).looseBytes / WORD_BYTES;
    return ODDS.staleInUnknown ** Math.max(0, count - known);
  }
}

function missingPieces(calls: readonly (MissingCall | "gap")[]): Piece[] {
  return calls.map((call) => (call === "gap" ? GAP : { is: "missing", call }));
}
