import type { LoadedBinary } from "../binary/load-address.ts";
import type { Profile } from "../profile/model.ts";
import { type ArmFunction, type Callee, CodeMap } from "./code-map.ts";

/** What the code says about one return address. */
export interface CallFact {
  /** The function that the address lies in. */
  readonly home: ArmFunction | undefined;
  readonly throughRegister: boolean;
  /** The function called and those it may jump on to: the ones that can be the frame before this one. */
  readonly callees: readonly Callee[];
  readonly callsAllocator: boolean;
  /** A callee calls the allocator itself, so this frame would be second if the first were missing. */
  readonly calleeAllocates: boolean;
  /** A callee calls through a register, which a scan cannot see. */
  readonly calleeCallsBlind: boolean;
  /** A callee jumps through a register, so any function at all can be the frame before this one. */
  readonly calleeJumpsBlind: boolean;
}

export interface CallFacts {
  readonly byAddress: ReadonlyMap<number, CallFact>;
  /** The files that were found in the profile. */
  readonly binaries: readonly string[];
}

const ALLOCATOR =
  /^(?:(?:__libc_)?(?:malloc|calloc|realloc|memalign|valloc|pvalloc)|posix_memalign|aligned_alloc|_Zn[wa][jm].*)$/;
const MOST_TAIL_CALLS = 200;

interface Body {
  readonly jumps: Callee[];
  readonly allocates: boolean;
  readonly callsBlind: boolean;
  readonly jumpsBlind: boolean;
}

/** Decodes the call before each of the profile's addresses. */
export function findCallFacts(profile: Profile, binaries: readonly LoadedBinary[]): CallFacts {
  const maps = binaries.map(({ elf }) => new CodeMap(elf));
  const linker = new Linker(maps, profile.options);
  const byAddress = new Map<number, CallFact>();
  binaries.forEach(({ addresses, bias }, index) => {
    for (const address of addresses) byAddress.set(address, linker.factAt(maps[index], address - bias));
  });
  return { byAddress, binaries: binaries.map(({ elf }) => elf.name) };
}

/** Follows calls across the loaded files, as the dynamic linker would. */
class Linker {
  private readonly bodies = new Map<ArmFunction, Body>();
  /** Massif leaves out the frames of functions named with `--alloc-fn`. */
  private readonly ownAllocators: ReadonlySet<string>;

  constructor(
    private readonly maps: readonly CodeMap[],
    massifOptions: string,
  ) {
    this.ownAllocators = new Set([...massifOptions.matchAll(/--alloc-fn=(\w+)/g)].map((match) => match[1]));
  }

  factAt(map: CodeMap, address: number): CallFact {
    const call = map.callAt(address);
    const first =
      call?.target === undefined ? undefined : (this.resolve(map, call.target) ?? map.functionAt(call.target));
    const callees = new Set(first ? [first] : []);
    const bodies: Body[] = [];
    for (const callee of callees) {
      if (typeof callee === "string" || this.isAllocator(callee) || callees.size > MOST_TAIL_CALLS) continue;
      const body = this.bodyOf(callee);
      bodies.push(body);
      for (const next of body.jumps) callees.add(next);
    }
    return {
      home: map.functionAt(address),
      throughRegister: call !== undefined && call.target === undefined,
      callees: [...callees].filter((callee) => !this.isAllocator(callee)),
      callsAllocator: [...callees].some((callee) => this.isAllocator(callee)),
      calleeAllocates: bodies.some((body) => body.allocates),
      calleeCallsBlind: bodies.some((body) => body.callsBlind),
      calleeJumpsBlind: bodies.some((body) => body.jumpsBlind),
    };
  }

  private resolve(map: CodeMap, target: number): Callee | undefined {
    const callee = map.calleeAt(target);
    if (typeof callee !== "string" || this.isAllocator(callee)) return callee;
    return this.maps.map((other) => other.exports.get(callee)).find(Boolean) ?? callee;
  }

  private isAllocator(callee: Callee): boolean {
    const names = typeof callee === "string" ? [callee] : callee.names;
    return names.some((name) => ALLOCATOR.test(name) || this.ownAllocators.has(name));
  }

  private bodyOf(found: ArmFunction): Body {
    let body = this.bodies.get(found);
    if (body) return body;
    const branches = found.map.branchesOf(found);
    const reachedBy = (kind: "call" | "jump"): Callee[] =>
      branches.flatMap(
        (branch) =>
          (branch.kind === kind && branch.target !== undefined && this.resolve(found.map, branch.target)) || [],
      );
    const hasBlind = (kind: "call" | "jump"): boolean =>
      branches.some((branch) => branch.kind === kind && branch.target === undefined);
    body = {
      jumps: reachedBy("jump"),
      allocates: reachedBy("call").some((callee) => this.isAllocator(callee)),
      callsBlind: hasBlind("call"),
      jumpsBlind: hasBlind("jump"),
    };
    this.bodies.set(found, body);
    return body;
  }
}
