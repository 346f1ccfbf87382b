import { groupBy } from "../collections.ts";
import { InputError } from "../input-error.ts";
import { baseName, type Frame, UNNAMED, unqualifiedName } from "../profile/frames.ts";
import type { Profile } from "../profile/model.ts";
import { type Binary, type Build, mergeBuilds } from "./binary.ts";
import type { Elf } from "./elf.ts";
import { type FunctionRange, functionAt, listFunctions } from "./functions.ts";
import { type ProfileAddresses, profileAddresses } from "./profile-addresses.ts";
import { CHANCE_OF_A_CALL, type ReturnCheck, returnCheckFor } from "./return-addresses.ts";
import { sectionAt } from "./sections.ts";

const PAGE = 4096;
/** Where Valgrind loads a PIE program: up to 3.24, and as a rule since. */
const USUAL_PROGRAM_BASES = [0x108000, 0x4000000];
const MOST_NAMESAKES = 40;
const MOST_SWEPT_PAGES = 2 ** 18;
const SWEEP_SAMPLE = 24;
const MOST_SWEPT_GROUPS = 64;
const CANDIDATES_KEPT = 8;
const FRAMES_PER_ODD_ONE = 100;
/** A file with none of the profile's names must fit better than this likelihood of luck. */
const MOST_LUCK = 0.005;

/** A binary at the address where it ran. */
export interface LoadedBinary extends Build {
  /** What was added to the file's addresses when it was loaded. */
  readonly bias: number;
  readonly functions: readonly FunctionRange[];
  /** The profile's addresses that it accounts for. */
  readonly addresses: ReadonlySet<number>;
  /** The few that lie in it, yet fit no call. */
  readonly misfits: readonly number[];
  /** Its path in the profile, or else its name. */
  readonly object: string;
  /** False if some frames could only be compared with its symbols: a debug file without its program. */
  readonly isProven: boolean;
}

interface Placement {
  readonly bias: number;
  /** The addresses that follow a call, as far as the file can tell, in a function of the right name. */
  readonly fitting: number[];
  /** In rising order. */
  readonly misfits: readonly number[];
  /** How many are taken for calls through a register, which a debug file need not list. */
  readonly unlisted: number;
  /** How many fit by a call, and how many by a function's name. */
  readonly calls: number;
  readonly names: number;
  /** The profile names the file, as an object or as its command. */
  readonly isExpected: boolean;
}

/** Finds where each binary was loaded. Throws if one is not the build that ran. */
export function loadBinaries(profile: Profile, binaries: readonly Binary[]): LoadedBinary[] {
  if (binaries.length === 0) return [];
  const addresses = profileAddresses(profile);
  const loaded: LoadedBinary[] = [];
  for (const binary of mergeBuilds(binaries)) {
    const { elf } = binary;
    const placer = new Placer(elf, addresses, profile.command);
    const [best, second] = placer.rank();
    const isUnsure = second !== undefined && placer.merit(second) === placer.merit(best) && placer.isMatch(best);
    if (!placer.isMatch(best) || isUnsure) {
      if (binary.optional || (binary.found && isUnsure)) continue;
      throw new InputError(describeMismatch(elf, best, isUnsure, profile), elf.name);
    }
    const rival = loaded.find((other) => best.fitting.some((address) => other.addresses.has(address)));
    if (rival) {
      const reason = `this is another build than ${elf.name}, and both fit ${profile.name}; pass only the one that ran`;
      throw new InputError(reason, rival.elf.name);
    }
    const objects = best.fitting.map((address) => addresses.frames.get(address)?.[0].object);
    loaded.push({
      ...binary,
      bias: best.bias,
      functions: placer.functions,
      addresses: new Set(best.fitting),
      misfits: best.misfits,
      object: objects.find(Boolean) ?? baseName(elf.name),
      isProven: best.names > 0 || (best.calls > 0 && best.unlisted === 0),
    });
  }
  return loaded;
}

function describeMismatch(elf: Elf, { fitting, misfits }: Placement, isUnsure: boolean, profile: Profile): string {
  const orProgram = elf.hasCode ? "" : ", or this debug file together with its stripped program";
  if (isUnsure || (fitting.length > 0 && misfits.length === 0))
    return `too few frames of ${profile.name} lie in this binary to tell whether, or where, it was loaded; pass it under the name it ran with${orProgram}`;
  const detail =
    fitting.length === 0
      ? `no frame fits its ${elf.machine} code`
      : `only ${fitting.length} of ${fitting.length + misfits.length} frames fit the calls and names in its ${elf.machine} code`;
  return `this binary does not match ${profile.name}: ${detail}; pass the very build that was profiled${orProgram}`;
}

/** `libz.so.1.2.13` and `libz.so.1`, or `app` and `app.debug`, are one file. */
function stemOf(path: string): string {
  return baseName(path).replace(/(?<=.)\..*/s, "");
}

class Placer {
  readonly functions: readonly FunctionRange[];
  private readonly check: ReturnCheck;
  private readonly isProgram: boolean;
  private readonly ownObjects: readonly string[];
  private readonly isCommand: boolean;
  private readonly codeEnd: number;
  /** Groups of addresses that lie in one file, which may be this one. */
  private readonly swept: readonly (readonly number[])[];

  constructor(
    private readonly elf: Elf,
    private readonly addresses: ProfileAddresses,
    command: string,
  ) {
    this.functions = listFunctions(elf);
    this.check = returnCheckFor(elf, this.functions);
    this.isProgram = elf.sections.some(({ name }) => name === ".interp") && elf.soname === undefined;
    const stems = [stemOf(elf.name), stemOf(elf.soname ?? elf.name)];
    const objects = [...addresses.byObject.keys()].filter((object) => object !== null);
    const exact = objects.filter((object) => baseName(object) === baseName(elf.name));
    this.ownObjects = exact.length > 0 ? exact : objects.filter((object) => stems.includes(stemOf(object)));
    this.isCommand = stems.includes(stemOf(command.split(" ")[0]));
    const unclaimed = [...addresses.byObject.values(), ...(elf.stripped ? addresses.bySource.values() : [])];
    this.swept =
      this.ownObjects.length > 0
        ? this.ownObjects.map((object) => addresses.byObject.get(object) ?? [])
        : unclaimed.sort((a, b) => b.length - a.length).slice(0, MOST_SWEPT_GROUPS);
    this.codeEnd = elf.code.reduce((most, { end }) => Math.max(most, end), 0);
  }

  /** The likely load addresses, the best first. */
  rank(): Placement[] {
    const biases = this.elf.relocatable
      ? [...USUAL_PROGRAM_BASES, ...this.biasesFromNames(), ...this.biasesFromCalls()]
      : [0];
    return [...new Set(biases)].map((bias) => this.tryBias(bias)).sort((a, b) => this.merit(b) - this.merit(a));
  }

  merit(placement: Placement): number {
    const { bias, fitting, names } = placement;
    const tier = this.isMatch(placement) ? (placement.isExpected ? 2 : 1) : 0;
    return tier * 3 * this.addresses.frames.size + fitting.length + names + (this.isUsual(bias) ? 0.5 : 0);
  }

  /** An odd frame does not speak against a file that explains many others. Two side by side are code that has moved. */
  isMatch({ bias, fitting, misfits, calls, names, isExpected }: Placement): boolean {
    const allowed = fitting.length < 10 ? 0 : Math.max(1, fitting.length / FRAMES_PER_ODD_ONE);
    if (fitting.length === 0 || misfits.length > allowed) return false;
    const isBetween = (low: number, high: number): boolean => fitting.some((each) => each > low && each < high);
    if (misfits.some((address, i) => i > 0 && !isBetween(misfits[i - 1], address))) return false;
    if (names > 0 || isExpected) return true;
    const places = this.isUsual(bias) ? 1 : Math.ceil(this.codeEnd / PAGE) * Math.max(1, this.swept.length);
    // Where calls cannot be checked, a program is still known by its `main`, which `tryBias` has compared.
    if (calls === 0) return this.isUsual(bias) && fitting.some((address) => this.addresses.inMain.has(address));
    return places * CHANCE_OF_A_CALL ** (calls - misfits.length) < MOST_LUCK;
  }

  private isUsual(bias: number): boolean {
    return !this.elf.relocatable || (this.isProgram && USUAL_PROGRAM_BASES.includes(bias));
  }

  private tryBias(bias: number): Placement {
    const { frames, byObject, interrupted, first, inMain } = this.addresses;
    const inside = [...frames.keys()].filter((address) => sectionAt(this.elf.code, address - bias));
    // Each object is one file, so all its frames must fit if any does.
    const touched = new Set(inside.flatMap((address) => frames.get(address)?.[0].object ?? []));
    const objects = touched.size > 0 || inside.length > 0 ? [...touched] : this.ownObjects;
    const claimed = new Set([...inside, ...objects.flatMap((object) => byObject.get(object) ?? [])]);
    const fitting: number[] = [];
    const doubted: number[] = [];
    let lastCall = 0;
    let calls = 0;
    let names = 0;
    for (const address of claimed) {
      const home = functionAt(this.functions, address - bias);
      const isCall = this.check(address - bias);
      const isNamed = nameAgrees(home, frames.get(address) ?? [], this.elf.stripped);
      if (isNamed === false) continue;
      if (isCall === false && !(home && interrupted.has(address))) {
        if (home && !this.elf.hasCode && !first.has(address)) doubted.push(address);
        continue;
      }
      // Without code, `main` is the one function that the profile gives away.
      if (isCall === undefined && inMain.has(address) && !home?.names.includes("main")) continue;
      fitting.push(address);
      if (isCall) calls++;
      if (isCall) lastCall = Math.max(lastCall, address);
      if (isNamed) names++;
    }
    // Had the code moved, so would the calls that come after it.
    const unlisted = doubted.length <= calls / 2 ? doubted.filter((address) => address < lastCall) : [];
    for (const address of unlisted) fitting.push(address);
    const isExpected = this.ownObjects.some((object) => touched.has(object)) || (this.isCommand && this.isUsual(bias));
    for (const address of fitting) claimed.delete(address);
    const misfits = [...claimed].sort((a, b) => a - b);
    return { bias, fitting, misfits, unlisted: unlisted.length, calls, names, isExpected };
  }

  private biasesFromNames(): number[] {
    const wanted = groupBy(
      [...this.addresses.frames].flatMap(([address, group]) => group.map((frame) => ({ address, frame }))),
      ({ frame }) => identifierOf(frame),
    );
    if (wanted.size === 0) return [];
    const namesakes = groupBy(
      this.functions.flatMap((home) => [...new Set(home.names.flatMap(identifiersIn))].map((name) => ({ home, name }))),
      ({ name }) => (wanted.has(name) ? name : undefined),
    );
    const votes = new Map<number, number>();
    for (const [name, candidates] of namesakes) {
      for (const { home } of candidates.length <= MOST_NAMESAKES ? candidates : []) {
        for (const { address } of wanted.get(name) ?? []) {
          for (const bias of biasesPlacing(address, home.start, home.end)) votes.set(bias, (votes.get(bias) ?? 0) + 1);
        }
      }
    }
    return topKeys(votes);
  }

  /** For frames without names: try each page, and count the addresses of one object that then follow a call. */
  private biasesFromCalls(): number[] {
    const votes = new Map<number, number>();
    for (const all of this.swept) {
      const step = Math.ceil(all.length / SWEEP_SAMPLE);
      const sample = all.filter((_, index) => index % step === 0);
      for (const bias of biasesPlacing(sample[sample.length >> 1], 0, this.codeEnd)) {
        let spare = Math.floor(sample.length / 2);
        const isNear = sample.every((address) => this.check(address - bias) !== false || spare-- > 0);
        if (isNear) votes.set(bias, (votes.get(bias) ?? 0) + Math.ceil(sample.length / 2) + spare);
      }
    }
    return topKeys(votes);
  }
}

/** The load addresses that put `address` between `start` and `end` of the file. */
function* biasesPlacing(address: number, start: number, end: number): Generator<number> {
  const highest = Math.floor((address - start) / PAGE) * PAGE;
  const lowest = Math.max(0, address - end + 1, highest - MOST_SWEPT_PAGES * PAGE);
  for (let bias = highest; bias >= lowest && Number.isSafeInteger(bias); bias -= PAGE) yield bias;
}

function topKeys(votes: ReadonlyMap<number, number>): number[] {
  return [...votes]
    .sort((a, b) => b[1] - a[1])
    .slice(0, CANDIDATES_KEPT)
    .map(([key]) => key);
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
function nameAgrees(home: FunctionRange | undefined, group: readonly Frame[], stripped: boolean): boolean | undefined {
  if (!home) return undefined;
  const identifiers = group.map(identifierOf);
  // Debug information may prefer an internal alias, such as `__GI___strdup` for `strdup`.
  const agrees = (identifier: string | undefined): boolean =>
    identifier !== undefined && home.names.some((name) => name.includes(identifier) || identifier.endsWith(`_${name}`));
  if (identifiers.some(agrees)) return true;
  // A stripped file lacks the aliases, and `Ss` and the like abbreviate standard names.
  const mayDiffer =
    stripped || identifiers.includes(undefined) || home.names.some((name) => /^_ZN?K?S[a-su-z]/.test(name));
  return mayDiffer ? undefined : false;
}
