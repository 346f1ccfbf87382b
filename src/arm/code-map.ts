import type { Elf } from "../binary/elf.ts";
import { type FunctionRange, functionAt, listFunctions } from "../binary/functions.ts";
import { SECTION_FLAG, SECTION_TYPE, type Section, sectionAt } from "../binary/sections.ts";
import { type Body, type Branch, callEndingAt, followStub, readBody } from "./body.ts";
import { findHandlerTables, type HandlerTable } from "./handler-tables.ts";
import { savesReturnAddress, wordAt } from "./instructions.ts";

export interface ArmFunction extends FunctionRange {
  readonly map: CodeMap;
}

/** A function of this file, or the name of one that is imported. */
export type Callee = ArmFunction | string;

/** A function's address, as data holds it or code computes it. */
export interface Pointer {
  readonly callee: Callee;
  /** Its offset in a table of virtual methods, or the table of handlers in which it lies. */
  readonly slot: number | HandlerTable | "elsewhere";
}

const MOST_STUBS_IN_A_ROW = 3;
const LARGEST_VIRTUAL_TABLE = 2 ** 14;
const EMPTY_BODY: Body = { branches: [], constants: [], uses: [], frameBytes: 0, looseBytes: 0 };

/** Where the functions of one ELF file lie, and whom their branches reach. */
export class CodeMap {
  readonly functions: readonly ArmFunction[];
  readonly exports = new Map<string, ArmFunction>();
  private readonly bodies = new Map<ArmFunction, Body>();
  private tables: readonly HandlerTable[] | undefined;

  constructor(readonly elf: Elf) {
    const unnamed = elf.stripped ? findUnnamedFunctions(elf) : undefined;
    this.functions = listFunctions(elf, unnamed).map((found) => ({ ...found, map: this }));
    for (const { name, start, exported } of elf.functions) {
      const found = exported && this.functionAt(start);
      if (found) this.exports.set(name, found);
    }
  }

  functionAt(address: number): ArmFunction | undefined {
    return functionAt(this.functions, address);
  }

  /** The call whose return address Massif printed, less one, as `address`. */
  callAt(address: number): Branch | undefined {
    const code = sectionAt(this.elf.code, address);
    if (!code || isPlt(code)) return undefined;
    const home = this.functionAt(address);
    const modes = home?.names.length ? [home.thumb] : [home?.thumb ?? true, !(home?.thumb ?? true)];
    return modes
      .map((thumb) => callEndingAt(code, address, thumb))
      .find((call) => call && (call.target === undefined || sectionAt(this.elf.code, call.target)));
  }

  /** Whether a scan mistook a pointer to a function for a return address, as the bytes before it look like a call. */
  isPointer(address: number): boolean {
    return this.functionAt(address + 1)?.start === address + 1 && !this.callAt(address);
  }

  /** Who runs at `address`, looking through veneers and PLT stubs. */
  calleeAt(address: number, thumb: boolean, stubs: number = 0): Callee | undefined {
    const code = sectionAt(this.elf.code, address);
    const exit = code && stubs < MOST_STUBS_IN_A_ROW ? followStub(code, address, thumb) : undefined;
    if (!exit) return this.functionAt(address);
    if ("tableSlot" in exit) return this.elf.imports.get(exit.tableSlot);
    return this.calleeAt(exit.target, exit.thumb, stubs + 1);
  }

  bodyOf(found: ArmFunction): Body {
    let body = this.bodies.get(found);
    if (!body) {
      const code = sectionAt(this.elf.code, found.start);
      body = code ? readBody(code, found.start, found.end, found.thumb) : EMPTY_BODY;
      this.bodies.set(found, body);
    }
    return body;
  }

  *pointers(): Generator<Pointer> {
    for (const found of this.functions) {
      for (const value of this.bodyOf(found).constants) {
        const callee = this.pointee(value);
        if (callee) yield { callee, slot: "elsewhere" };
      }
    }
    const data = dataPointers(this.elf);
    const methods = new Set<number>();
    for (const { start, size } of this.elf.objects.filter(({ name }) => name.startsWith("_ZTV"))) {
      const end = start + Math.min(size, LARGEST_VIRTUAL_TABLE);
      // Offsets and a pointer to the type come before each run of methods.
      for (let at = start, slot = 0; at < end; at += 4) {
        const callee = this.pointee(data.get(at));
        const isMethod = callee !== undefined && !(typeof callee === "string" && callee.startsWith("_ZTI"));
        if (isMethod) yield { callee, slot };
        slot = isMethod ? slot + 4 : 0;
        methods.add(at);
      }
    }
    // Only the loader calls what these sections point to.
    const startUp = this.elf.sections.filter(({ name }) => /^\.(?:init|fini)_array$/.test(name));
    for (const [at, value] of data) {
      const callee = methods.has(at) || sectionAt(startUp, at) ? undefined : this.pointee(value);
      if (callee) yield { callee, slot: this.tableAt(at) ?? "elsewhere" };
    }
  }

  tableAt(address: number): HandlerTable | undefined {
    this.tables ??= findHandlerTables(this, dataPointers(this.elf));
    return functionAt(this.tables, address);
  }

  pointee(value: number | string | undefined): Callee | undefined {
    if (typeof value !== "number") return value;
    const [start, thumb] = [value - (value % 2), value % 2 === 1];
    const found = this.functionAt(start);
    if (found) return found.start === start && found.thumb === thumb ? found : undefined;
    // A program at a fixed address points to an import's stub.
    return this.elf.relocatable ? undefined : this.calleeAt(start, thumb);
  }
}

/** The words of data that may be pointers, by their place. Without relocations, any word may. */
function dataPointers(elf: Elf): ReadonlyMap<number, number | string> {
  if (elf.relocatable) return elf.pointers;
  const pointers = new Map<number, number | string>();
  const loaded = elf.sections.filter(({ type, flags }) => type === SECTION_TYPE.program && flags & SECTION_FLAG.loaded);
  for (const section of loaded.filter(({ flags }) => !(flags & SECTION_FLAG.executable))) {
    const { start, view } = section;
    for (let at = start + (-start & 3); at < start + view.byteLength; at += 4) {
      const value = wordAt(section, at);
      if (sectionAt(loaded, value)) pointers.set(at, value);
    }
  }
  return new Map([...pointers, ...elf.pointers]);
}

function isPlt({ name }: Section): boolean {
  return name.endsWith("plt");
}

/** Without symbols, a function starts wherever something calls or points. */
function findUnnamedFunctions(elf: Elf): Map<number, { thumb: boolean }> {
  const named = listFunctions(elf);
  const found = new Map<number, { thumb: boolean }>();
  const consider = (start: number, thumb: boolean, isSure: boolean): void => {
    const code = sectionAt(elf.code, start);
    if (!code || isPlt(code) || functionAt(named, start) || (!thumb && start % 4 !== 0)) return;
    if (isSure || savesReturnAddress(code, start, thumb)) found.set(start, { thumb });
  };
  const considerPointer = (value: number | string, isSure: boolean): void => {
    if (typeof value === "number") consider(value - (value % 2), value % 2 === 1, isSure && value % 2 === 1);
  };
  for (const value of dataPointers(elf).values()) considerPointer(value, elf.relocatable);
  for (const code of elf.code.filter((section) => !isPlt(section))) {
    // Each mode's reading of the other's code is noise, which seldom lands on a prologue.
    const [inThumb, inArm] = [true, false].map((thumb) => readBody(code, code.start, code.end, thumb));
    const landings = ({ branches }: Body): number =>
      branches.filter(({ links, target, thumb }) => links && target && savesReturnAddress(code, target, thumb)).length;
    const main = landings(inThumb) > landings(inArm) ? inThumb : inArm;
    for (const body of [inThumb, inArm]) {
      for (const { target, thumb } of body.branches) if (target !== undefined) consider(target, thumb, body === main);
    }
    for (const value of main.constants) considerPointer(value, false);
  }
  return found;
}
