import xz from "xz-decompress";
import { InputError } from "../../input-error.ts";
import { type ByteStream, endsEarly, isDamaged, streamChunks } from "../byte-stream.ts";

/** The decoder does not tell where its stream ended, so it is fed no further than each "YZ", which ends a stream. */
function possibleEnd(chunk: Uint8Array): number {
  let at = chunk.indexOf(0x5a);
  while (at > 0 && chunk[at - 1] !== 0x59) at = chunk.indexOf(0x5a, at + 1);
  return at < 0 ? chunk.length : at + 1;
}

export async function* unxz(input: ByteStream): AsyncGenerator<Uint8Array> {
  let hasRunOut = false;
  let inputError: unknown;
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    const chunk = await input.read().catch((error) => {
      inputError = error;
    });
    hasRunOut = !chunk;
    if (!chunk) return controller.close();
    const end = possibleEnd(chunk);
    controller.enqueue(chunk.slice(0, end));
    input.unread(chunk.subarray(end));
  };
  try {
    yield* streamChunks(new xz.XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 })));
  } catch (error) {
    if (error instanceof WebAssembly.CompileError) throw new InputError("xz needs WebAssembly, which is blocked here");
    throw inputError ?? (hasRunOut ? endsEarly : isDamaged)("xz data");
  }
}
