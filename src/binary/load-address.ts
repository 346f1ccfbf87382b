import type { ArmFunction, CodeMap } from "../arm/code-map.ts";
import { groupBy } from "../collections.ts";
import { baseName, type Frame, UNNAMED, unqualifiedName } from "../profile/frames.ts";
import type { Profile } from "../profile/model.ts";

const PAGE = 4096;
/** Where Valgrind loads a PIE program on ARM. */
const USUAL_PROGRAM_BASE = 0x108000;
const MOST_NAMESAKES = 40;
const MOST_SWEPT_PAGES = 8192;
const SWEEP_SAMPLE = 24;
/** A signal frame or a system call follows no call instruction, so a rare misfit is allowed. */
const LEAST_FIT = 0.95;

/** The frames of a profile by address; inlined frames share one. */
export type FramesByAddress = ReadonlyMap<number, readonly Frame[]>;

export interface Placement {
  /** What was added to the file's addresses when it was loaded. */
  readonly bias: number;
  /** The profile's addresses that fall in its code. */
  readonly inside: number;
  /** Those that follow a call, in a function of the right name. */
  readonly fitting: number;
  /** Those for which a name, of the function or of the file, confirms the fit. */
  readonly confirmed: number;
}

export function groupByAddress(profile: Profile): FramesByAddress {
  return groupBy(profile.frames, ({ kind, address }) => (kind === "code" && address !== null ? address : undefined));
}

export function isMatch({ inside, fitting, confirmed }: Placement): boolean {
  // Three addresses do not all follow a call by chance, so a renamed, stripped file is accepted too.
  return fitting >= inside * LEAST_FIT && (confirmed > 0 || fitting >= 3);
}

/** The load address under which the file explains the profile's frames best. */
export function placeBinary(map: CodeMap, frames: FramesByAddress): Placement {
  const biases = map.elf.relocatable
    ? new Set([USUAL_PROGRAM_BASE, ...biasesFromNames(map, frames), ...biasesFromCalls(map, frames)])
    : [0];
  const merit = (placement: Placement): number =>
    (isMatch(placement) ? frames.size * 2 : 0) + placement.fitting + placement.confirmed;
  return [...biases]
    .map((bias) => tryBias(map, frames, bias))
    .reduce((best, next) => (merit(next) > merit(best) ? next : best));
}

function tryBias(map: CodeMap, frames: FramesByAddress, bias: number): Placement {
  let inside = 0;
  let fitting = 0;
  let confirmed = 0;
  for (const [address, group] of frames) {
    const isInCode = map.sectionAt(address - bias) !== undefined;
    if (!isInCode && !isInFile(map, group[0])) continue;
    inside++;
    const named = nameAgrees(map.functionAt(address - bias), group);
    if (named === false || !map.callAt(address - bias)) continue;
    fitting++;
    if (named || isInFile(map, group[0])) confirmed++;
  }
  return { bias, inside, fitting, confirmed };
}

/** `libz.so.1` is the file that Valgrind knew as `libz.so.1.2.13`. */
function isInFile(map: CodeMap, { object }: Frame): boolean {
  const stem = (path: string): string => baseName(path).replace(/\.so(\.\d+)*$/, ".so");
  return object !== null && stem(object) === stem(map.elf.name);
}

/** The part of a function's name that survives in its mangled symbol; none for operators and lambdas. */
function identifierOf(frame: Frame): string | undefined {
  return frame.name === UNNAMED ? undefined : /^~?(?!operator)(\w+)$/.exec(unqualifiedName(frame))?.[1];
}

function identifiersIn(symbol: string): string[] {
  if (!/^_[ZR]/.test(symbol)) return [symbol.replace(/\..*/s, "")];
  return [...symbol.matchAll(/(\d{1,3})(?=[A-Za-z_])/g)].map(({ 0: digits, index }) =>
    symbol.slice(index + digits.length, index + digits.length + Number(digits)),
  );
}

/** Undefined when either side has no name to compare. */
function nameAgrees(found: ArmFunction | undefined, group: readonly Frame[]): boolean | undefined {
  const identifiers = group.map(identifierOf);
  if (!found?.names.length) return undefined;
  // Debug information may prefer an internal alias, such as `__GI___strdup` for `strdup`.
  const agrees = (identifier: string | undefined): boolean =>
    identifier !== undefined &&
    found.names.some((name) => name.includes(identifier) || identifier.endsWith(`_${name}`));
  if (identifiers.some(agrees)) return true;
  // A stripped file lacks the aliases, and `Ss` and the like abbreviate standard names.
  const mayDiffer =
    found.map.elf.stripped ||
    identifiers.includes(undefined) ||
    found.names.some((name) => /^_ZN?K?S[a-su-z]/.test(name));
  return mayDiffer ? undefined : false;
}

function biasesFromNames(map: CodeMap, frames: FramesByAddress): number[] {
  const namesakes = new Map<string, ArmFunction[]>();
  for (const found of map.functions) {
    for (const identifier of new Set(found.names.flatMap(identifiersIn))) {
      const list = namesakes.get(identifier) ?? [];
      namesakes.set(identifier, list);
      list.push(found);
    }
  }
  const votes = new Map<number, number>();
  for (const [address, group] of frames) {
    const candidates = group.flatMap((frame) => namesakes.get(identifierOf(frame) ?? "") ?? []);
    for (const { start, end } of candidates.length <= MOST_NAMESAKES ? candidates : []) {
      for (let bias = Math.floor((address - start) / PAGE) * PAGE; bias >= 0 && address - bias < end; bias -= PAGE) {
        votes.set(bias, (votes.get(bias) ?? 0) + 1);
      }
    }
  }
  return topKeys(votes);
}

/** For a file whose frames have no names: try each page, and count the addresses that then follow a call. */
function biasesFromCalls(map: CodeMap, frames: FramesByAddress): number[] {
  const addresses = [...frames]
    .filter(([, group]) => isInFile(map, group[0]))
    .map(([address]) => address)
    .slice(0, SWEEP_SAMPLE);
  if (addresses.length === 0) return [];
  const votes = new Map<number, number>();
  const codeEnd = map.elf.code.reduce((most, { end }) => Math.max(most, end), 0);
  let bias = Math.floor(addresses[0] / PAGE) * PAGE;
  for (; bias >= 0 && addresses[0] - bias < codeEnd && votes.size < MOST_SWEPT_PAGES; bias -= PAGE) {
    votes.set(bias, addresses.filter((address) => map.callAt(address - bias)).length);
  }
  return topKeys(votes);
}

function topKeys(votes: ReadonlyMap<number, number>): number[] {
  return [...votes]
    .sort((a, b) => b[1] - a[1])
    .slice(0, 4)
    .map(([key]) => key);
}
