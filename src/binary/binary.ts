import type { Elf } from "./elf.ts";

/** A function and the line in it. Names are demangled. */
export interface SourcePlace {
  readonly name: string;
  readonly file: string | null;
  readonly line: number | null;
}

/** For each address, as linked: the functions inlined there from the innermost, and last the one that holds them. */
export type LineLookUp = (addresses: readonly number[]) => ReadonlyMap<number, readonly SourcePlace[]>;

/** An ELF file to name and check frames with. */
export interface Binary {
  readonly elf: Elf;
  /** Passed over if it does not match the profile. */
  readonly optional?: boolean;
  /** Not asked for by name, so passed over if too few frames tell where it was loaded. */
  readonly found?: boolean;
  /** Called at most once. Without it, names come from the symbol table. */
  readonly lookUpLines?: LineLookUp;
}

export function isSameBuild(a: Elf, b: Elf): boolean {
  if (a.buildId && b.buildId) return a.buildId === b.buildId;
  const layoutOf = ({ machine, code }: Elf): string =>
    [machine, ...code.flatMap(({ start, end }) => [start, end])].join();
  return layoutOf(a) === layoutOf(b);
}

export interface Build extends Binary {
  readonly files: readonly string[];
}

/** Makes one binary of the files of each build, such as a stripped program and its debug file. */
export function mergeBuilds(binaries: readonly Binary[]): Build[] {
  const builds: Build[] = [];
  for (const binary of binaries) {
    const index = builds.findIndex(({ elf }) => isSameBuild(elf, binary.elf));
    if (index < 0) builds.push({ ...binary, files: [binary.elf.name] });
    else builds[index] = merge(builds[index], binary);
  }
  return builds;
}

function merge(first: Build, second: Binary): Build {
  const [a, b] = [first.elf, second.elf];
  return {
    elf: {
      ...(a.hasCode ? a : b),
      name: a.name,
      stripped: a.stripped && b.stripped,
      hasLines: a.hasLines || b.hasLines,
      objects: [...a.objects, ...b.objects],
      functions: [...a.functions, ...b.functions],
    },
    files: [...first.files, b.name],
    optional: first.optional && second.optional,
    found: first.found && second.found,
    lookUpLines: (a.hasLines || (!b.hasLines && b.stripped) ? first : second).lookUpLines,
  };
}
