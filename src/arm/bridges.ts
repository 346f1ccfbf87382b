import { remembered } from "../remembered.ts";
import { type CallGraph, type CallSite, type Reach, reaches } from "./call-graph.ts";
import { ANYWHERE, type Approaches, Callers, fits, isMain, type Relay, type Slots } from "./callers.ts";
import type { ArmFunction, Callee } from "./code-map.ts";

/** A frame that the scan missed: a call at one of these sites, which all lie in one function. */
export type MissingCall = readonly CallSite[];

/** A way from a recorded call to the frame before it, through calls that a scan does not record. */
export interface Bridge {
  /** The frames that end at the recorded call, outward, for as long as the binary leaves one choice. */
  readonly missing: readonly MissingCall[];
  /** Further frames may be missing. */
  readonly hasGap: boolean;
  /** The frame on the inner side of that gap, if there is one choice for it. */
  readonly innermost?: MissingCall;
  /** The functions whose frame may be next to the recorded call; `hasRelay` if more can lie between. */
  readonly through: readonly ArmFunction[];
  readonly hasRelay: boolean;
}

/** Works out the frames that a scan must have missed. */
export class Bridges {
  readonly callers: Callers;

  constructor(private readonly graph: CallGraph) {
    this.callers = new Callers(graph);
  }

  /** `inner` is undefined for code in a file that was not given. */
  between(inner: Callee | undefined, outer: Reach): Bridge | undefined {
    return this.from(outer)(inner);
  }

  /** The frames beyond the end of a cut stack, for as long as each function has only one caller besides itself. */
  readonly beyond = remembered((last: ArmFunction): readonly (MissingCall | "gap")[] => {
    const missing: (MissingCall | "gap")[] = [];
    const passed = new Set([last]);
    for (let at = last; !isMain(at); ) {
      const calls = this.callers.callsTo(at) ?? [];
      const others = calls.filter(({ home }) => home !== at);
      const caller = onlyHome(others);
      if (!caller || passed.has(caller)) return [...missing, "gap"];
      if (others.length < calls.length) missing.push("gap");
      missing.push(others);
      passed.add(caller);
      at = caller;
    }
    return missing;
  });

  private readonly from = remembered((outer: Reach) => {
    const hidden = outer.sites.filter(({ isHidden }) => isHidden);
    return remembered((inner: Callee | undefined) => (hidden.length > 0 ? this.find(inner, hidden) : undefined));
  });

  private find(
    inner: Callee | undefined,
    hidden: readonly CallSite[],
    passed: readonly Relay[] = [],
  ): Bridge | undefined {
    const slots = inner === undefined ? ANYWHERE : this.slotsOf(inner);
    const innerMap = typeof inner === "object" ? inner.map : undefined;
    const approaches = ({ target, home }: CallSite): Approaches | undefined =>
      target === undefined && slots ? this.callers.approachesTo(slots, innerMap, home.map) : undefined;
    const isRelayed = (site: CallSite): boolean => fits(site, approaches(site)?.relayed);
    const leadsThere = (site: CallSite): boolean =>
      site.target === undefined
        ? fits(site, approaches(site)?.frameless)
        : reaches(this.graph.reachOf(this.graph.calleeOf(site.home.map, site)), inner);
    const sites = hidden.filter((site) => leadsThere(site) || isRelayed(site));
    if (sites.length === 0) return undefined;
    // A jump leaves no frame, so none need be missing.
    const calls = sites.filter(({ links }) => links);
    const missing = calls.length === sites.length && onlyHome(calls) ? [calls] : [];
    const hasRelay = sites.some(isRelayed);
    const through = [...new Set(calls.map(({ home }) => home))];
    const bridge = { missing, hasGap: hasRelay || (missing.length === 0 && calls.length > 0), through, hasRelay };
    if (sites.some(leadsThere)) return bridge;
    const [relay, ...others] = new Set(
      sites.flatMap((site) => approaches(site)?.relays.filter((each) => fits(site, each.slots)) ?? []),
    );
    const isOnlyWay = missing.length > 0 && others.length === 0 && !passed.includes(relay);
    const rest = isOnlyWay && this.find(inner, relay.sites, [...passed, relay]);
    if (rest) return { ...rest, missing: [...rest.missing, calls], through, hasRelay };
    const lastCalls = [...new Set(sites.flatMap((site) => approaches(site)?.lastCalls ?? []))];
    return onlyHome(lastCalls) ? { ...bridge, innermost: lastCalls } : bridge;
  }

  /** `dlsym` can make a pointer to anything that is exported. */
  private slotsOf(inner: Callee): Slots | undefined {
    const { slots, isExported, calls } = this.callers.waysInto(inner);
    return slots ?? (isExported && calls.length === 0 ? ANYWHERE : undefined);
  }
}

function onlyHome(sites: readonly CallSite[]): ArmFunction | undefined {
  return sites.every(({ home }) => home === sites[0].home) ? sites[0]?.home : undefined;
}
