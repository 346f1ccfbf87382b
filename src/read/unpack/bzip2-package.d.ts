declare module "@openpgp/unbzip2-stream/lib/bit_iterator.js" {
  export interface Bits {
    readonly bytesRead: number;
  }
  export default function bitIterator(nextBuffer: () => Uint8Array): Bits;
}

declare module "@openpgp/unbzip2-stream/lib/bzip2.js" {
  import type { Bits } from "@openpgp/unbzip2-stream/lib/bit_iterator.js";

  const bzip2: {
    /** Returns the block size in units of 100,000 bytes. */
    header(bits: Bits): number;
    /** Decodes one block. Returns the running checksum, or null at the end of the stream. */
    decompress(bits: Bits, emit: (byte: number) => void, block: Int32Array, size: number, crc: number): number | null;
  };
  export default bzip2;
}
