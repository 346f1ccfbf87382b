import { baseName } from "../profile/frames.ts";
import { remembered } from "../remembered.ts";
import type { CallGraph, CallSite } from "./call-graph.ts";
import type { ArmFunction, Callee, CodeMap, Pointer } from "./code-map.ts";
import type { HandlerTable } from "./handler-tables.ts";

/** Where the pointers to a function lie. */
export type Slots = ReadonlySet<Pointer["slot"]>;

export const ANYWHERE: Slots = new Set(["elsewhere"] as const);

/** Whether a branch through a register can have taken its target from one of `slots`. */
export function fits(site: CallSite, slots: Slots | undefined): boolean {
  if (!slots) return false;
  const table = site.table === undefined ? undefined : site.home.map.tableAt(site.table);
  if (table?.isFixed) return slots.has(table);
  if (slots.has("elsewhere")) return true;
  for (const slot of slots) {
    if (typeof slot === "object" ? slot.readers.has(site.home) : (site.slot ?? slot) === slot) return true;
  }
  return false;
}

/** Whether all lie in tables of handlers, which only known functions read. */
export function areInTables(slots: Slots): slots is ReadonlySet<HandlerTable> {
  for (const slot of slots) if (typeof slot !== "object") return false;
  return true;
}

/** How a function comes to run, be it called itself or jumped to by one that was. */
export interface WaysIn {
  readonly calls: readonly CallSite[];
  /** Undefined if nothing points to it. */
  readonly slots: Slots | undefined;
  /** Another file can call it by name. */
  readonly isExported: boolean;
}

/** A function that is called through a register and goes on through one, so that a scan shows no trace of it. */
export interface Relay {
  readonly entry: ArmFunction;
  readonly slots: Slots;
  readonly sites: readonly CallSite[];
}

/** The ways to reach a function through registers alone. */
export interface Approaches {
  /** With no frame between: its own slots, and those of the relays that jump to it. */
  readonly frameless: Slots;
  /** The relays from which it can be reached with a frame between, and all their slots. */
  readonly relays: readonly Relay[];
  readonly relayed: Slots | undefined;
  /** Their calls that can be the last on the way. */
  readonly lastCalls: readonly CallSite[];
}

function unite(a: Slots | undefined, b: Slots | undefined): Slots | undefined {
  return a && b ? new Set([...a, ...b]) : (a ?? b);
}

/** Takes each relay with a site that `leadsOn`, given the slots of those taken so far, until no more are found. */
function gather(
  candidates: readonly Relay[],
  leadsOn: (site: CallSite, found: Slots | undefined) => boolean,
): { relays: Relay[]; slots: Slots | undefined } {
  const relays = new Set<Relay>();
  let slots: Slots | undefined;
  for (let count = -1; count !== relays.size; ) {
    count = relays.size;
    for (const relay of candidates) {
      if (relays.has(relay) || !relay.sites.some((site) => leadsOn(site, slots))) continue;
      slots = unite(slots, relay.slots);
      relays.add(relay);
    }
  }
  return { relays: [...relays], slots };
}

export function isMain(home: ArmFunction | undefined): boolean {
  return home?.names.includes("main") ?? false;
}

/** The call graph read backward. Making it decodes every function, so only a scan is worth it. */
export class Callers {
  private readonly branchesTo = new Map<Callee, CallSite[]>();
  private readonly pointedTo = new Map<Callee, Set<Pointer["slot"]>>();
  private readonly exported = new Set<Callee>();
  private readonly seen: ReadonlySet<Callee | undefined>;
  private readonly relays: readonly Relay[];
  private readonly approaches = new Map<string, Approaches>();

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
        this.pointedTo.set(callee, (this.pointedTo.get(callee) ?? new Set()).add(pointer.slot));
      }
    }
    // Code takes the address of a virtual method only to compare with it.
    for (const slots of this.pointedTo.values()) if ([...slots].some(Number.isInteger)) slots.delete("elsewhere");
    this.relays = [...this.pointedTo].flatMap(([callee, slots]) => {
      if (typeof callee === "string" || isMain(callee)) return [];
      const sites = graph.reachOf(callee).sites.filter(({ target }) => target === undefined);
      return sites.length > 0 ? [{ entry: callee, slots, sites }] : [];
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
      slots = unite(slots, this.pointedTo.get(entry) ?? (isOrphan ? ANYWHERE : undefined));
    }
    return { calls, slots, isExported: [...entries].some((entry) => this.exported.has(entry)) };
  });

  /** All the calls that can lead to a function; undefined if some may lie in unknown code. */
  callsTo(callee: ArmFunction): readonly CallSite[] | undefined {
    const { calls, slots, isExported } = this.waysInto(callee);
    if (isExported || (slots && !areInTables(slots))) return undefined;
    const byTable = [...new Set([...(slots ?? [])].flatMap(({ readers }) => [...readers]))]
      .flatMap(this.graph.sitesOf)
      .filter((site) => site.target === undefined && fits(site, slots));
    return byTable.every(({ links }) => links) ? [...calls, ...byTable] : undefined;
  }

  /** From code in `outer` to a function of `inner` with these slots. */
  approachesTo(slots: Slots, inner: CodeMap | undefined, outer: CodeMap): Approaches {
    const places = [...slots].map((slot) => (typeof slot === "object" ? `table ${slot.start}` : slot));
    const key = [inner?.elf.name, outer.elf.name, places.sort()].join("\n");
    const known = this.approaches.get(key);
    if (known) return known;
    const near = this.relays.filter(({ entry: { map } }) => map === inner || map === outer || !this.isLinked(map));
    const jumping = gather(near, (site, found) => !site.links && (fits(site, slots) || fits(site, found)));
    const frameless = unite(slots, jumping.slots) ?? slots;
    const calling = gather(near, (site, found) => (site.links && fits(site, frameless)) || fits(site, found));
    const lastCalls = calling.relays
      .flatMap(({ sites }) => sites)
      .filter((site) => site.links && fits(site, frameless));
    const approaches = { frameless, relays: calling.relays, relayed: calling.slots, lastCalls };
    this.approaches.set(key, approaches);
    return approaches;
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
