import type { Elf } from "../binary/elf.ts";
import type { Section } from "../binary/sections.ts";
import { type Branch, branchesIn, callBefore, savesReturnAddress, stubSlot, veneerTarget } from "./instructions.ts";

export interface ArmFunction {
  readonly map: CodeMap;
  readonly start: number;
  end: number;
  readonly thumb: boolean;
  /** All its aliases; none in a stripped file. */
  readonly names: string[];
}

/** A function of this file, or the name of one that is imported. */
export type Callee = ArmFunction | string;

/** Where the functions of one ELF file lie, and whom their branches reach. */
export class CodeMap {
  readonly functions: readonly ArmFunction[];
  readonly exports = new Map<string, ArmFunction>();
  private readonly byStart = new Map<number, ArmFunction>();

  constructor(readonly elf: Elf) {
    for (const { name, start, size, thumb, exported } of elf.functions) {
      const found = this.add(start, thumb, size);
      found?.names.push(name);
      if (found && exported) this.exports.set(name, found);
    }
    if (elf.stripped) this.findUnnamedFunctions();
    this.functions = this.sorted();
    this.functions.forEach((found, index) => {
      const limit = Math.min(this.functions[index + 1]?.start ?? Infinity, this.sectionAt(found.start)?.end ?? 0);
      found.end = found.end === found.start ? limit : Math.min(found.end, limit);
    });
  }

  sectionAt(address: number): Section | undefined {
    return this.elf.code.find(({ start, end }) => address >= start && address < end);
  }

  functionAt(address: number): ArmFunction | undefined {
    return containing(this.functions, address);
  }

  /** The call whose return address Massif printed, less one, as `address`. */
  callAt(address: number): Branch | undefined {
    const code = this.sectionAt(address);
    if (!code) return undefined;
    const home = this.functionAt(address);
    const modes = home?.names.length ? [home.thumb] : [home?.thumb ?? true, !(home?.thumb ?? true)];
    return modes
      .map((thumb) => callBefore(code, address + 1, thumb))
      .find((call) => call && (call.target === undefined || this.sectionAt(call.target)));
  }

  /** Who starts at `address`, looking through a veneer and a PLT stub. */
  calleeAt(address: number): Callee | undefined {
    const code = this.sectionAt(address);
    const target = (code && veneerTarget(code, address)) ?? address;
    const section = this.sectionAt(target);
    const slot = section && stubSlot(section, target);
    return (slot === undefined ? undefined : this.elf.imports.get(slot)) ?? this.byStart.get(target);
  }

  branchesOf({ start, end, thumb }: ArmFunction): Branch[] {
    const code = this.sectionAt(start);
    return code ? branchesIn(code, start, end, thumb) : [];
  }

  private add(start: number, thumb: boolean, size: number): ArmFunction | undefined {
    if (!this.sectionAt(start)) return undefined;
    const found = this.byStart.get(start) ?? { map: this, start, end: start + size, thumb, names: [] };
    this.byStart.set(start, found);
    return found;
  }

  private sorted(): ArmFunction[] {
    return [...this.byStart.values()].sort((a, b) => a.start - b.start);
  }

  /** Without symbols, a function starts wherever something calls or points. */
  private findUnnamedFunctions(): void {
    const named = this.sorted();
    const consider = (start: number, thumb: boolean, isSure: boolean): void => {
      const code = this.sectionAt(start);
      if (!code || code.name.endsWith("plt") || containing(named, start)) return;
      if (isSure || savesReturnAddress(code, start, thumb)) this.add(start, thumb, 0);
    };
    for (const pointer of this.elf.pointers)
      if (typeof pointer === "number") consider(pointer - (pointer % 2), pointer % 2 === 1, pointer % 2 === 1);
    for (const code of this.elf.code) {
      // Each mode's reading of the other's code is noise, which seldom lands on a prologue.
      const inThumb = branchesIn(code, code.start, code.end, true);
      const inArm = branchesIn(code, code.start, code.end, false);
      const landings = (branches: Branch[]): number =>
        branches.filter(
          ({ kind, target, thumb }) => kind === "call" && target && savesReturnAddress(code, target, thumb),
        ).length;
      const mostlyThumb = landings(inThumb) >= landings(inArm);
      for (const [branches, isMainMode] of [
        [inThumb, mostlyThumb],
        [inArm, !mostlyThumb],
      ] as const) {
        for (const { kind, target, thumb } of branches) {
          if (target !== undefined) consider(target, thumb, kind === "call" && isMainMode);
        }
      }
    }
  }
}

function containing(functions: readonly ArmFunction[], address: number): ArmFunction | undefined {
  let low = 0;
  let high = functions.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (functions[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return low > 0 && address < functions[low - 1].end ? functions[low - 1] : undefined;
}
