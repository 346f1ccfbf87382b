import { readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { crc32 } from "node:zlib";
import { type Binary, isSameBuild } from "../../src/binary/binary.ts";
import { type Elf, readElf } from "../../src/binary/elf.ts";
import { InputError } from "../../src/input-error.ts";
import { baseName } from "../../src/profile/frames.ts";
import type { Profile } from "../../src/profile/model.ts";
import { asFileError } from "../file-errors.ts";
import type { AnalysisFlags } from "../options.ts";
import { findLineTool, lineLookUp } from "./line-tool.ts";
import { findUnder } from "./sysroot.ts";

const PROGRAM_FOLDERS = ["/", "/usr/bin", "/bin", "/usr/sbin", "/sbin", "/usr/local/bin"];
const TRIPLETS = [
  "arm-linux-gnueabihf",
  "arm-linux-gnueabi",
  "aarch64-linux-gnu",
  "x86_64-linux-gnu",
  "i386-linux-gnu",
];
const LIBRARY_FOLDERS = ["/lib", "/usr/lib", "/usr/local/lib"].flatMap((folder) => [
  folder,
  `${folder}64`,
  ...TRIPLETS.map((triplet) => `${folder}/${triplet}`),
]);
const DEBUG_FOLDER = "/usr/lib/debug";

/** The files named with `--binary`, those of the profile that `--sysroot` holds, and the other half of each. */
export function findBinaries(profile: Profile, flags: AnalysisFlags): Binary[] {
  const { binary = [], sysroot, addr2line, sharesBinaries } = flags;
  const named: Binary[] = binary.map((path) => ({ elf: readBinary(path), optional: sharesBinaries }));
  const files = sysroot === undefined ? named : withSysroot(named, profile, sysroot);
  const halves = files.flatMap((file): Binary[] => {
    const { elf } = file;
    if (files.some((other) => other !== file && isSameBuild(other.elf, elf))) return [];
    const half = elf.hasCode ? findDebugFile(elf, sysroot) : findProgram(elf, profile);
    return half ? [{ elf: half, optional: true, found: true }] : [];
  });
  const tool = addr2line ?? findLineTool();
  return [...files, ...halves].map((file) => ({
    ...file,
    lookUpLines: tool === undefined ? undefined : lineLookUp(tool, file.elf.name),
  }));
}

function readBinary(path: string): Elf {
  try {
    return readElf(readFileSync(path), path);
  } catch (error) {
    throw asFileError(error, path);
  }
}

/** A file that was only guessed at may be missing, or a script. */
function readIfElf(path: string | undefined): Elf | undefined {
  try {
    return path !== undefined && statSync(path).isFile() ? readBinary(path) : undefined;
  } catch {
    return undefined;
  }
}

function objectsOf(profile: Profile): string[] {
  return [...new Set(profile.frames.flatMap((frame) => frame.object ?? []))];
}

function withSysroot(named: readonly Binary[], profile: Profile, sysroot: string): Binary[] {
  if (!statSync(sysroot, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError("the sysroot is not a folder", sysroot);
  const binaries = [...named];
  const taken = new Set(named.map(({ elf }) => resolve(elf.name)));
  const take = (candidates: readonly string[], optional: boolean): void => {
    const path = candidates.map((candidate) => findUnder(sysroot, candidate)).find(Boolean);
    if (!path || taken.has(resolve(path))) return;
    taken.add(resolve(path));
    // A file given by name takes the place of its namesake.
    if (named.some(({ elf }) => baseName(elf.name) === baseName(path))) return;
    const elf = optional ? readIfElf(path) : readBinary(path);
    if (elf) binaries.push({ elf, optional, found: true });
  };
  const within = (folders: readonly string[], name: string): string[] =>
    folders.map((folder) => `${folder}/${baseName(name)}`);
  for (const object of objectsOf(profile))
    take([object, ...within([...LIBRARY_FOLDERS, ...PROGRAM_FOLDERS], object)], false);
  // A frame with a source line does not name its file, so the program and what it links are looked for too.
  const [program] = profile.command.split(" ");
  take([program, ...within(PROGRAM_FOLDERS, program)], true);
  for (const { elf } of binaries)
    for (const library of elf.neededLibraries) take(within([...LIBRARY_FOLDERS, "/"], library), true);
  if (binaries.length > 0) return binaries;
  const reason = `neither the program of ${profile.name} nor its libraries are here; name them with --binary`;
  throw new InputError(reason, sysroot);
}

/** Looks where GDB does: by build id under the debug folder, then by the debug link. */
function findDebugFile(stripped: Elf, sysroot: string | undefined): Elf | undefined {
  const { name, buildId, debugLink, hasLines } = stripped;
  if (hasLines) return undefined;
  const folder = resolve(dirname(name));
  const roots = sysroot === undefined ? ["/"] : [sysroot, "/"];
  const byId = buildId && `.build-id/${buildId.slice(0, 2)}/${buildId.slice(2)}.debug`;
  const linked = baseName(debugLink?.name ?? `${name}.debug`);
  const paths = [
    ...(byId ? [...roots.map((root) => findUnder(root, `${DEBUG_FOLDER}/${byId}`)), join(folder, byId)] : []),
    join(folder, linked),
    join(folder, ".debug", linked),
    ...roots.map((root) => findUnder(root, join(DEBUG_FOLDER, relative(root, folder), linked))),
  ];
  for (const path of paths) {
    const elf = readIfElf(path);
    if (!elf || (elf.stripped && !elf.hasLines)) continue;
    if (buildId ? elf.buildId === buildId : crc32(readFileSync(elf.name)) === debugLink?.crc) return elf;
  }
  return undefined;
}

/** The code that a debug file describes. One of another build is still of use: if it fits, the debug file is wrong. */
function findProgram(debug: Elf, profile: Profile): Elf | undefined {
  const folder = dirname(debug.name);
  const own = baseName(debug.name).replace(/\.(?:debug|dbg|sym)$/, "");
  const ran = [profile.command.split(" ")[0], ...objectsOf(profile)];
  let namesake: Elf | undefined;
  for (const path of [
    join(folder, own),
    join(folder, "..", own),
    ...ran.flatMap((path) => [join(folder, baseName(path)), path]),
  ]) {
    const elf = readIfElf(path);
    if (!elf?.hasCode) continue;
    if (isSameBuild(elf, debug)) return elf;
    if (baseName(path) === own) namesake ??= elf;
  }
  return namesake;
}
