import type { Elf } from "./elf.ts";
import { sectionAt } from "./sections.ts";

export interface FunctionRange {
  readonly start: number;
  readonly end: number;
  readonly thumb: boolean;
  /** All its aliases; none for a function that has no symbol. */
  readonly names: readonly string[];
}

/** The functions of a file by address. One of unknown size, as those in `unnamed`, runs up to the next. */
export function listFunctions(elf: Elf, unnamed: ReadonlyMap<number, { thumb: boolean }> = new Map()): FunctionRange[] {
  const byStart = new Map<number, { start: number; end: number; thumb: boolean; names: string[] }>();
  for (const [start, { thumb }] of unnamed) byStart.set(start, { start, end: start, thumb, names: [] });
  for (const { name, start, size, thumb } of elf.functions) {
    const found = byStart.get(start) ?? { start, end: start, thumb, names: [] };
    if (sectionAt(elf.code, start)) byStart.set(start, found);
    found.end = Math.max(found.end, start + size);
    if (!found.names.includes(name)) found.names.push(name);
  }
  const functions = [...byStart.values()].sort((a, b) => a.start - b.start);
  functions.forEach((found, index) => {
    const limit = Math.min(functions[index + 1]?.start ?? Infinity, sectionAt(elf.code, found.start)?.end ?? 0);
    found.end = found.end === found.start ? limit : Math.min(found.end, limit);
  });
  return functions;
}

export function functionAt<T extends Pick<FunctionRange, "start" | "end">>(
  functions: readonly T[],
  address: number,
): T | undefined {
  let low = 0;
  let high = functions.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (functions[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return low > 0 && address < functions[low - 1].end ? functions[low - 1] : undefined;
}
