import { InputError } from "../input-error.ts";
import {
  bytesOf,
  readSections,
  SECTION_FLAG,
  SECTION_TYPE,
  type Section,
  slice,
  stringAt,
  type WordSize,
  wordAt,
} from "./sections.ts";

export type Machine = "arm" | "arm64" | "x86" | "x86-64";

export interface ElfSymbol {
  readonly name: string;
  readonly start: number;
  readonly size: number;
  readonly thumb: boolean;
  readonly exported: boolean;
}

/** A program, a shared library, or the debug file of one. Addresses are as linked, before loading. */
export interface Elf {
  readonly name: string;
  readonly machine: Machine;
  readonly word: WordSize;
  /** A PIE program or a shared library, loaded at an address that has to be inferred. */
  readonly relocatable: boolean;
  /** Only the dynamic symbols are left. */
  readonly stripped: boolean;
  /** False for a debug file, which says where the code lies but does not hold it. */
  readonly hasCode: boolean;
  readonly hasLines: boolean;
  readonly sections: readonly Section[];
  readonly code: readonly Section[];
  readonly functions: readonly ElfSymbol[];
  /** The function that each slot of the global offset table is bound to; 32-bit ARM only. */
  readonly imports: ReadonlyMap<number, string>;
  /** The address, or the name of the symbol, that the loader writes to each place; 32-bit ARM only. Bit 0 marks Thumb. */
  readonly pointers: ReadonlyMap<number, number | string>;
  /** Variables and constants, tables of virtual methods among them; 32-bit ARM only. */
  readonly objects: readonly ElfSymbol[];
  readonly neededLibraries: readonly string[];
  readonly soname: string | undefined;
  /** In hexadecimal. */
  readonly buildId: string | undefined;
  readonly debugLink: { readonly name: string; readonly crc: number } | undefined;
}

const MACHINES: Readonly<Record<number, Machine>> = { 3: "x86", 40: "arm", 62: "x86-64", 183: "arm64" };
const OTHER_MACHINES: Readonly<Record<number, string>> = { 8: "MIPS", 20: "PowerPC", 21: "PowerPC", 243: "RISC-V" };
const FILE_TYPE = { program: 2, shared: 3 };
const ARM_RELOCATION = { absolute: 2, globalData: 21, jumpSlot: 22, relative: 23 };
const DYNAMIC_TAG = { needed: 1, soname: 14 };
const SYMBOL_TYPE = { object: 1, function: 2 };
/** The size of a symbol, and where its fields lie, for each size of word. */
const SYMBOL = {
  4: { bytes: 16, value: 4, size: 8, info: 12, section: 14 },
  8: { bytes: 24, value: 8, size: 16, info: 4, section: 6 },
};
const HEADER_BYTES = 64;
const NOTE_HEADER_BYTES = 16;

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
  const code = view.getUint16(18, littleEndian);
  const machine = MACHINES[code];
  if (!machine || !littleEndian) {
    const architecture = machine ? `big-endian ${machine}` : (OTHER_MACHINES[code] ?? `machine ${code}`);
    refuse(`this binary is for another architecture (${architecture}); arm, arm64, x86 and x86-64 can be read`);
  }
  const type = view.getUint16(16, true);
  if (type !== FILE_TYPE.program && type !== FILE_TYPE.shared)
    refuse("this ELF file is neither a program nor a shared library");
  const word = bytes[4] === 2 ? 8 : 4;
  if (view.getUint16(36 + 3 * word, true) === 0)
    refuse("the ELF file has no section headers; use the copy from before it was stripped");
  try {
    const contents = readContents(readSections(view, word), machine, word);
    if (contents.code.length === 0) refuse("the ELF file has no section of code");
    return { name, machine, word, relocatable: type === FILE_TYPE.shared, ...contents };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refuse("the ELF file is damaged or cut short: a table points outside the file");
  }
}

type Contents = Omit<Elf, "name" | "machine" | "word" | "relocatable">;

function readContents(sections: readonly Section[], machine: Machine, word: WordSize): Contents {
  const ofType = (...types: number[]): Section[] => sections.filter((section) => types.includes(section.type));
  const named = (name: string): DataView | undefined =>
    sections.find((section) => section.name === name && section.view.byteLength > 0)?.view;
  const code = sections.filter(({ flags, start, end }) => flags & SECTION_FLAG.executable && end > start);
  const dynamicStrings = (tag: number): string[] =>
    ofType(SECTION_TYPE.dynamic).flatMap(({ view, link }) => {
      const strings: string[] = [];
      for (let at = 0; at + 2 * word <= view.byteLength; at += 2 * word) {
        if (wordAt(view, at, word) === tag) strings.push(stringAt(sections[link]?.view, wordAt(view, at + word, word)));
      }
      return strings;
    });
  const symbols = (type: number): ElfSymbol[] =>
    ofType(SECTION_TYPE.symbols, SECTION_TYPE.dynamicSymbols).flatMap((table) =>
      readSymbols(table, sections[table.link]?.view, type, machine, word),
    );
  const note = named(".note.gnu.build-id");
  const link = named(".gnu_debuglink");
  return {
    stripped: ofType(SECTION_TYPE.symbols).length === 0,
    hasCode: code.some(({ view }) => view.byteLength > 0),
    hasLines: Boolean(named(".debug_line") ?? named(".zdebug_line")),
    sections,
    code,
    functions: symbols(SYMBOL_TYPE.function),
    objects: machine === "arm" ? symbols(SYMBOL_TYPE.object) : [],
    ...readArmRelocations(machine === "arm" ? sections : []),
    neededLibraries: dynamicStrings(DYNAMIC_TAG.needed),
    soname: dynamicStrings(DYNAMIC_TAG.soname)[0],
    buildId: note && hexOf(slice(note, NOTE_HEADER_BYTES, note.getUint32(4, true))),
    debugLink: link && { name: stringAt(link, 0), crc: link.getUint32(link.byteLength - 4, true) },
  };
}

function hexOf(view: DataView): string {
  return Array.from(bytesOf(view), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

function readSymbols(
  table: Section,
  strings: DataView | undefined,
  type: number,
  machine: Machine,
  word: WordSize,
): ElfSymbol[] {
  const { view } = table;
  const field = SYMBOL[word];
  const symbols: ElfSymbol[] = [];
  for (let at = 0; at + field.bytes <= view.byteLength; at += field.bytes) {
    const isDefined = view.getUint16(at + field.section, true) !== 0;
    if (!isDefined || (view.getUint8(at + field.info) & 0xf) !== type) continue;
    const value = wordAt(view, at + field.value, word);
    const thumb = machine === "arm" && value % 2 === 1;
    symbols.push({
      name: stringAt(strings, view.getUint32(at, true)).replace(/@.*/s, ""),
      start: value - Number(thumb),
      size: wordAt(view, at + field.size, word),
      thumb,
      exported: table.type === SECTION_TYPE.dynamicSymbols,
    });
  }
  return symbols;
}

function readArmRelocations(sections: readonly Section[]): Pick<Elf, "imports" | "pointers"> {
  const imports = new Map<number, string>();
  const pointers = new Map<number, number | string>();
  const loaded = sections.filter(({ flags }) => flags & SECTION_FLAG.loaded);
  for (const { view, link } of loaded.filter(({ type }) => type === SECTION_TYPE.relocations)) {
    const symbolName = (index: number): string => {
      const symbols = sections[link];
      if (!symbols) throw new RangeError();
      return stringAt(sections[symbols.link]?.view, symbols.view.getUint32(index * SYMBOL[4].bytes, true));
    };
    for (let at = 0; at + 8 <= view.byteLength; at += 8) {
      const slot = view.getUint32(at, true);
      const info = view.getUint32(at + 4, true);
      const type = info & 0xff;
      if (type === ARM_RELOCATION.jumpSlot || type === ARM_RELOCATION.globalData)
        imports.set(slot, symbolName(info >>> 8));
      if (type === ARM_RELOCATION.absolute || type === ARM_RELOCATION.globalData)
        pointers.set(slot, symbolName(info >>> 8));
      if (type !== ARM_RELOCATION.relative) continue;
      const home = loaded.find(({ start, view }) => slot >= start && slot + 4 <= start + view.byteLength);
      if (home) pointers.set(slot, home.view.getUint32(slot - home.start, true));
    }
  }
  return { imports, pointers };
}
