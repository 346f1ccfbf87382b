import type { Section } from "../binary/sections.ts";
import {
  decode,
  halfAt,
  type Instruction,
  LINK_REGISTER,
  lengthAt,
  PROGRAM_COUNTER,
  SCRATCH,
  STACK_POINTER,
  wordAt,
} from "./instructions.ts";

/** A call, or a jump that may be a tail call. */
export interface Branch {
  /** The last byte of the instruction, which is what Massif prints for a call. */
  readonly address: number;
  readonly links: boolean;
  /** Undefined when it goes through a register. */
  readonly target: number | undefined;
  /** The mode at the target. */
  readonly thumb: boolean;
  /** The offset that the register was loaded from: for a virtual call, the method's place in its table. */
  readonly slot?: number;
  /** The address in or before the entry that the register was loaded from, if that is in a table at a known place. */
  readonly table?: number;
  /** A scan takes no call by register, and no `BLX` from ARM code, for a call. */
  readonly isHidden: boolean;
}

/** What code does with an address that is known but for an index. To store it, or call with it, is to hand it on. */
export interface AddressUse {
  readonly is: "add" | "load" | "hand-on";
  readonly base: number;
  readonly offset: number;
}

/** What one pass over the instructions of a function shows. */
export interface Body {
  readonly branches: readonly Branch[];
  /** Addresses that it computes, some of which are pointers to functions. */
  readonly constants: readonly number[];
  readonly uses: readonly AddressUse[];
  readonly frameBytes: number;
  /** The part of its stack frame in which the return addresses of finished calls can survive. */
  readonly looseBytes: number;
}

/** What is known of a register: its value, where it was loaded from, or what was added to it. */
interface Content {
  readonly value?: number;
  readonly slot?: number;
  readonly added?: number;
  readonly isSum?: boolean;
  /** The address that it holds, but for an index. */
  readonly base?: number;
  readonly table?: number;
}

const MOST_STUB_INSTRUCTIONS = 6;
const ARGUMENTS = [0, 1, 2, 3];

/** Follows values through straight code. Past a jump they may be wrong, so they are hints. */
class Registers {
  private readonly contents: Content[] = Array.from({ length: 16 }, () => ({}));

  constructor(private readonly code: Section) {}

  get(register: number): Content {
    return this.contents[register];
  }

  /** Returns what the instruction left in its register. */
  run(instruction: Instruction, pc: number): Content | undefined {
    if (!("to" in instruction) || instruction.to === undefined) return undefined;
    this.contents[PROGRAM_COUNTER] = { value: pc };
    const result = this.resultOf(instruction);
    this.contents[instruction.to] = result.value === undefined ? result : { ...result, base: result.value };
    return this.contents[instruction.to];
  }

  usesOf(instruction: Instruction): AddressUse[] {
    const uses = (is: AddressUse["is"], registers: readonly number[], offset: number = 0): AddressUse[] =>
      registers.flatMap((register) => {
        const { base } = this.get(register);
        return base === undefined ? [] : { is, base, offset };
      });
    switch (instruction.is) {
      case "add":
      case "load":
        return uses(instruction.is, [instruction.from], instruction.offset);
      case "load-indexed":
        return uses("load", [instruction.from]);
      case "store":
        return uses("hand-on", instruction.values);
      case "branch":
        return instruction.links ? uses("hand-on", ARGUMENTS) : [];
      default:
        return [];
    }
  }

  forgetLoads(): void {
    this.contents.forEach(({ value, base }, register) => {
      const isSaved = register >= ARGUMENTS.length && register < SCRATCH;
      this.contents[register] = { value, base: isSaved ? base : undefined };
    });
  }

  private resultOf(instruction: Instruction): Content {
    const plus = (value: number | undefined, more: number | undefined): number | undefined =>
      value === undefined || more === undefined ? undefined : (value + more) >>> 0;
    switch (instruction.is) {
      case "set":
        return { value: instruction.value };
      case "set-top":
        return { value: ((this.get(instruction.to).value ?? 0) & 0xffff) + instruction.value * 0x10000 };
      case "load-literal":
        return { value: wordAt(this.code, instruction.address) };
      case "add": {
        const { from, offset } = instruction;
        const { value, base } = this.get(from);
        return offset === 0 ? this.get(from) : { value: plus(value, offset), base: plus(base, offset), added: offset };
      }
      case "add-register": {
        const [one, other] = [this.get(instruction.from), this.get(instruction.other)];
        return { value: plus(one.value, other.value), base: one.base ?? other.base, isSum: true };
      }
      case "add-index":
        return { base: this.get(instruction.from).base };
      case "load-indexed":
        return { table: this.get(instruction.from).base };
      case "load": {
        const { added = 0, isSum, base } = this.get(instruction.from);
        if (instruction.from === STACK_POINTER) return {};
        return { slot: isSum ? undefined : added + instruction.offset, table: plus(base, instruction.offset) };
      }
      default:
        return {};
    }
  }
}

export function readBody(code: Section, start: number, end: number, thumb: boolean): Body {
  const body = {
    branches: [] as Branch[],
    constants: [] as number[],
    uses: [] as AddressUse[],
    frameBytes: 0,
    looseBytes: 0,
  };
  const registers = new Registers(code);
  const literals = new Set<number>();
  for (let at = start, next = at; at < end; at = next) {
    next = at + (literals.has(at) ? 4 : lengthAt(code, at, thumb));
    if (literals.delete(at)) continue;
    const instruction = decode(code, at, thumb);
    body.uses.push(...registers.usesOf(instruction));
    const value = registers.run(instruction, at + (thumb ? 4 : 8))?.value;
    if (value !== undefined) body.constants.push(value);
    if (instruction.is === "load-literal") literals.add(instruction.address);
    if (instruction.is === "branch-table") next = endOfTable(code, next, end, instruction.entryBytes);
    if (instruction.is === "grow-stack") {
      body.frameBytes += instruction.bytes;
      body.looseBytes += instruction.loose;
    }
    // Only a frame whose size is worked out as it runs moves a register into the stack pointer.
    if (instruction.is === "add-register" && instruction.to === STACK_POINTER) body.looseBytes = Infinity;
    if (instruction.is !== "branch" && instruction.is !== "branch-register") continue;
    const branch = branchOf(instruction, next - 1, thumb);
    if (instruction.is === "branch") {
      if (branch.links || instruction.target < start || instruction.target >= end) body.branches.push(branch);
    } else {
      const { slot, table, isSum, value } = registers.get(instruction.from);
      const isSwitch = isSum && value === undefined;
      if (branch.links || (instruction.from < LINK_REGISTER && !isSwitch))
        body.branches.push({ ...branch, slot, table });
    }
    registers.forgetLoads();
  }
  return body;
}

function branchOf(instruction: Extract<Instruction, { links: boolean }>, address: number, inThumb: boolean): Branch {
  const { links } = instruction;
  if (instruction.is === "branch-register") return { address, links, target: undefined, thumb: false, isHidden: true };
  const { target, thumb } = instruction;
  return { address, links, target, thumb, isHidden: thumb && !inThumb };
}

/** The table of a `switch` ends where its first case begins. */
function endOfTable(code: Section, start: number, limit: number, entryBytes: number): number {
  let end = limit;
  for (let at = start; at < end; at += entryBytes) {
    const target = start + 2 * (halfAt(code, at) & (entryBytes === 1 ? 0xff : 0xffff));
    if (target > at) end = Math.min(end, target);
  }
  return Math.max(start, end);
}

/** The call whose last byte is at `address`, read as Thumb or as ARM code. */
export function callEndingAt(code: Section, address: number, thumb: boolean): Branch | undefined {
  if ((address + 1) % (thumb ? 2 : 4) !== 0) return undefined;
  for (const length of thumb ? [4, 2] : [4]) {
    const at = address + 1 - length;
    const instruction = decode(code, at, thumb);
    if (lengthAt(code, at, thumb) === length && "links" in instruction && instruction.links)
      return branchOf(instruction, address, thumb);
  }
  return undefined;
}

/** A PLT stub jumps through a slot of the global offset table; a veneer bridges a change of mode or a long way. */
export type StubExit = { readonly tableSlot: number } | { readonly target: number; readonly thumb: boolean };

/** Where the code at `address` leads, if it is a linker's stub: those change no register but the scratch one. */
export function followStub(code: Section, address: number, startsInThumb: boolean): StubExit | undefined {
  const registers = new Registers(code);
  const jumpTo = (value: number | undefined): StubExit | undefined =>
    value === undefined ? undefined : { target: value - (value % 2), thumb: value % 2 === 1 };
  for (let at = address, thumb = startsInThumb, count = 0; count < MOST_STUB_INSTRUCTIONS; count++) {
    const instruction = decode(code, at, thumb);
    if (instruction.is === "branch-register" && instruction.from === PROGRAM_COUNTER) {
      [at, thumb] = [at + 4, false];
      continue;
    }
    if (instruction.is === "branch") return instruction.links || at === address ? undefined : instruction;
    if (instruction.is === "branch-register")
      return instruction.links ? undefined : jumpTo(registers.get(instruction.from).value);
    if (instruction.is === "load" && instruction.to === PROGRAM_COUNTER) {
      const base = registers.get(instruction.from).value;
      return base === undefined ? undefined : { tableSlot: base + instruction.offset };
    }
    const value = registers.run(instruction, at + (thumb ? 4 : 8))?.value;
    const to = "to" in instruction ? instruction.to : undefined;
    if (to !== SCRATCH) return to === PROGRAM_COUNTER ? jumpTo(value) : undefined;
    at += lengthAt(code, at, thumb);
  }
  return undefined;
}
