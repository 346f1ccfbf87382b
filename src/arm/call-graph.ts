import { demangleName } from "../binary/demangle.ts";
import type { LoadedBinary } from "../binary/load-address.ts";
import { profileAddresses } from "../binary/profile-addresses.ts";
import { measuredBy } from "../profile/facts.ts";
import type { Profile } from "../profile/model.ts";
import { remembered } from "../remembered.ts";
import type { Branch } from "./body.ts";
import { type ArmFunction, type Callee, CodeMap } from "./code-map.ts";
import { importKey, jumpsToAllocator } from "./foreign.ts";

/** A branch, and the function that it lies in. */
export interface CallSite extends Branch {
  readonly home: ArmFunction;
}

/** What may be running on the frame that one call made: the function called, or one that it jumped on to. */
export interface Reach {
  readonly functions: ReadonlySet<ArmFunction>;
  /** Functions of files that were not given. */
  readonly imports: readonly string[];
  readonly importKeys: ReadonlySet<string>;
  readonly allocates: boolean;
  /** The calls of `functions`, and their jumps through a register. */
  readonly sites: readonly CallSite[];
  /** Some of it could not be decoded. */
  readonly isPartial: boolean;
}

/** What the code says about one return address of the profile. */
export interface CallFact {
  readonly home: ArmFunction | undefined;
  /** No scan finds a call through a register, or a system call, so the stack was unwound this far. */
  readonly wasUnwound: boolean;
  /** It is no return address, but a pointer to the function that starts there. */
  readonly isPointer: boolean;
  readonly reach: Reach;
}

/** Stands for every function that Massif replaces or hides. */
export const ALLOCATOR = "(allocator)";
const ALLOCATOR_NAME =
  /^(?:(?:__libc_)?(?:malloc|calloc|realloc|memalign|valloc|pvalloc)|posix_memalign|aligned_alloc|_Zn[wa][jm].*)$/;
const MOST_TAIL_CALLS = 200;

/** Follows calls within and across the given ARM files, as the dynamic linker would. */
export class CallGraph {
  readonly binaries: ReadonlyMap<CodeMap, LoadedBinary>;
  readonly facts = new Map<number, CallFact>();
  /** Massif leaves out the frames of functions named with `--alloc-fn`. */
  private readonly ownAllocators: ReadonlySet<string>;

  /** When Massif counts pages, `malloc` is a function like any other. */
  private readonly replacesMalloc: boolean;

  constructor(binaries: readonly LoadedBinary[], profile: Profile) {
    this.replacesMalloc = measuredBy(profile) !== "pages";
    this.binaries = new Map(binaries.map((binary) => [new CodeMap(binary.elf), binary]));
    this.ownAllocators = new Set([...profile.options.matchAll(/--alloc-fn=([\w:]+)/g)].map((match) => match[1]));
    const { interrupted } = profileAddresses(profile);
    for (const [map, { addresses, bias }] of this.binaries) {
      for (const address of addresses) {
        const call = map.callAt(address - bias);
        const reach = this.reachOf(call && this.calleeOf(map, call));
        this.facts.set(address, {
          home: map.functionAt(address - bias),
          wasUnwound: call ? call.target === undefined : !this.replacesMalloc,
          isPointer: map.isPointer(address - bias) && !interrupted.has(address),
          reach,
        });
      }
    }
  }

  /** Undefined for a branch through a register. */
  calleeOf(map: CodeMap, { target, thumb }: Branch): Callee | undefined {
    const callee = target === undefined ? undefined : map.calleeAt(target, thumb);
    return callee && this.resolve(callee);
  }

  readonly resolve = remembered((callee: Callee): Callee => {
    const names = typeof callee === "string" ? [callee] : callee.names;
    const isOwn = (name: string): boolean => this.ownAllocators.size > 0 && this.ownAllocators.has(demangleName(name));
    if (names.some((name) => (this.replacesMalloc && ALLOCATOR_NAME.test(name)) || isOwn(name))) return ALLOCATOR;
    if (typeof callee !== "string") return callee;
    return [...this.binaries.keys()].map(({ exports }) => exports.get(callee)).find(Boolean) ?? callee;
  });

  readonly sitesOf = remembered((home: ArmFunction): readonly CallSite[] =>
    home.map.bodyOf(home).branches.map((branch) => ({ ...branch, home })),
  );

  readonly reachOf = remembered((first: Callee | undefined): Reach => {
    const reached = new Set([first]);
    const sites: CallSite[] = [];
    for (const callee of reached) {
      if (typeof callee !== "object" || reached.size > MOST_TAIL_CALLS) continue;
      for (const site of this.sitesOf(callee)) {
        if (site.links || site.target === undefined) sites.push(site);
        else reached.add(this.calleeOf(callee.map, site) ?? callee);
      }
    }
    const callees = [...reached];
    const imports = callees.filter((callee): callee is string => typeof callee === "string" && callee !== ALLOCATOR);
    return {
      functions: new Set(callees.filter((callee) => typeof callee === "object")),
      imports,
      importKeys: new Set(imports.map(importKey)),
      allocates: reached.has(ALLOCATOR) || imports.some(jumpsToAllocator),
      sites,
      isPartial: first === undefined || reached.size > MOST_TAIL_CALLS,
    };
  });
}

/** Whether the call itself accounts for `inner` being the next frame toward the allocator. */
export function reaches({ functions, allocates }: Reach, inner: Callee | undefined): boolean {
  return typeof inner === "object" ? functions.has(inner) : inner === ALLOCATOR && allocates;
}
