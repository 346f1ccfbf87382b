/** Whose code each frame is, from what the profile as a whole shows. docs/growth.md states the principles. */
import { groupBy } from "../../collections.ts";
import {
  baseName,
  type Frame,
  isEntryPoint,
  isInlinedInto,
  symbolName,
  UNNAMED,
  unqualifiedName,
} from "../../profile/frames.ts";
import { type Profile, ROOT } from "../../profile/model.ts";
import { isLibcCall, isStandard, isStandardFile } from "./standard-library.ts";
import {
  namesAConstructor,
  namesAnAllocator,
  namesAPurpose,
  namesAStructure,
  namesStorage,
  wordsOf,
} from "./vocabulary.ts";

/**
 * - `marker`: not a function at all;
 * - `standard`: a standard library;
 * - `library`: any other code that is not the program's;
 * - `helper`: the program's, but it only gets memory for its callers;
 * - `unnamed`: the program's, without a symbol;
 * - `lambda`: better known by the function that it stands in;
 * - `own`: a line that the program's owner could fix.
 */
export type Owner = "marker" | "standard" | "library" | "helper" | "unnamed" | "lambda" | "own";

const INSTALLED_OBJECT = /^\/(?:usr\/(?:local\/)?)?lib(?:32|64)?\/|^\/nix\/store\//;
const VERSIONED_OBJECT = /\.so\.\d/;
const DEPENDENCY_FOLDER =
  /^\/usr\/(?:local\/)?include\/|\/(?:\.cargo|cargo\/registry|\.conan2?|vcpkg_installed)\/|(?:^|\/)(?:third[-_]?party|vendor|_deps)\//;
const HEADER = /\.(?:h|hh|hpp|hxx|h\+\+|inl|ipp|tpp|tcc|inc)$/;
const LAMBDA = /(?:^operator\(\)|\{(?:lambda|\{?closure)[^:]*|\$_\d+::operator\(\))$/;
const LONGEST_OWN_HEADER = 500;
/** Deeper inlining than this is a loop in a damaged profile. */
const DEEPEST_INLINING = 200;

function isHeader({ file }: Frame): boolean {
  return file !== null && HEADER.test(file);
}

/** A header and its source file are one module. */
function moduleOf({ file }: Frame): string | undefined {
  return file === null ? undefined : baseName(file).replace(/\.[^.]*$/, "");
}

function isTemplate({ name }: Frame): boolean {
  return /^[^(<]*</.test(name.replace(/\(anonymous namespace\)|operator<+=?>?/g, ""));
}

export function isLambda(frame: Frame): boolean {
  return LAMBDA.test(symbolName(frame));
}

/** The function that a frame's code is written in, without its scope: a closure's is the one around it, if its name tells. */
export function writtenIn(frame: Frame): string {
  if (!isLambda(frame)) return unqualifiedName(frame);
  return scopesOf(frame).findLast((scope) => !/^[{$]|^operator\(\)/.test(scope)) ?? unqualifiedName(frame);
}

function scopesOf(frame: Frame): string[] {
  return symbolName(frame).split("::").slice(0, -1);
}

/** By index in `profile.frames`. */
export function findOwners(profile: Profile): Owner[] {
  const { frames } = profile;
  const { inlinedInto, calls } = findLinks(profile);
  const insideLibc = findLibcInternals(profile);
  const candidates = frames.filter((frame) => frame.kind === "code" && !isStandard(frame) && !insideLibc.has(frame));
  const isForeign = foreignCodeTest(profile, candidates, inlinedInto, calls);
  const isGeneric = genericCodeTest(candidates, inlinedInto, calls, isForeign);
  const ownFiles = new Set(
    candidates.filter((frame) => !inlinedInto.has(frame) && !isForeign(frame)).map((frame) => frame.file),
  );
  const sharedFiles = new Set(frames.filter(isStandard).map((frame) => frame.file));

  const known = new Map<Frame, Owner>();
  const decide = (frame: Frame, depth: number): Owner => {
    if (frame.kind !== "code") return "marker";
    if (isStandard(frame) || insideLibc.has(frame)) return "standard";
    if (isForeign(frame)) return "library";
    const host = depth < DEEPEST_INLINING ? inlinedInto.get(frame) : undefined;
    const around = host && ownerOf(host, depth + 1);
    // What a library inlines is its own, but for the program's closures and what lies in the program's files.
    const isProgramsFile = sharedFiles.has(frame.file)
      ? false
      : ownFiles.has(frame.file) || isLambda(frame) || !(isHeader(frame) || frame.file?.endsWith(".rs"));
    if ((around === "standard" || around === "library") && !isProgramsFile) return around;
    if (frame.name === UNNAMED) return "unnamed";
    if (isGeneric(frame)) return "helper";
    return isLambda(frame) ? "lambda" : "own";
  };
  const ownerOf = (frame: Frame, depth: number): Owner => {
    const owner = known.get(frame) ?? decide(frame, depth);
    known.set(frame, owner);
    return owner;
  };
  return frames.map((frame) => ownerOf(frame, 0));
}

/** With its debug information installed, the C library's frames have files and lines like the program's. */
function findLibcInternals({ calls: { parent, frame }, frames, scan }: Profile): Set<Frame> {
  const internals = new Set<Frame>();
  const isCall = frames.map((own) => own.file !== null && isLibcCall(own));
  // In a scan, a frame may not have called the one before it.
  if (scan || !isCall.includes(true)) return internals;
  const isCalled = new Uint8Array(parent.length);
  for (let node = parent.length - 1; node > ROOT; node--) {
    if (isCalled[node]) internals.add(frames[frame[node]]);
    if (isCalled[node] || isCall[frame[node]]) isCalled[parent[node]] = 1;
  }
  return internals;
}

type Call = readonly [callee: Frame, caller: Frame];

/** Each distinct pair of neighbouring frames. An inlined frame shares its address with its caller. */
function findLinks({ calls: { parent, frame }, frames }: Profile): { inlinedInto: Map<Frame, Frame>; calls: Call[] } {
  const inlinedInto = new Map<Frame, Frame>();
  const calls: Call[] = [];
  const seen = new Set<number>();
  for (let node = 1; node < parent.length; node++) {
    if (parent[node] === ROOT) continue;
    const caller = frames[frame[node]];
    const callee = frames[frame[parent[node]]];
    if (caller.file === null || caller.trust === "stale" || callee.trust === "stale") continue;
    const pair = frame[parent[node]] * frames.length + frame[node];
    if (seen.has(pair)) continue;
    seen.add(pair);
    if (isInlinedInto(callee, caller)) inlinedInto.set(callee, caller);
    calls.push([callee, caller]);
  }
  return { inlinedInto, calls };
}

function foreignCodeTest(
  profile: Profile,
  candidates: readonly Frame[],
  inlinedInto: ReadonlyMap<Frame, Frame>,
  calls: readonly Call[],
): (frame: Frame) => boolean {
  const sources = candidates.filter((frame) => frame.file !== null && !isHeader(frame));
  const command = baseName(profile.command.split(" ")[0]);
  const programObjects = new Set(candidates.filter(({ name }) => name === "main").map(({ object }) => object));
  const isInLibraryObject = ({ object }: Frame): boolean => {
    if (object === null || programObjects.has(object)) return false;
    // In a program that was built with -g, code without lines was built by someone else.
    if (baseName(object) === command) return sources.some(({ name }) => name === "main") && sources.length > 1;
    return INSTALLED_OBJECT.test(object) || (sources.length > 0 && VERSIONED_OBJECT.test(object));
  };
  const libraryObjects = new Set(
    [...groupBy(candidates, ({ object }) => object ?? undefined)].flatMap(([object, [first]]) =>
      isInLibraryObject(first) ? object : [],
    ),
  );

  const functions = candidates.filter((frame) => frame.file !== null && !inlinedInto.has(frame));
  const sourceFunctions = functions.filter((frame) => !isHeader(frame) || isStandardFile(frame.file ?? ""));
  const namespaces = findForeignNamespaces(functions, sourceFunctions, livesInSources(sources));
  const sourceModules = new Set(sources.map(moduleOf));
  const headers = new Set<string | null>();
  for (const frame of functions) if (isHeader(frame) && namespaces.has(scopesOf(frame)[0])) headers.add(frame.file);
  // A header with hundreds of lines of code and no source file is a library in one file.
  for (const frame of livesInSources(sources) ? candidates : [])
    if (isHeader(frame) && (frame.line ?? 0) > LONGEST_OWN_HEADER && !sourceModules.has(moduleOf(frame)))
      headers.add(frame.file);
  // A header that calls into an installed library is that library's, unless it merely uses a C interface.
  for (const [callee, caller] of calls) {
    if (!isHeader(caller) || !libraryObjects.has(callee.object ?? "") || isStandard(callee)) continue;
    const isKin = scopesOf(callee).length > 0 ? inlinedInto.has(caller) : wordsOf(callee)[0] === wordsOf(caller)[0];
    const isProgramsHeader = sourceModules.has(moduleOf(caller));
    if (isKin && !isProgramsHeader && (isTemplate(caller) || !namesAPurpose(caller) || scopesOf(callee).length === 0))
      headers.add(caller.file);
  }
  const sourceSet = new Set(sourceFunctions);
  const isInOtherCrate = otherCrateTest(candidates);
  const isDependency = (file: string): boolean => DEPENDENCY_FOLDER.test(file);
  // The program itself may be checked out under such a folder.
  const foldersTell = !sources.some((frame) => unqualifiedName(frame) === "main" && isDependency(frame.file ?? ""));
  return (frame) =>
    frame.file === null
      ? libraryObjects.has(frame.object ?? "")
      : (foldersTell && isDependency(frame.file)) ||
        isInOtherCrate(frame) ||
        (headers.has(frame.file) && !sourceSet.has(frame));
}

/** Rust's libraries are other crates than that of `main`. A workspace's own crates mostly share its first word. */
function otherCrateTest(candidates: readonly Frame[]): (frame: Frame) => boolean {
  // A whole path tells better.
  const rust = candidates.filter(({ file }) => file?.endsWith(".rs") && !file.startsWith("/"));
  const familyOf = (frame: Frame): string | undefined => scopesOf(frame)[0]?.split("_")[0];
  const main = rust.find((frame) => unqualifiedName(frame) === "main" && scopesOf(frame).length === 1);
  const isOwn = (frame: Frame): boolean => main !== undefined && familyOf(frame) === familyOf(main);
  const ownFiles = new Set(rust.filter(isOwn).map(({ file }) => file));
  // A main that does nothing itself has its program in another crate.
  if (!rust.some((frame) => ownFiles.has(frame.file) && writtenIn(frame) !== "main")) return () => false;
  const others = new Set(rust.filter((frame) => /^[a-z]/.test(familyOf(frame) ?? "") && !isOwn(frame)));
  // An inlined frame has lost its crate, and goes with its file.
  const otherFiles = new Set([...others].map(({ file }) => file).filter((file) => !ownFiles.has(file)));
  return (frame) => others.has(frame) || otherFiles.has(frame.file);
}

function livesInSources(sourceFunctions: readonly Frame[]): boolean {
  return sourceFunctions.some((frame) => !isEntryPoint(frame) && !isLambda(frame));
}

/** A namespace that lives in headers alone is a library's, when the program lives elsewhere or it is mostly templates. */
function findForeignNamespaces(
  functions: readonly Frame[],
  sourceFunctions: readonly Frame[],
  livesElsewhere: boolean,
): Set<string> {
  const ownScopes = new Set(sourceFunctions.map((frame) => scopesOf(frame)[0]));
  const foreign = new Set<string>();
  for (const [scope, members] of groupBy(functions, (frame) => scopesOf(frame)[0])) {
    // One scope alone may be a class.
    const isNamespace = members.some((frame) => scopesOf(frame).length > 1 && !isLambda(frame));
    if (ownScopes.has(scope) || !isNamespace) continue;
    if (livesElsewhere || members.filter(isTemplate).length * 2 > members.length) foreign.add(scope);
  }
  return foreign;
}

/** Allocators, generic constructors, and the headers and modules that hold nothing else. */
function genericCodeTest(
  candidates: readonly Frame[],
  inlinedInto: ReadonlyMap<Frame, Frame>,
  calls: readonly Call[],
  isForeign: (frame: Frame) => boolean,
): (frame: Frame) => boolean {
  const programs = candidates.filter((frame) => frame.file !== null && !isForeign(frame));
  // The files that hold the non-inlined functions are the program's, and so are their headers.
  const ownModules = new Set(
    programs.filter((frame) => !isHeader(frame) || !(inlinedInto.has(frame) || isTemplate(frame))).map(moduleOf),
  );
  const templateFiles = new Set(programs.filter(isTemplate).map((frame) => frame.file));
  const isGenericHeaderCode = (frame: Frame): boolean => {
    if (!isHeader(frame) || isLambda(frame) || isStandardFile(frame.file ?? "")) return false;
    if (isTemplate(frame)) return true;
    return !ownModules.has(moduleOf(frame)) && (templateFiles.has(frame.file) || !namesAPurpose(frame));
  };

  // A module that is entered mostly through operations on data structures is a container or a value type.
  const entries = calls.flatMap(([callee, caller]) =>
    callee.file !== null && moduleOf(callee) !== moduleOf(caller) && !isStandard(callee) && !namesAnAllocator(callee)
      ? callee
      : [],
  );
  const mainModules = new Set(programs.filter((frame) => unqualifiedName(frame) === "main").map(moduleOf));
  const genericModules = new Set<string | undefined>();
  for (const [module, frames] of groupBy(entries, moduleOf)) {
    const structural = new Set(frames.filter(namesAStructure).map(unqualifiedName)).size;
    if (structural > 1 && structural * 2 > new Set(frames.map(unqualifiedName)).size && !mainModules.has(module))
      genericModules.add(module);
  }
  // Rust has no headers: its containers are generic, and those of libraries are mostly inlined whole.
  const compiledFiles = new Set(programs.filter((frame) => !inlinedInto.has(frame)).map(({ file }) => file));
  const isRustContainer = (frame: Frame): boolean =>
    frame.file?.endsWith(".rs") === true &&
    isTemplate(frame) &&
    !isLambda(frame) &&
    (namesStorage(frame) || !(compiledFiles.has(frame.file) || namesAPurpose(frame)));
  return (frame) =>
    isRustContainer(frame) ||
    namesAnAllocator(frame) ||
    namesAConstructor(frame) ||
    isGenericHeaderCode(frame) ||
    genericModules.has(moduleOf(frame));
}
