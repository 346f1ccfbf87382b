import { lstatSync, readFileSync, readlinkSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import type { Binary } from "../src/arm/call-facts.ts";
import { type Elf, readElf } from "../src/binary/elf.ts";
import { InputError } from "../src/input-error.ts";
import { baseName } from "../src/profile/frames.ts";
import type { Profile } from "../src/profile/model.ts";
import { asFileError } from "./file-errors.ts";
import type { AnalysisFlags } from "./options.ts";

const PROGRAM_FOLDERS = ["/", "/usr/bin", "/bin", "/usr/sbin", "/sbin", "/usr/local/bin"];
const LIBRARY_FOLDERS = ["/lib", "/usr/lib", "/usr/local/lib"].flatMap((folder) => [
  folder,
  `${folder}/arm-linux-gnueabihf`,
  `${folder}/arm-linux-gnueabi`,
]);
const MOST_LINKS = 40;

function readBinary(path: string): Elf {
  try {
    return readElf(readFileSync(path), path);
  } catch (error) {
    throw asFileError(error, path);
  }
}

/** The files named with `--binary`, and those of the profile that `--sysroot` holds. */
export function loadBinaries(profile: Profile, { binary = [], sysroot }: AnalysisFlags): Binary[] {
  const binaries: Binary[] = binary.map((path) => ({ elf: readBinary(path) }));
  if (sysroot === undefined) return binaries;
  if (!statSync(sysroot, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError("the sysroot is not a folder", sysroot);

  const taken = new Set(binary.map(baseName));
  const take = (candidates: readonly string[], optional: boolean): void => {
    const path = candidates.map((candidate) => findUnder(sysroot, candidate)).find(Boolean);
    if (!path || taken.has(baseName(path))) return;
    taken.add(baseName(path));
    try {
      binaries.push({ elf: readBinary(path), optional });
    } catch (error) {
      // A file that was only guessed at may be a script, or another program of the same name.
      if (!optional || !(error instanceof InputError)) throw error;
    }
  };
  const within = (folders: readonly string[], name: string): string[] =>
    folders.map((folder) => `${folder}/${baseName(name)}`);
  for (const object of new Set(profile.frames.flatMap((frame) => frame.object ?? []))) {
    take([object, ...within([...LIBRARY_FOLDERS, ...PROGRAM_FOLDERS], object)], false);
  }
  // A frame with a source line does not name its file, so the program and what it links are looked for too.
  const [program] = profile.command.split(" ");
  take([program, ...within(PROGRAM_FOLDERS, program)], true);
  for (const { elf } of binaries)
    for (const library of elf.neededLibraries) take(within([...LIBRARY_FOLDERS, "/"], library), true);
  if (binaries.length === 0) {
    throw new InputError(
      `neither the program of ${profile.name} nor its libraries are here, built for ARM; name them with --binary`,
      sysroot,
    );
  }
  return binaries;
}

/** Resolves `path` as the board would, so that neither `..` nor an absolute link leads out of the sysroot. */
function findUnder(sysroot: string, path: string): string | undefined {
  const parts = path.split("/");
  let at = "/";
  try {
    for (let links = 0; parts.length > 0 && links < MOST_LINKS; ) {
      const next = posix.resolve(at, parts.shift() ?? "");
      if (next === "/" || !lstatSync(join(sysroot, next)).isSymbolicLink()) {
        at = next;
        continue;
      }
      links++;
      const target = readlinkSync(join(sysroot, next));
      if (target.startsWith("/")) at = "/";
      parts.unshift(...target.split("/"));
    }
    return lstatSync(join(sysroot, at)).isFile() ? join(sysroot, at) : undefined;
  } catch {
    return undefined;
  }
}
