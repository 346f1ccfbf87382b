import { type Chunks, concat } from "../byte-stream.ts";

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
  return crc;
});
/** Where the CRC-32 stands in a local header, a data descriptor and a directory entry, by their signatures. */
const CRC_OFFSETS = new Map([
  [0x04034b50, 14],
  [0x08074b50, 4],
  [0x02014b50, 16],
]);
const RECORD_BYTES = 20;
const MOST_STATED = 1 << 20;

/** The zip decoder neither checks nor tells a file's CRC, so each is sought among those that the archive states. */
export class ZipChecksums {
  private readonly stated = new Set<number>();
  private readonly computed: { crc: number; onMismatch: () => void }[] = [];
  private tail: Uint8Array = new Uint8Array();

  /** Takes the archive's own bytes, in order. */
  scan(chunk: Uint8Array): void {
    const bytes = concat([this.tail, chunk]);
    const view = new DataView(bytes.buffer);
    for (let at = bytes.indexOf(0x50); at >= 0 && at + 4 <= bytes.length; at = bytes.indexOf(0x50, at + 1)) {
      const offset = CRC_OFFSETS.get(view.getUint32(at, true));
      if (offset && at + offset + 4 <= bytes.length && this.stated.size < MOST_STATED)
        this.stated.add(view.getInt32(at + offset, true));
    }
    this.tail = bytes.slice(-RECORD_BYTES);
  }

  /** Passes a file's unpacked bytes on. One that is not read to its end is not checked. */
  async *watch(unpacked: Chunks, onMismatch: () => void): AsyncGenerator<Uint8Array> {
    let crc = -1;
    for await (const chunk of unpacked) {
      crc = updated(crc, chunk);
      yield chunk;
    }
    this.computed.push({ crc: ~crc, onMismatch });
  }

  /** A CRC may follow its file, so this waits for the end of the archive. */
  compare(): void {
    for (const { crc, onMismatch } of this.computed) if (!this.stated.has(crc)) onMismatch();
  }
}

function updated(crc: number, bytes: Uint8Array): number {
  let next = crc;
  for (let at = 0; at < bytes.length; at++) next = CRC_TABLE[(next ^ bytes[at]) & 0xff] ^ (next >>> 8);
  return next;
}
