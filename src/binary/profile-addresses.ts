import { groupBy } from "../collections.ts";
import { measuredBy } from "../profile/facts.ts";
import { type Frame, UNNAMED } from "../profile/frames.ts";
import { type Profile, ROOT } from "../profile/model.ts";

/** What a profile says about its addresses, before any binary is read. */
export interface ProfileAddresses {
  /** Inlined frames share an address. */
  readonly frames: ReadonlyMap<number, readonly Frame[]>;
  /** In rising order. Code that was unloaded before the program ended is under null. */
  readonly byObject: ReadonlyMap<string | null, readonly number[]>;
  /** Frames with a line name no object, but those of one source file mostly share one. */
  readonly bySource: ReadonlyMap<string, readonly number[]>;
  /** Where a signal or a system call may have stopped the code, so that no call need come before. */
  readonly interrupted: ReadonlySet<number>;
  /** Those that call the allocator. */
  readonly first: ReadonlySet<number>;
  /** Those that the C library's start-up code called. */
  readonly inMain: ReadonlySet<number>;
}

/** The C library's code to which a signal handler returns has no symbol, or one like `__restore_rt`. */
function mayEndHandler({ name, object, file }: Frame): boolean {
  const isInLibc = object === null || /\/(?:libc[-.]|ld-musl)/.test(object);
  return /restore|sigreturn/.test(name + file) || (name === UNNAMED && isInLibc);
}

export function profileAddresses(profile: Profile): ProfileAddresses {
  const frames = groupBy(profile.frames, ({ kind, address, trust }) =>
    kind === "code" && address !== null && trust !== "inferred" ? address : undefined,
  );
  const rising = [...frames.keys()].sort((a, b) => a - b);
  const byObject = groupBy(rising, (address) => {
    const frame = frames.get(address)?.[0];
    return frame?.object ?? (frame?.name === UNNAMED ? null : undefined);
  });
  const bySource = groupBy(rising, (address) => frames.get(address)?.at(-1)?.file ?? undefined);
  const interrupted = new Set<number>();
  const first = new Set<number>();
  const inMain = new Set<number>();
  const { parent, frame: frameOf } = profile.calls;
  const endsHandler = profile.frames.map(mayEndHandler);
  const startsInKernel = measuredBy(profile) === "pages";
  for (let node = 1; node < parent.length; node++) {
    const { address, name } = profile.frames[frameOf[node]];
    const inner = parent[node];
    const isInterrupted = inner === ROOT ? startsInKernel : parent[inner] !== ROOT && endsHandler[frameOf[inner]];
    if (isInterrupted && address !== null) interrupted.add(address);
    if (inner === ROOT && address !== null) first.add(address);
    const callee = inner === ROOT ? undefined : profile.frames[frameOf[inner]];
    if (name === "(below main)" && callee?.name === UNNAMED && callee.address !== null) inMain.add(callee.address);
  }
  return { frames, byObject, bySource, interrupted, first, inMain };
}
