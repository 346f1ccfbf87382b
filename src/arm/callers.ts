import { baseName } from "../profile/frames.ts";
import { remembered } from "../remembered.ts";
import type { CallGraph, CallSite } from "./call-graph.ts";
import type { ArmFunction, Callee, CodeMap } from "./code-map.ts";

/** The offsets from which a call by register can have loaded a function: a few for a virtual method, else any. */
export type Slots = ReadonlySet<number> | "any";

/** How a function comes to run, be it called itself or jumped to by one that was. */
export interface WaysIn {
  readonly calls: readonly CallSite[];
  /** Undefined if nothing points to it. */
  readonly slots: Slots | undefined;
  /** Another file can call it by name. */
  readonly isExported: boolean;
}

/** A function that is called through a register and calls on through one, so that a scan shows no trace of it. */
interface Relay {
  readonly map: CodeMap;
  readonly slots: Slots;
  readonly calls: readonly CallSite[];
}

export function fits(slot: number | undefined, slots: Slots | undefined): boolean {
  return slots !== undefined && (slot === undefined || slots === "any" || slots.has(slot));
}

function unite(a: Slots | undefined, b: Slots | undefined): Slots | undefined {
  if (a === undefined || b === undefined) return a ?? b;
  return a === "any" || b === "any" ? "any" : new Set([...a, ...b]);
}

export function isMain({ names }: ArmFunction): boolean {
  return names.includes("main");
}

/** The call graph read backward. Making it decodes every function, so only a scan is worth it. */
export class Callers {
  private readonly branchesTo = new Map<Callee, CallSite[]>();
  private readonly pointedTo = new Map<Callee, Slots>();
  private readonly exported = new Set<Callee>();
  private readonly seen: ReadonlySet<Callee | undefined>;
  private readonly relays: readonly Relay[];
  private readonly relayCache = new Map<string, Slots | undefined>();

  constructor(private readonly graph: CallGraph) {
    this.seen = new Set([...graph.facts.values()].map(({ home }) => home));
    for (const map of graph.binaries.keys()) {
      for (const site of map.functions.flatMap(graph.sitesOf)) {
        const callee = graph.calleeOf(map, site);
        if (callee && !this.branchesTo.get(callee)?.push(site)) this.branchesTo.set(callee, [site]);
      }
      for (const found of map.exports.values()) this.exported.add(found);
      for (const pointer of map.pointers()) {
        const callee = graph.resolve(pointer.callee);
        const known = this.pointedTo.get(callee) ?? "any";
        // Code takes the address of a virtual method only to compare with it.
        if (pointer.slot === undefined) this.pointedTo.set(callee, known);
        else this.pointedTo.set(callee, new Set([...(known === "any" ? [] : known), pointer.slot]));
      }
    }
    this.relays = [...this.pointedTo].flatMap(([callee, slots]) => {
      if (typeof callee === "string" || isMain(callee)) return [];
      const calls = graph.reachOf(callee).sites.filter(({ links, target }) => links && target === undefined);
      return calls.length > 0 ? [{ map: callee.map, slots, calls }] : [];
    });
  }

  readonly waysInto = remembered((callee: Callee): WaysIn => {
    const entries = new Set([callee]);
    const calls: CallSite[] = [];
    let slots: Slots | undefined;
    for (const entry of entries) {
      const branches = (this.branchesTo.get(entry) ?? []).filter(({ home }) => this.mayRun(home));
      for (const site of branches) {
        if (site.links) calls.push(site);
        else entries.add(site.home);
      }
      // It ran, so if no branch leads to it, a pointer does.
      const isOrphan = branches.length === 0 && this.seen.has(entry);
      slots = unite(slots, this.pointedTo.get(entry) ?? (isOrphan ? "any" : undefined));
    }
    return { calls, slots, isExported: [...entries].some((entry) => this.exported.has(entry)) };
  });

  /** The slots of all relays that can lead from code in `outer` to a function of `inner` with these slots. */
  relaysTo(slots: Slots, inner: CodeMap | undefined, outer: CodeMap): Slots | undefined {
    const key = [inner?.elf.name, outer.elf.name, slots === "any" ? slots : [...slots]].join("\n");
    if (this.relayCache.has(key)) return this.relayCache.get(key);
    const waiting = new Set(this.relays.filter(({ map }) => map === inner || map === outer || !this.isLinked(map)));
    let found: Slots | undefined;
    for (let count = -1; count !== waiting.size && found !== "any"; ) {
      count = waiting.size;
      for (const relay of waiting) {
        if (!relay.calls.some(({ slot }) => fits(slot, slots) || fits(slot, found))) continue;
        found = unite(found, relay.slots);
        waiting.delete(relay);
      }
    }
    this.relayCache.set(key, found);
    return found;
  }

  /** Unlike a plug-in, a library that was linked in knows nothing of the callbacks of other files. */
  private readonly isLinked = remembered(({ elf }: CodeMap): boolean =>
    [...this.graph.binaries.keys()].some((other) =>
      other.elf.neededLibraries.includes(elf.soname ?? baseName(elf.name)),
    ),
  );

  /** A function that was inlined wherever it is used leaves a copy behind that nothing calls. */
  private mayRun(home: ArmFunction): boolean {
    const isKnown = this.branchesTo.has(home) || this.pointedTo.has(home) || this.exported.has(home);
    return isKnown || this.seen.has(home) || isMain(home) || home.map.elf.stripped;
  }
}
