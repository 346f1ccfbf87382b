import { sumOf } from "../collections.ts";
import { InputError } from "../input-error.ts";

export interface ElfSymbol {
  readonly name: string;
  readonly start: number;
  readonly size: number;
  readonly thumb: boolean;
  readonly exported: boolean;
}

export interface CodeSection {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly view: DataView;
}

/** What stack repair needs from a 32-bit ARM program or library. Addresses are as linked, before loading. */
export interface Elf {
  readonly name: string;
  /** A PIE program or a shared library, loaded at an address that has to be inferred. */
  readonly relocatable: boolean;
  /** Only the dynamic symbols are left. */
  readonly stripped: boolean;
  readonly code: readonly CodeSection[];
  readonly functions: readonly ElfSymbol[];
  /** The function that each slot of the global offset table is bound to. */
  readonly imports: ReadonlyMap<number, string>;
  /** Addresses stored in data, some of which are functions. Bit 0 marks Thumb. */
  readonly pointers: readonly number[];
  readonly neededLibraries: readonly string[];
}

interface Section {
  readonly nameOffset: number;
  readonly type: number;
  readonly flags: number;
  readonly address: number;
  readonly link: number;
  readonly view: DataView;
}

const MACHINE_ARM = 40;
const MACHINES: Readonly<Record<number, string>> = {
  3: "x86",
  8: "MIPS",
  20: "PowerPC",
  21: "PowerPC",
  62: "x86-64",
  183: "arm64",
  243: "RISC-V",
};
const FILE_TYPE = { program: 2, shared: 3 };
const SECTION = { symbols: 2, dynamic: 6, noBits: 8, relocations: 9, dynamicSymbols: 11 };
const SECTION_FLAG = { loaded: 2, executable: 4 };
const RELOCATION = { globalData: 21, jumpSlot: 22, relative: 23 };
const SYMBOL_TYPE_FUNCTION = 2;
const DYNAMIC_NEEDED = 1;
const HEADER_BYTES = 52;
const SECTION_HEADER_BYTES = 40;
const SYMBOL_BYTES = 16;
const LONGEST_NAME = 4096;

export function isElf(bytes: Uint8Array): boolean {
  return bytes[0] === 0x7f && bytes[1] === 0x45 && bytes[2] === 0x4c && bytes[3] === 0x46;
}

/** Reads an ELF file, or throws an `InputError` that says why it cannot serve. */
export function readElf(bytes: Uint8Array, name: string): Elf {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const refuse = (reason: string): never => {
    throw new InputError(reason, name);
  };
  if (!isElf(bytes)) refuse("this is not an ELF file");
  if (bytes.length < HEADER_BYTES) refuse("the ELF file is damaged: it ends inside its header");
  const littleEndian = bytes[5] === 1;
  const machine = view.getUint16(18, littleEndian);
  if (machine !== MACHINE_ARM || bytes[4] !== 1 || !littleEndian) {
    const architecture =
      machine === MACHINE_ARM ? "64-bit or big-endian ARM" : (MACHINES[machine] ?? `machine ${machine}`);
    refuse(
      `this binary is for another architecture (${architecture}); only 32-bit ARM stacks are scanned and repaired`,
    );
  }
  const type = view.getUint16(16, true);
  if (type !== FILE_TYPE.program && type !== FILE_TYPE.shared)
    refuse("this ELF file is neither a program nor a shared library");
  if (view.getUint16(48, true) === 0)
    refuse("the ELF file has no section headers; use the copy from before it was stripped");
  try {
    const elf = readContents(view, name, type === FILE_TYPE.shared);
    return elf.code.length > 0 ? elf : refuse("the ELF file holds no code; pass the program, not its debug file");
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refuse("the ELF file is damaged or cut short: a table points outside the file");
  }
}

function slice(view: DataView, offset: number, size: number): DataView {
  if (offset + size > view.byteLength) throw new RangeError();
  return new DataView(view.buffer, view.byteOffset + offset, size);
}

function readSections(file: DataView): Section[] {
  const count = file.getUint16(48, true);
  const table = slice(file, file.getUint32(32, true), count * SECTION_HEADER_BYTES);
  const sections = Array.from({ length: count }, (_, index) => {
    const field = (n: number): number => table.getUint32(index * SECTION_HEADER_BYTES + n * 4, true);
    const view = field(1) === SECTION.noBits ? slice(file, 0, 0) : slice(file, field(4), field(5));
    return { nameOffset: field(0), type: field(1), flags: field(2), address: field(3), link: field(6), view };
  });
  // Sections never overlap; ones that did would multiply the work.
  if (sumOf(sections, ({ view }) => view.byteLength) > file.byteLength) throw new RangeError();
  return sections;
}

const decoder = new TextDecoder();

function stringAt(strings: Section | undefined, offset: number): string {
  if (!strings || offset > strings.view.byteLength) throw new RangeError();
  const { buffer, byteOffset, byteLength } = strings.view;
  const bytes = new Uint8Array(buffer, byteOffset + offset, Math.min(byteLength - offset, LONGEST_NAME));
  return decoder.decode(bytes.subarray(0, bytes.indexOf(0)));
}

function readContents(file: DataView, name: string, relocatable: boolean): Elf {
  const sections = readSections(file);
  const ofType = (...types: number[]): Section[] => sections.filter((section) => types.includes(section.type));
  const code = sections
    .filter(({ flags, view }) => flags & SECTION_FLAG.executable && view.byteLength > 0)
    .map(({ nameOffset, address, view }) => ({
      name: stringAt(sections[file.getUint16(50, true)], nameOffset),
      start: address,
      end: address + view.byteLength,
      view,
    }));
  const neededLibraries: string[] = [];
  for (const { view, link } of ofType(SECTION.dynamic)) {
    for (let at = 0; at + 8 <= view.byteLength; at += 8) {
      if (view.getUint32(at, true) === DYNAMIC_NEEDED)
        neededLibraries.push(stringAt(sections[link], view.getUint32(at + 4, true)));
    }
  }
  return {
    name,
    relocatable,
    stripped: ofType(SECTION.symbols).length === 0,
    code,
    functions: ofType(SECTION.symbols, SECTION.dynamicSymbols).flatMap((table) =>
      readFunctions(table, sections[table.link]),
    ),
    neededLibraries,
    ...readRelocations(sections),
  };
}

function readFunctions({ view, type }: Section, strings: Section | undefined): ElfSymbol[] {
  const functions: ElfSymbol[] = [];
  for (let at = 0; at + SYMBOL_BYTES <= view.byteLength; at += SYMBOL_BYTES) {
    const isDefined = view.getUint16(at + 14, true) !== 0;
    if (!isDefined || (view.getUint8(at + 12) & 0xf) !== SYMBOL_TYPE_FUNCTION) continue;
    const value = view.getUint32(at + 4, true);
    functions.push({
      name: stringAt(strings, view.getUint32(at, true)).replace(/@.*/s, ""),
      start: value - (value % 2),
      size: view.getUint32(at + 8, true),
      thumb: value % 2 === 1,
      exported: type === SECTION.dynamicSymbols,
    });
  }
  return functions;
}

function readRelocations(sections: readonly Section[]): Pick<Elf, "imports" | "pointers"> {
  const imports = new Map<number, string>();
  const pointers: number[] = [];
  const loaded = sections.filter(({ flags }) => flags & SECTION_FLAG.loaded);
  for (const { view, link } of loaded.filter(({ type }) => type === SECTION.relocations)) {
    for (let at = 0; at + 8 <= view.byteLength; at += 8) {
      const slot = view.getUint32(at, true);
      const info = view.getUint32(at + 4, true);
      const type = info & 0xff;
      if (type === RELOCATION.jumpSlot || type === RELOCATION.globalData) {
        const symbols = sections[link];
        if (!symbols) throw new RangeError();
        imports.set(slot, stringAt(sections[symbols.link], symbols.view.getUint32((info >>> 8) * SYMBOL_BYTES, true)));
      } else if (type === RELOCATION.relative) {
        const home = loaded.find(({ address, view }) => slot >= address && slot + 4 <= address + view.byteLength);
        if (home) pointers.push(home.view.getUint32(slot - home.address, true));
      }
    }
  }
  return { imports, pointers };
}
