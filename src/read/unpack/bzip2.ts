import bitIterator from "@openpgp/unbzip2-stream/lib/bit_iterator.js";
import bzip2 from "@openpgp/unbzip2-stream/lib/bzip2.js";
import { InputError } from "../../input-error.ts";
import { concat, type ProfileSink } from "../sink.ts";

/** The decoder pulls its input, so the compressed bytes are held whole; the output is streamed. */
export function bunzipping(next: ProfileSink): ProfileSink {
  const chunks: Uint8Array[] = [];
  return {
    write: (chunk) => void chunks.push(chunk.slice()),
    end: () => next.end(decode(concat(chunks.splice(0)), next)),
  };
}

/** Returns the fault that stopped it, if any. */
function decode(input: Uint8Array, next: ProfileSink): string | undefined {
  const output = new Uint8Array(1 << 18);
  let length = 0;
  const emit = (byte: number): void => {
    output[length++] = byte;
    if (length < output.length) return;
    length = 0;
    next.write(output);
  };
  let requests = 0;
  const bits = bitIterator(() => {
    if (requests++ > 0) throw new RangeError("out of input");
    return input;
  });
  let fault: string | undefined;
  try {
    while (bits.bytesRead < input.length) {
      const blockBytes = 100_000 * bzip2.header(bits);
      const block = new Int32Array(blockBytes);
      for (let crc: number | null = 0; crc !== null; ) crc = bzip2.decompress(bits, emit, block, blockBytes, crc);
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    fault = requests > 1 ? "the bzip2 data ends early" : "the bzip2 data is damaged, so any figure may be wrong";
  }
  next.write(output.subarray(0, length));
  return fault;
}
