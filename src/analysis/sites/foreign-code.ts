/** Tells other people's code from the program's. */
import { groupBy } from "../../collections.ts";
import { baseName, type Frame, isEntryPoint, unqualifiedName } from "../../profile/frames.ts";
import { type Profile, ROOT } from "../../profile/model.ts";
import type { Call } from "./links.ts";
import { isHeader, isLambda, isTemplate, moduleOf, scopesOf, writtenIn } from "./roles.ts";
import { isLibcCall, isStandard, isStandardFile } from "./standard-library.ts";
import { namesAPurpose, wordsOf } from "./vocabulary.ts";

const INSTALLED_OBJECT = /^\/(?:usr\/(?:local\/)?)?lib(?:32|64)?\/|^\/nix\/store\//;
const VERSIONED_OBJECT = /\.so\.\d/;
const DEPENDENCY_FOLDER =
  /^\/usr\/(?:local\/)?include\/|\/(?:\.cargo|cargo\/registry|\.conan2?|vcpkg_installed)\/|(?:^|\/)(?:third[-_]?party|vendor|_deps)\//;
const LONGEST_OWN_HEADER = 500;

/** With its debug information installed, the C library's frames have files and lines like the program's. */
export function findLibcInternals({ calls: { parent, frame }, frames, scan }: Profile): Set<Frame> {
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

export function foreignCodeTest(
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
