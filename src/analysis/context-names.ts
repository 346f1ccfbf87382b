import { groupBy } from "../collections.ts";
import { measuredBy, peakTreeSnapshot } from "../profile/facts.ts";
import { baseName, type Frame, isInlinedInto, symbolName, UNNAMED } from "../profile/frames.ts";
import { type Profile, ROOT } from "../profile/model.ts";
import { roleOf } from "./sites/roles.ts";

export const START_UP_POOL = "libstdc++ start-up pool";
/** With 64-bit pointers before and since GCC 13, on 32-bit x86, and on 32-bit ARM. */
export const POOL_SIZES = [72_704, 73_728, 18_944, 20_224];

const LOADER = /^(?:call_init\b|_dl_init|_dl_start_user|do_init_fini)|^ld(?:64)?[-.]/;
const BARE_CLOSURE = /^(?:\{\{?(closure|async_block)(?:#(\d+)|\})\}|operator\(\))$/;
const STANDARD_LIBRARY = /^(?:core|alloc|std|hashbrown)?::/;
/** How many callers out a closure's type is looked for. */
const FURTHEST_EVIDENCE = 12;
/** Paths that still agree in this many parts are shown whole. */
const LONGEST_TAIL = 8;

/** Names the frames that mean something only beside the others. Other frames keep their identity. */
export function nameByContext(profile: Profile): Profile {
  return tellFilesApart(nameByStack(profile));
}

/** Whole paths are shown by their last part, which two files may share. */
function tellFilesApart(profile: Profile): Profile {
  const files = new Set(profile.frames.map(({ file }) => file ?? ""));
  const tails = new Map<string, string>();
  for (const namesakes of groupBy(files, baseName).values()) {
    let alike = namesakes.length > 1 ? namesakes : [];
    for (let parts = 2; alike.length > 0; parts++) {
      const tailOf = (file: string): string => (parts > LONGEST_TAIL ? file : file.split("/").slice(-parts).join("/"));
      const groups = [...groupBy(alike, tailOf)];
      for (const [tail, [file, other]] of groups) if (other === undefined) tails.set(file, tail);
      alike = groups.flatMap(([, group]) => (group.length > 1 ? group : []));
    }
  }
  if (tails.size === 0) return profile;
  const withTail = (frame: Frame): Frame =>
    tails.has(frame.file ?? "") ? { ...frame, shortFile: tails.get(frame.file ?? "") } : frame;
  return { ...profile, frames: profile.frames.map(withTail) };
}

function nameByStack(profile: Profile): Profile {
  const { frames, calls } = profile;
  // The stacks of system calls are full of words that never were code.
  const isHeap = measuredBy(profile) !== "pages";
  const suspects = frames.map((frame) => (isBare(frame) ? isHeap : isSuspect(frame)));
  if (!suspects.includes(true)) return profile;
  const firstCaller = new Int32Array(calls.parent.length);
  for (let node = calls.parent.length - 1; node > ROOT; node--)
    if (frames[calls.frame[node]].kind === "code") firstCaller[calls.parent[node]] = node;
  // Past the first word of garbage, nothing on a stack is code.
  const isSound = new Uint8Array(calls.parent.length).fill(1);
  const tree = peakTreeSnapshot(profile)?.tree;
  const poolSized = new Set(tree?.nodes.filter((_, i) => POOL_SIZES.includes(tree.bytes[i])));
  const named = [...frames];
  for (let node = ROOT + 1; node < calls.parent.length; node++) {
    const index = calls.frame[node];
    const frame = frames[index];
    isSound[node] = isBare(frame) && roleOf(frame) !== "unnamed" ? 0 : isSound[calls.parent[node]];
    if (!suspects[index] || named[index] !== frame || !isSound[node]) continue;
    const callers: Frame[] = [];
    for (let at = firstCaller[node]; at !== ROOT && callers.length < FURTHEST_EVIDENCE; at = firstCaller[at])
      callers.push(frames[calls.frame[at]]);
    const facts = factsOf(frame, callers, calls.parent[node] === ROOT, poolSized.has(node));
    if (facts) named[index] = { ...frame, ...facts };
  }
  return { ...profile, frames: named };
}

export function isBare({ kind, name, file, object, address }: Frame): boolean {
  return kind === "code" && name === UNNAMED && file === null && object === null && address !== null;
}

function isSuspect(frame: Frame): boolean {
  if (frame.name === UNNAMED) return frame.object?.includes("libstdc++") ?? false;
  return ((frame.name[0] === "{" || frame.name === "operator()") && roleOf(frame) === "lambda") || isPoolCode(frame);
}

const isPoolCode = ({ name, file }: Frame): boolean =>
  name.endsWith("eh_alloc.cc") || (file?.endsWith("eh_alloc.cc") === true && !name.includes("__cxa_"));

function factsOf(
  frame: Frame,
  callers: readonly Frame[],
  isFirst: boolean,
  isPoolSized: boolean,
): Pick<Frame, "alias" | "isUnloaded"> | undefined {
  if (isPoolCode(frame)) return { alias: `${START_UP_POOL} [${symbolName(frame)}]` };
  if (isBare(frame)) {
    // The unwinder passed through it, so it was code then; Massif looks names up only at exit.
    const outer = callers.find((caller) => !isBare(caller) || roleOf(caller) !== "unnamed");
    return (outer ? !isBare(outer) : isFirst) ? { isUnloaded: true } : undefined;
  }
  if (frame.name === UNNAMED) {
    // The pool is all that libstdc++ allocates while it is loaded. Where the loader cannot be unwound, its size tells.
    const isLoading = callers
      .slice(0, 1)
      .some(({ name, object }) => LOADER.test(name) || LOADER.test(baseName(object ?? "")));
    return isFirst && (isLoading || isPoolSized) ? { alias: START_UP_POOL } : undefined;
  }
  const alias = closureName(frame, callers);
  return alias === undefined ? undefined : { alias };
}

/** An inlined closure has lost its scope, but the generic code that calls it spells out its type. */
function closureName(frame: Frame, callers: readonly Frame[]): string | undefined {
  const [own, kind, number] = BARE_CLOSURE.exec(symbolName(frame)) ?? [];
  if (!own) return undefined;
  const ownersIn = ({ name }: Frame): string[] =>
    kind ? rustOwners(name, `::{${kind}_env#${number}}`) : lambdaOwners(name);
  // A closure that is generic over another one is not that one.
  const captured = ownersIn(frame);
  for (const caller of callers) {
    const owners = [...new Set(ownersIn(caller))].filter((owner) => !captured.includes(owner));
    if (owners.length > 0) {
      const [owner, rival] = owners.filter((path) => !STANDARD_LIBRARY.test(path));
      return owner && !rival ? `${owner}::${kind ? own : "{lambda}::operator()"}` : undefined;
    }
    if (caller.file === frame.file) {
      // Inlined into a function of its own file that was not handed it as a type, so that function holds it.
      const isHolder = kind && isInlinedInto(frame, caller) && !BARE_CLOSURE.test(symbolName(caller));
      return isHolder ? `${symbolName(caller)}::${own}` : undefined;
    }
    // In C++ it may be any class's call operator, and the lambdas further out have nothing to do with it.
    if (!kind && roleOf(caller) !== "library") return undefined;
  }
  return undefined;
}

/** `app::load` in `fold<usize, app::load::{closure_env#0}>`. */
function rustOwners(name: string, type: string): string[] {
  return name
    .split(/[<>(),&\s]/)
    .filter((path) => path.endsWith(type))
    .map((path) => path.slice(0, -type.length));
}

/** `App::run` in `__invoke_impl<void, App::run(int)::<lambda()> >`. */
function lambdaOwners(name: string): string[] {
  return [...name.matchAll(/(?<=[<\s])([\w:~]{1,200})\([^()]{0,400}\)(?: const)?::[<{]lambda/g)].map(
    ([, owner]) => owner,
  );
}
