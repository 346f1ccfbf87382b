import { groupBy } from "../../collections.ts";
import { type Frame, unqualifiedName } from "../../profile/frames.ts";
import type { Call } from "./links.ts";
import { isHeader, isLambda, isTemplate, moduleOf } from "./roles.ts";
import { isStandard, isStandardFile } from "./standard-library.ts";
import { namesAConstructor, namesAnAllocator, namesAPurpose, namesAStructure, namesStorage } from "./vocabulary.ts";

/** Allocators, generic constructors, and the headers and modules that hold nothing else. */
export function genericCodeTest(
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
