import type { Section } from "../binary/sections.ts";

/** A call or a jump. `target` is undefined when it goes through a register; `thumb` is the mode at the target. */
export interface Branch {
  readonly kind: "call" | "jump";
  readonly target: number | undefined;
  readonly thumb: boolean;
}

const ALWAYS = 0xe;
const LINK_REGISTER = 14;
const PROGRAM_COUNTER = 15;

function half(code: Section, address: number): number {
  return address >= code.start && address + 2 <= code.end ? code.view.getUint16(address - code.start, true) : 0;
}

function word(code: Section, address: number): number {
  return address >= code.start && address + 4 <= code.end ? code.view.getUint32(address - code.start, true) : 0;
}

function signExtend(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}

function throughRegister(kind: Branch["kind"]): Branch {
  return { kind, target: undefined, thumb: false };
}

function armBranch(code: Section, address: number): Branch | undefined {
  const bits = word(code, address);
  if ((bits & 0x0e000000) === 0x0a000000) {
    const target = address + 8 + signExtend(bits, 24) * 4;
    const bit24 = (bits >>> 24) & 1;
    if (bits >>> 28 > ALWAYS) return { kind: "call", target: target + bit24 * 2, thumb: true };
    return { kind: bit24 ? "call" : "jump", target, thumb: false };
  }
  if ((bits & 0x0ffffff0) === 0x012fff30) return throughRegister("call");
  if ((bits & 0x0ffffff0) === 0x012fff10 && (bits & 0xf) !== LINK_REGISTER) return throughRegister("jump");
  return undefined;
}

function isWideThumb(first: number): boolean {
  return first >= 0xe800;
}

function thumbBranch(code: Section, address: number): Branch | undefined {
  const first = half(code, address);
  if (!isWideThumb(first)) {
    const register = (first >> 3) & 0xf;
    if ((first & 0xff87) === 0x4780) return throughRegister("call");
    if ((first & 0xff87) === 0x4700 && register < LINK_REGISTER) return throughRegister("jump");
    if ((first & 0xf800) !== 0xe000) return undefined;
    return { kind: "jump", target: address + 4 + signExtend(first, 11) * 2, thumb: true };
  }
  const second = half(code, address + 2);
  const form = second & 0xd000;
  if ((first & 0xf800) !== 0xf000 || form <= 0x8000 || (form === 0xc000 && second & 1)) return undefined;
  const sign = (first >> 10) & 1;
  const i1 = 1 ^ sign ^ ((second >> 13) & 1);
  const i2 = 1 ^ sign ^ ((second >> 11) & 1);
  const offset = signExtend(
    (sign << 24) | (i1 << 23) | (i2 << 22) | ((first & 0x3ff) << 12) | ((second & 0x7ff) << 1),
    25,
  );
  // BLX switches to ARM code, which is word aligned.
  if (form === 0xc000) return { kind: "call", target: address + 4 - (address % 4) + offset, thumb: false };
  return { kind: form === 0xd000 ? "call" : "jump", target: address + 4 + offset, thumb: true };
}

/** The call that returns to `returnAddress`, read as Thumb or as ARM code. */
export function callBefore(code: Section, returnAddress: number, thumb: boolean): Branch | undefined {
  if (returnAddress % (thumb ? 2 : 4) !== 0) return undefined;
  let branch: Branch | undefined;
  if (!thumb) branch = armBranch(code, returnAddress - 4);
  else if (isWideThumb(half(code, returnAddress - 4))) branch = thumbBranch(code, returnAddress - 4);
  if (thumb && !branch && !isWideThumb(half(code, returnAddress - 2))) branch = thumbBranch(code, returnAddress - 2);
  return branch?.kind === "call" ? branch : undefined;
}

/** Every branch from `start` to `end`. Constants between instructions may add a few false ones. */
export function branchesIn(code: Section, start: number, end: number, thumb: boolean): Branch[] {
  const branches: Branch[] = [];
  for (let at = start; at < Math.min(end, code.end); at += thumb && !isWideThumb(half(code, at)) ? 2 : 4) {
    const branch = thumb ? thumbBranch(code, at) : armBranch(code, at);
    if (branch) branches.push(branch);
  }
  return branches;
}

/** Whether the code at `address` soon pushes the link register, as any function that calls another must. */
export function savesReturnAddress(code: Section, address: number, thumb: boolean): boolean {
  for (let at = address; at < address + 12; at += thumb ? 2 : 4) {
    if (!thumb && ((word(code, at) & 0xffff4000) >>> 0 === 0xe92d4000 || word(code, at) === 0xe52de004)) return true;
    if (thumb && ((half(code, at) & 0xff00) === 0xb500 || (half(code, at) === 0xe92d && half(code, at + 2) & 0x4000)))
      return true;
  }
  return false;
}

/** Thumb code enters an ARM stub through `bx pc` and one filler instruction. */
function skipModeSwitch(code: Section, address: number): number {
  return half(code, address) === (0x4700 | (PROGRAM_COUNTER << 3)) ? address + 4 : address;
}

/** The slot of the global offset table through which the PLT stub at `address` jumps. */
export function stubSlot(code: Section, address: number): number | undefined {
  const start = skipModeSwitch(code, address);
  // add ip, pc, #a; add ip, ip, #b (once or twice); ldr pc, [ip, #c]!
  let slot = start + 8;
  for (let at = start; at < start + 16; at += 4) {
    const bits = word(code, at);
    const form = (bits & 0xfffff000) >>> 0;
    if (form === 0xe5bcf000 && at > start) return (slot + (bits & 0xfff)) >>> 0;
    if (form !== (at === start ? 0xe28fc000 : 0xe28cc000)) break;
    const rotation = ((bits >> 8) & 0xf) * 2;
    slot += (((bits & 0xff) >>> rotation) | ((bits & 0xff) << (32 - rotation))) >>> 0;
  }
  // LLVM's long form: ldr ip, [pc, #4]; add ip, ip, pc; ldr pc, [ip]; offset
  const isLongForm = word(code, start) === 0xe59fc004 && word(code, start + 8) === 0xe59cf000;
  return isLongForm ? (start + 12 + word(code, start + 12)) >>> 0 : undefined;
}

/** Where a linker's veneer at `address` goes on to: it bridges a change of mode or a long distance. */
export function veneerTarget(code: Section, address: number): number | undefined {
  const start = skipModeSwitch(code, address);
  // ldr pc, [pc, #-4], or its Thumb-2 twin, followed by the address
  if (word(code, start) === 0xe51ff004 || word(code, start) === 0xf000f85f) return word(code, start + 4) & ~1;
  // ldr ip, [pc, #4]; add ip, pc, ip; bx ip; offset
  if (word(code, start) === 0xe59fc004 && word(code, start + 8) === 0xe12fff1c)
    return (start + 12 + word(code, start + 12)) & ~1;
  const branch = start === address ? undefined : armBranch(code, start);
  return branch?.kind === "jump" ? branch.target : undefined;
}
