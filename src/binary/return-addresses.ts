import { unzlibSync } from "fflate";
import type { Elf } from "./elf.ts";
import { type FunctionRange, functionAt } from "./functions.ts";
import { bytesOf, SECTION_FLAG, type Section, sectionAt } from "./sections.ts";

/** Whether a call returns to the byte after `address`, which is what Massif prints. Undefined if the file cannot tell. */
export type ReturnCheck = (address: number) => boolean | undefined;

/** The share of arbitrary addresses that pass the check, at worst. */
export const CHANCE_OF_A_CALL = 0.1;

export function returnCheckFor(elf: Elf, functions: readonly FunctionRange[]): ReturnCheck {
  if (!elf.hasCode) return recordedReturns(elf, functions);
  return (address) => {
    const code = sectionAt(elf.code, address);
    return code !== undefined && followsCall(elf, code, address + 1);
  };
}

function followsCall({ machine, code: allCode }: Elf, { view, start }: Section, returnAddress: number): boolean {
  const end = returnAddress - start;
  if (end > view.byteLength) return false;
  const word = end >= 4 ? view.getUint32(end - 4, true) : 0;
  if (machine === "arm64") return end % 4 === 0 && (word >>> 26 === 0x25 || (word & 0xfeff_f000) >>> 0 === 0xd63f_0000);
  if (machine === "arm") {
    const inThumb = (word & 0xc000_f800) >>> 0 === 0xc000_f000 || ((word >>> 16) & 0xff87) === 0x4780;
    const inArm = ((word >>> 24) & 0xf) === 0xb || word >>> 24 === 0xfa || (word & 0x0fff_fff0) === 0x012f_ff30;
    return (returnAddress % 2 === 0 && inThumb) || (returnAddress % 4 === 0 && inArm);
  }
  if (end >= 5 && view.getUint8(end - 5) === 0xe8 && sectionAt(allCode, returnAddress + (word | 0))) return true;
  return [2, 3, 4, 6, 7].some((length) => end >= length && indirectCallLength(view, end - length, end) === length);
}

/** x86's `call r/m` is FF /2, then perhaps an index byte and a displacement. */
function indirectCallLength(view: DataView, at: number, end: number): number | undefined {
  const operand = view.getUint8(at + 1);
  if (view.getUint8(at) !== 0xff || (operand & 0x38) !== 0x10) return undefined;
  const mode = operand >> 6;
  if (mode === 3) return 2;
  const hasIndex = (operand & 7) === 4 && at + 2 < end;
  const base = (hasIndex ? view.getUint8(at + 2) : operand) & 7;
  return 2 + Number(hasIndex) + (mode === 1 ? 1 : mode === 2 || base === 5 ? 4 : 0);
}

/** How GCC declares a call site that starts with its return address, in DWARF 5 and before. */
const CALL_SITE_DECLARATION = /48(?:00|01)7d01|898201(?:00|01)1101/;

/**
 * A debug file holds no code, but when GCC optimises it writes down the return address of each call. They are
 * found by value, which needs no parsing; a function in which no address at all is mentioned cannot be judged.
 */
function recordedReturns(elf: Elf, functions: readonly FunctionRange[]): ReturnCheck {
  const declarations = Array.from(contentOf(elf, ".debug_abbrev"), (byte) => byte.toString(16).padStart(2, "0"));
  const mentioned = new Set<number>();
  const judged = new Set<FunctionRange>();
  const info = CALL_SITE_DECLARATION.test(declarations.join("")) ? contentOf(elf, ".debug_info") : new Uint8Array();
  const view = new DataView(info.buffer, info.byteOffset, info.byteLength);
  const [low, high] = [functions[0]?.start ?? 0, functions.at(-1)?.end ?? 0];
  for (let at = 0; at + elf.word <= info.length; at++) {
    const value = view.getUint32(at, true);
    if (value > low && value <= high && (elf.word === 4 || view.getUint32(at + 4) === 0)) mentioned.add(value - 1);
  }
  for (const address of mentioned) {
    const home = functionAt(functions, address);
    if (home && address + 1 < home.end) judged.add(home);
  }
  return (address) => {
    // An ARM stack scan can take a pointer to a function for a return address.
    if (elf.machine === "arm" && functionAt(functions, address + 1)?.start === address + 1) return undefined;
    const home = functionAt(functions, address);
    if (!home) return false;
    return mentioned.has(address) || (judged.has(home) ? false : undefined);
  };
}

function contentOf({ sections, word }: Elf, name: string): Uint8Array {
  const section = sections.find((each) => each.name === name);
  if (!section) return new Uint8Array();
  if (!(section.flags & SECTION_FLAG.compressed)) return bytesOf(section.view);
  try {
    return unzlibSync(bytesOf(section.view).subarray(3 * word));
  } catch {
    // Packed with something other than zlib: the symbols alone decide.
    return new Uint8Array();
  }
}
