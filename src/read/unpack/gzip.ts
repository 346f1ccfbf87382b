import { Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END, ZStream, zlibInflate, zlibInflateInit2 } from "pako";
import { type ByteStream, endsEarly, isDamaged } from "../byte-stream.ts";

const WINDOW_BITS = { gzip: 31, zip: -15 } as const;

/** The platform's `DecompressionStream` drops what it has decoded when a file is cut short; pako does not. */
export async function* inflate(input: ByteStream, wrapping: keyof typeof WINDOW_BITS): AsyncGenerator<Uint8Array> {
  const stream = new ZStream();
  zlibInflateInit2(stream, WINDOW_BITS[wrapping]);
  const output = new Uint8Array(1 << 18);
  for await (const chunk of input) {
    Object.assign(stream, { input: chunk, next_in: 0, avail_in: chunk.length });
    do {
      Object.assign(stream, { output, next_out: 0, avail_out: output.length });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      yield output.subarray(0, stream.next_out);
      if (status === Z_STREAM_END) return input.unread(chunk.subarray(stream.next_in));
      if (status !== Z_OK && status !== Z_BUF_ERROR) throw isDamaged(`${wrapping} data`);
    } while (stream.avail_in > 0 || stream.avail_out === 0);
  }
  throw endsEarly(`${wrapping} data`);
}
