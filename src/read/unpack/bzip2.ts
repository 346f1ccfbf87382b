import bitIterator from "@openpgp/unbzip2-stream/lib/bit_iterator.js";
import bzip2 from "@openpgp/unbzip2-stream/lib/bzip2.js";
import { type ByteStream, endsEarly, isDamaged } from "../byte-stream.ts";

/** The decoder cannot wait for input, so the compressed bytes are held whole; the output comes a block at a time. */
export async function* bunzip(input: ByteStream): AsyncGenerator<Uint8Array> {
  const packed = await input.peek(Infinity);
  await input.read();
  let output = new Uint8Array(1 << 20);
  let length = 0;
  const emit = (byte: number): void => {
    if (length === output.length) {
      const full = output;
      output = new Uint8Array(length * 2);
      output.set(full);
    }
    output[length++] = byte;
  };
  let requests = 0;
  const bits = bitIterator(() => {
    if (requests++ > 0) throw new RangeError("out of input");
    return packed;
  });
  try {
    const blockBytes = 100_000 * bzip2.header(bits);
    const block = new Int32Array(blockBytes);
    for (let crc: number | null = 0; crc !== null; length = 0) {
      crc = bzip2.decompress(bits, emit, block, blockBytes, crc);
      yield output.subarray(0, length);
    }
  } catch {
    yield output.subarray(0, length);
    throw (requests > 1 ? endsEarly : isDamaged)("bzip2 data");
  }
  input.unread(packed.subarray(bits.bytesRead));
}
