import { sumOf } from "../collections.ts";

/** A section of an ELF file. Reading past the end of the file, or of a section, throws a `RangeError`. */
export interface Section {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  /** The addresses that it takes, as linked. */
  readonly start: number;
  readonly end: number;
  readonly link: number;
  /** Empty where the file holds no bytes for it, as for the code of a debug file. */
  readonly view: DataView;
}

export const SECTION_TYPE = {
  program: 1,
  symbols: 2,
  dynamic: 6,
  noBits: 8,
  relocations: 9,
  dynamicSymbols: 11,
};
export const SECTION_FLAG = { loaded: 2, executable: 4, compressed: 0x800 };

/** The bytes of an address. */
export type WordSize = 4 | 8;

const LONGEST_NAME = 16384;
const decoder = new TextDecoder();

export function wordAt(view: DataView, offset: number, size: WordSize): number {
  return view.getUint32(offset, true) + (size === 8 ? view.getUint32(offset + 4, true) * 2 ** 32 : 0);
}

export function bytesOf({ buffer, byteOffset, byteLength }: DataView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function slice(view: DataView, offset: number, size: number): DataView {
  if (offset + size > view.byteLength) throw new RangeError();
  return new DataView(view.buffer, view.byteOffset + offset, size);
}

export function stringAt(strings: DataView | undefined, offset: number): string {
  if (!strings || offset > strings.byteLength) throw new RangeError();
  const bytes = bytesOf(strings).subarray(offset, offset + LONGEST_NAME);
  return decoder.decode(bytes.subarray(0, bytes.indexOf(0)));
}

export function sectionAt(sections: readonly Section[], address: number): Section | undefined {
  return sections.find(({ start, end }) => address >= start && address < end);
}

/** The two classes of ELF have the same fields in their headers, some of them one word wide. */
export function readSections(file: DataView, word: WordSize): Section[] {
  const count = file.getUint16(36 + 3 * word, true);
  const entryBytes = 16 + 6 * word;
  const table = slice(file, wordAt(file, 24 + 2 * word, word), count * entryBytes);
  const headers = Array.from({ length: count }, (_, index) => {
    const entry = slice(table, index * entryBytes, entryBytes);
    const [flags, start, offset, size] = [0, 1, 2, 3].map((field) => wordAt(entry, 8 + field * word, word));
    const type = entry.getUint32(4, true);
    const view = type === SECTION_TYPE.noBits ? slice(file, 0, 0) : slice(file, offset, size);
    const link = entry.getUint32(8 + 4 * word, true);
    return { nameOffset: entry.getUint32(0, true), type, flags, start, end: start + size, link, view };
  });
  // Sections never overlap; ones that did would multiply the work.
  if (sumOf(headers, ({ view }) => view.byteLength) > file.byteLength) throw new RangeError();
  const names = headers[file.getUint16(38 + 3 * word, true)]?.view;
  return headers.map(({ nameOffset, ...header }) => ({ ...header, name: stringAt(names, nameOffset) }));
}
