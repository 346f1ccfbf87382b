import type { Section } from "../binary/sections.ts";

/** As much of an ARM or Thumb instruction as following calls, pointers and the stack takes. Numbers name registers. */
export type Instruction =
  /** `thumb` is the mode at the target. */
  | { readonly is: "branch"; readonly links: boolean; readonly target: number; readonly thumb: boolean }
  | { readonly is: "branch-register"; readonly links: boolean; readonly from: number }
  /** A `switch` whose table of offsets follows it. */
  | { readonly is: "branch-table"; readonly entryBytes: number }
  | { readonly is: "load-literal"; readonly to: number; readonly address: number }
  | { readonly is: "load" | "add"; readonly to: number; readonly from: number; readonly offset: number }
  | { readonly is: "add-register"; readonly to: number; readonly from: number; readonly other: number }
  /** An address some unknown way past the one in `from`, or the word there. */
  | { readonly is: "add-index" | "load-indexed"; readonly to: number; readonly from: number }
  | { readonly is: "store"; readonly values: readonly number[] }
  | { readonly is: "set" | "set-top"; readonly to: number; readonly value: number }
  /** `loose` is how many of the bytes may hold leftovers: all but the saved registers that the caller relies on. */
  | { readonly is: "grow-stack"; readonly bytes: number; readonly loose: number; readonly savesLink?: boolean }
  | { readonly is: "other"; readonly to?: number };

export const SCRATCH = 12;
export const STACK_POINTER = 13;
export const LINK_REGISTER = 14;
export const PROGRAM_COUNTER = 15;

const ALWAYS = 0xe;
const OTHER: Instruction = { is: "other" };
const ARGUMENT_REGISTERS = 0x100f;

export function halfAt({ start, view }: Section, address: number): number {
  return address >= start && address + 2 <= start + view.byteLength ? view.getUint16(address - start, true) : 0;
}

export function wordAt(code: Section, address: number): number {
  return halfAt(code, address) + halfAt(code, address + 2) * 0x10000;
}

export function lengthAt(code: Section, address: number, thumb: boolean): number {
  return thumb && halfAt(code, address) < 0xe800 ? 2 : 4;
}

export function decode(code: Section, address: number, thumb: boolean): Instruction {
  if (!thumb) return decodeArm(wordAt(code, address) | 0, address + 8);
  const first = halfAt(code, address);
  if (lengthAt(code, address, true) === 2) return decodeNarrow(first, address + 4);
  return decodeWide(first, halfAt(code, address + 2), address + 4);
}

/** Whether the code at `address` soon pushes the link register, as any function that calls another must. */
export function savesReturnAddress(code: Section, address: number, thumb: boolean): boolean {
  for (let at = address; at < address + 12; at += lengthAt(code, at, thumb)) {
    const instruction = decode(code, at, thumb);
    if (instruction.is === "grow-stack" && instruction.savesLink) return true;
  }
  return false;
}

function signExtend(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}

function rotateRight(value: number, by: number): number {
  return ((value >>> by) | (value << (32 - by))) >>> 0;
}

function aligned(pc: number): number {
  return pc - (pc % 4);
}

function countBits(mask: number): number {
  return mask === 0 ? 0 : 1 + countBits(mask & (mask - 1));
}

function push(registers: number): Instruction {
  const savesLink = (registers & (1 << LINK_REGISTER)) !== 0;
  const loose = 4 * countBits(registers & ARGUMENT_REGISTERS);
  return { is: "grow-stack", bytes: 4 * countBits(registers), loose, savesLink };
}

function reserve(bytes: number): Instruction {
  return { is: "grow-stack", bytes, loose: bytes };
}

function load(to: number, from: number, offset: number, pc: number): Instruction {
  if (from === PROGRAM_COUNTER) return { is: "load-literal", to, address: aligned(pc) + offset };
  return { is: "load", to, from, offset };
}

function add(to: number, from: number, offset: number, pc: number): Instruction {
  if (to === STACK_POINTER) return offset < 0 ? reserve(-offset) : OTHER;
  return from === PROGRAM_COUNTER ? { is: "set", to, value: aligned(pc) + offset } : { is: "add", to, from, offset };
}

function decodeArm(bits: number, pc: number): Instruction {
  const [to, from, other] = [(bits >> 12) & 0xf, (bits >> 16) & 0xf, bits & 0xf];
  const matches = (mask: number, value: number): boolean => (bits & mask) === value;
  if (matches(0x0e000000, 0x0a000000)) {
    const target = pc + signExtend(bits, 24) * 4;
    const bit24 = (bits >> 24) & 1;
    if (bits >>> 28 > ALWAYS) return { is: "branch", links: true, target: target + bit24 * 2, thumb: true };
    return { is: "branch", links: bit24 === 1, target, thumb: false };
  }
  if (bits >>> 28 > ALWAYS) return OTHER;
  if (matches(0x0fffffd0, 0x012fff10)) return { is: "branch-register", links: (bits & 0x20) !== 0, from: other };
  if (matches(0x0fff0000, 0x092d0000)) return push(bits & 0xffff);
  if (matches(0x0fff0fff, 0x052d0004)) return push(1 << to);
  if (matches(0x0f500000, 0x05100000)) return load(to, from, (bits & 0xfff) * (bits & 0x800000 ? 1 : -1), pc);
  if (matches(0x0fb00000, 0x03000000))
    return { is: bits & 0x400000 ? "set-top" : "set", to, value: (from << 12) | (bits & 0xfff) };
  const immediate = rotateRight(bits & 0xff, ((bits >> 8) & 0xf) * 2);
  if (matches(0x0fe00000, 0x02800000)) return add(to, from, immediate, pc);
  if (matches(0x0fe00000, 0x02400000)) return add(to, from, -immediate, pc);
  if (matches(0x0fe00ff0, 0x00800000)) return { is: "add-register", to, from, other };
  if (matches(0x0c500000, 0x04000000)) return { is: "store", values: [to] };
  if (matches(0x0e1000f0, 0x000000f0)) return { is: "store", values: [to & 14, to | 1] };
  if (matches(0x0fe00070, 0x00800000)) return { is: "add-index", to, from };
  if (matches(0x0fe000f0, 0x00200090)) return { is: "add-index", to: from, from: to };
  if (matches(0x0e500010, 0x06100000) || matches(0x0f500000, 0x04100000)) return { is: "load-indexed", to, from };
  if (matches(0x0fef0ff0, 0x01a00000)) return add(to, other, 0, pc);
  if (matches(0x0fe0f000, 0x0040d000)) return reserve(Infinity);
  const isCompare = matches(0x0d900000, 0x01100000);
  const writes = matches(0x0c000000, 0) ? !isCompare : matches(0x0c100000, 0x04100000);
  return writes ? { is: "other", to } : OTHER;
}

function decodeNarrow(bits: number, pc: number): Instruction {
  const [low, middle, upper] = [bits & 7, (bits >> 3) & 7, (bits >> 8) & 7];
  const [anyTo, anyFrom] = [low | ((bits >> 4) & 8), (bits >> 3) & 0xf];
  const byte = bits & 0xff;
  if ((bits & 0xff07) === 0x4700) return { is: "branch-register", links: (bits & 0x80) !== 0, from: anyFrom };
  if (bits >> 11 === 0x1c) return { is: "branch", links: false, target: pc + signExtend(bits, 11) * 2, thumb: true };
  if (bits >> 9 === 0x5a) return push(byte | ((bits & 0x100) << 6));
  if (bits >> 7 === 0x161) return reserve((bits & 0x7f) * 4);
  if (bits >> 8 === 0x44) return { is: "add-register", to: anyTo, from: anyTo, other: anyFrom };
  if (bits >> 8 === 0x46) return add(anyTo, anyFrom, 0, pc);
  if (bits >> 11 === 0x09) return load(upper, PROGRAM_COUNTER, byte * 4, pc);
  if (bits >> 11 === 0x0d) return load(low, middle, ((bits >> 6) & 0x1f) * 4, pc);
  if (bits >> 11 === 0x14) return add(upper, PROGRAM_COUNTER, byte * 4, pc);
  if (bits >> 11 === 0x06) return add(upper, upper, byte, pc);
  if (bits >> 9 === 0x0e) return add(low, middle, (bits >> 6) & 7, pc);
  if (bits >> 11 === 0x0c || bits >> 9 === 0x28) return { is: "store", values: [low] };
  if (bits >> 11 === 0x12) return { is: "store", values: [upper] };
  if (bits >> 9 === 0x0c) return { is: "add-index", to: low, from: middle };
  if (bits >> 9 === 0x2c) return { is: "load-indexed", to: low, from: middle };
  if ([0x04, 0x07, 0x13, 0x15].includes(bits >> 11)) return { is: "other", to: upper };
  const isCompare = bits >> 8 === 0x42 && bits >> 6 !== 0x109;
  const isLoad = bits >= 0x5600 && bits < 0x9000 && (bits & 0x800) !== 0;
  return bits < 0x2000 || (bits >> 10 === 0x10 && !isCompare) || isLoad ? { is: "other", to: low } : OTHER;
}

function decodeWide(first: number, second: number, pc: number): Instruction {
  const [from, loaded, to] = [first & 0xf, second >> 12, (second >> 8) & 0xf];
  if (first >> 11 === 0x1e && second & 0x8000) return decodeWideBranch(first, second, pc);
  if (first === 0xe92d) return push(second);
  if (first === 0xf84d && (second & 0xfff) === 0xd04) return push(1 << loaded);
  if (first === 0xe8df && (second & 0xffe0) === 0xf000)
    return { is: "branch-table", entryBytes: second & 0x10 ? 2 : 1 };
  if (first >> 4 === 0xf8d) return load(loaded, from, second & 0xfff, pc);
  if (first === 0xf85f) return load(loaded, from, -(second & 0xfff), pc);
  if ((first & 0xff70) === 0xf840) return { is: "store", values: [loaded] };
  if ((first & 0xff50) === 0xe940) return { is: "store", values: [loaded, to] };
  if (first >> 4 === 0xf85) return { is: "load-indexed", to: loaded, from };
  if (first >> 4 === 0xeb0 && to < STACK_POINTER) return { is: "add-index", to, from };
  if (first >> 4 === 0xfb0 && loaded !== PROGRAM_COUNTER) return { is: "add-index", to, from: loaded };
  if ((first & 0xfe10) === 0xf810 || (first & 0xfe50) === 0xe850) return { is: "other", to: loaded };
  const twelve = ((first & 0x400) << 1) | ((second & 0x7000) >> 4) | (second & 0xff);
  if ((first & 0xfb70) === 0xf240) return { is: first & 0x80 ? "set-top" : "set", to, value: (from << 12) | twelve };
  if ((first & 0xfb50) === 0xf200 && (first & 0xa0) % 0xa0 === 0)
    return add(to, from, first & 0x80 ? -twelve : twelve, pc);
  const rotated = twelve < 0x400 ? twelve & 0xff : rotateRight(0x80 | (twelve & 0x7f), twelve >> 7);
  if ((first & 0xfbe0) === 0xf100 && to !== PROGRAM_COUNTER) return add(to, from, rotated, pc);
  if ((first & 0xfbe0) === 0xf1a0 && to !== PROGRAM_COUNTER) return add(to, from, -rotated, pc);
  if ((first & 0xffe0) === 0xeba0 && to === STACK_POINTER) return reserve(Infinity);
  const computes = first >> 11 === 0x1e || first >> 9 === 0x75 || first >> 9 === 0x7d;
  return computes && to !== PROGRAM_COUNTER ? { is: "other", to } : OTHER;
}

function decodeWideBranch(first: number, second: number, pc: number): Instruction {
  const [sign, j1, j2] = [(first >> 10) & 1, (second >> 13) & 1, (second >> 11) & 1];
  const low = (second & 0x7ff) << 1;
  const form = second & 0xd000;
  if (form === 0x8000) {
    if (((first >> 6) & 0xf) >= ALWAYS) return OTHER;
    const offset = signExtend((sign << 20) | (j2 << 19) | (j1 << 18) | ((first & 0x3f) << 12) | low, 21);
    return { is: "branch", links: false, target: pc + offset, thumb: true };
  }
  const high = (sign << 24) | ((1 ^ sign ^ j1) << 23) | ((1 ^ sign ^ j2) << 22);
  const offset = signExtend(high | ((first & 0x3ff) << 12) | low, 25);
  // BLX switches to ARM code, which is word aligned.
  if (form === 0xc000)
    return second & 1 ? OTHER : { is: "branch", links: true, target: aligned(pc) + offset, thumb: false };
  return { is: "branch", links: form === 0xd000, target: pc + offset, thumb: true };
}
