import { baseName, type Frame, functionName, isInlinedInto, UNNAMED } from "../profile/frames.ts";
import { type Profile, ROOT } from "../profile/model.ts";
import { roleOf } from "./sites/roles.ts";

export const START_UP_POOL = "libstdc++ start-up pool";

const LOADER = /^(?:call_init\b|_dl_init|_dl_start_user|do_init_fini)|^ld(?:64)?[-.]/;
const BARE_CLOSURE = /^(?:\{(closure|async_block)#(\d+)\}|operator\(\))$/;
/** How many callers out a closure's type is looked for. */
const FURTHEST_EVIDENCE = 12;

/** Names the frames that mean something only in their place on a stack. Other frames keep their identity. */
export function nameByContext(profile: Profile): Profile {
  const { frames, calls } = profile;
  const suspects = frames.map(isSuspect);
  if (!suspects.includes(true)) return profile;
  const firstCaller = new Int32Array(calls.parent.length);
  for (let node = calls.parent.length - 1; node > ROOT; node--)
    if (frames[calls.frame[node]].kind === "code") firstCaller[calls.parent[node]] = node;
  // Past the first word of garbage, nothing on a stack is code.
  const isSound = new Uint8Array(calls.parent.length).fill(1);
  const named = [...frames];
  for (let node = ROOT + 1; node < calls.parent.length; node++) {
    const index = calls.frame[node];
    const frame = frames[index];
    isSound[node] = isBare(frame) && roleOf(frame) !== "unnamed" ? 0 : isSound[calls.parent[node]];
    if (!suspects[index] || named[index] !== frame || !isSound[node]) continue;
    const callers: Frame[] = [];
    for (let at = firstCaller[node]; at !== ROOT && callers.length < FURTHEST_EVIDENCE; at = firstCaller[at])
      callers.push(frames[calls.frame[at]]);
    const facts = factsOf(frame, callers, calls.parent[node] === ROOT);
    if (facts) named[index] = { ...frame, ...facts };
  }
  return { ...profile, frames: named };
}

function isBare({ kind, name, file, object, address }: Frame): boolean {
  return kind === "code" && name === UNNAMED && file === null && object === null && address !== null;
}

function isSuspect(frame: Frame): boolean {
  if (frame.name === UNNAMED) return isBare(frame) || isInLibstdcxx(frame);
  return ((frame.name[0] === "{" || frame.name === "operator()") && roleOf(frame) === "lambda") || isPoolCode(frame);
}

const isInLibstdcxx = ({ object }: Frame): boolean => object?.includes("libstdc++") ?? false;
const isPoolCode = ({ name, file }: Frame): boolean =>
  name.endsWith("eh_alloc.cc") || (file?.endsWith("eh_alloc.cc") === true && !name.includes("__cxa_"));

function factsOf(
  frame: Frame,
  callers: readonly Frame[],
  isFirst: boolean,
): Pick<Frame, "alias" | "isUnloaded"> | undefined {
  if (isPoolCode(frame)) return { alias: `${START_UP_POOL} [${functionName(frame)}]` };
  if (isBare(frame)) {
    // The unwinder passed through it, so it was code then; Massif looks names up only at exit.
    const outer = callers.find((caller) => !isBare(caller) || roleOf(caller) !== "unnamed");
    return (outer ? !isBare(outer) : isFirst) ? { isUnloaded: true } : undefined;
  }
  if (frame.name === UNNAMED) {
    // The pool is all that libstdc++ allocates while it is loaded.
    const isLoading = callers
      .slice(0, 1)
      .some(({ name, object }) => LOADER.test(name) || LOADER.test(baseName(object ?? "")));
    return isFirst && isLoading ? { alias: START_UP_POOL } : undefined;
  }
  const alias = closureName(frame, callers);
  return alias === undefined ? undefined : { alias };
}

/** An inlined closure has lost its scope, but the generic code that calls it spells out its type. */
function closureName(frame: Frame, callers: readonly Frame[]): string | undefined {
  const [own, kind, number] = BARE_CLOSURE.exec(functionName(frame)) ?? [];
  if (!own) return undefined;
  for (const caller of callers) {
    const owners = new Set(kind ? rustOwners(caller.name, `::{${kind}_env#${number}}`) : lambdaOwners(caller.name));
    if (owners.size > 0)
      return owners.size === 1 ? `${[...owners][0]}::${kind ? own : "{lambda}::operator()"}` : undefined;
    if (caller.file !== frame.file) continue;
    // Called in its own file by a function that was not given it as a type, so that function holds it.
    const holder = functionName(caller);
    return kind && isInlinedInto(frame, caller) && !BARE_CLOSURE.test(holder) ? `${holder}::${own}` : undefined;
  }
  return undefined;
}

/** `app::load` in `fold<usize, app::load::{closure_env#0}>`. */
function rustOwners(name: string, type: string): string[] {
  return name
    .split(/[<>(),&\s]/)
    .filter((path) => path.endsWith(type) && !/^(?:core|alloc|std|hashbrown)?::/.test(path))
    .map((path) => path.slice(0, -type.length));
}

/** `App::run` in `__invoke_impl<void, App::run(int)::<lambda()> >`. */
function lambdaOwners(name: string): string[] {
  return [...name.matchAll(/(?<=[<\s])([\w:~]{1,200})\([^()]{0,400}\)(?: const)?::[<{]lambda/g)].map(
    ([, owner]) => owner,
  );
}
