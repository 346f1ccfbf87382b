import { remembered } from "../remembered.ts";
import { type CallGraph, type CallSite, type Reach, reaches } from "./call-graph.ts";
import { Callers, fits, isMain, type Slots } from "./callers.ts";
import type { ArmFunction, Callee } from "./code-map.ts";

/** A frame that the scan missed: a call at one of these sites, which all lie in one function. */
export type MissingCall = readonly CallSite[];

/** A way from a recorded call to the frame before it, through calls that a scan does not record. */
export interface Bridge {
  /** The frame next to the recorded call, if the binary leaves one choice. */
  readonly missing?: MissingCall;
  /** Further frames may be missing. */
  readonly hasGap: boolean;
  /** The functions that may lie between, of which there is at most one unless `hasRelay`. */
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

  /** The frames beyond the end of a cut stack, for as long as each function has only one caller. */
  readonly beyond = remembered((last: ArmFunction): readonly MissingCall[] => {
    const missing: MissingCall[] = [];
    for (let at = last; !isMain(at); ) {
      const { calls, slots, isExported } = this.callers.waysInto(at);
      const caller = onlyHome(calls);
      if (!caller || slots || isExported || missing.some(([{ home }]) => home === caller)) break;
      missing.push(calls);
      at = caller;
    }
    return missing;
  });

  private readonly from = remembered((outer: Reach) => {
    const hidden = outer.sites.filter(({ isHidden }) => isHidden);
    return remembered((inner: Callee | undefined) => (hidden.length > 0 ? this.find(inner, hidden) : undefined));
  });

  private find(inner: Callee | undefined, hidden: readonly CallSite[]): Bridge | undefined {
    const slots = inner === undefined ? "any" : this.slotsOf(inner);
    const isRelayed = ({ target, slot, home }: CallSite): boolean =>
      target === undefined &&
      slots !== undefined &&
      fits(slot, this.callers.relaysTo(slots, typeof inner === "object" ? inner.map : undefined, home.map));
    const leadsThere = (site: CallSite): boolean =>
      site.target === undefined
        ? fits(site.slot, slots)
        : reaches(this.graph.reachOf(this.graph.calleeOf(site.home.map, site)), inner);
    const sites = hidden.filter((site) => leadsThere(site) || isRelayed(site));
    if (sites.length === 0) return undefined;
    // A jump leaves no frame, so none need be missing.
    const calls = sites.filter(({ links }) => links);
    const missing = calls.length === sites.length && onlyHome(calls) ? calls : undefined;
    const hasRelay = sites.some(isRelayed);
    const through = [...new Set(calls.map(({ home }) => home))];
    return { missing, hasGap: hasRelay || (!missing && calls.length > 0), through, hasRelay };
  }

  /** `dlsym` can make a pointer to anything that is exported. */
  private slotsOf(inner: Callee): Slots | undefined {
    const { slots, isExported, calls } = this.callers.waysInto(inner);
    return slots ?? (isExported && calls.length === 0 ? "any" : undefined);
  }
}

function onlyHome(sites: readonly CallSite[]): ArmFunction | undefined {
  return sites.every(({ home }) => home === sites[0].home) ? sites[0]?.home : undefined;
}
