import xz from "xz-decompress";
import { InputError } from "../../input-error.ts";
import { type ByteStream, endsEarly, isDamaged, latin1, streamChunks } from "../byte-stream.ts";

/** xz-embedded's XZ_UNSUPPORTED_CHECK and XZ_OPTIONS_ERROR. */
const UNSUPPORTED = /error code [26]$/;

/** The decoder takes whatever follows a stream for damage, so it is fed no further than each "YZ", which may end one. */
function possibleEnd(chunk: Uint8Array): number {
  let at = chunk.indexOf(0x5a);
  while (at > 0 && chunk[at - 1] !== 0x59) at = chunk.indexOf(0x5a, at + 1);
  return at < 0 ? chunk.length : at + 1;
}

export async function* unxz(input: ByteStream, name: string): AsyncGenerator<Uint8Array> {
  // The footer ends with the top byte of the index's size, the header's flags and its own mark.
  const footerEnd = `\0${latin1(await input.peek(8)).slice(6)}YZ`;
  let fed = 0;
  let lastFed = "";
  let hasRunOut = false;
  let inputError: unknown;
  const pull = async (controller: ReadableStreamDefaultController<Uint8Array>): Promise<void> => {
    if (lastFed === footerEnd && fed % 4 === 0) return controller.close();
    const chunk = await input.read().catch((error) => {
      inputError = error;
    });
    hasRunOut = !chunk;
    if (!chunk) return controller.close();
    const end = possibleEnd(chunk);
    fed += end;
    lastFed = (lastFed + latin1(chunk.subarray(Math.max(0, end - footerEnd.length), end))).slice(-footerEnd.length);
    controller.enqueue(chunk.slice(0, end));
    input.unread(chunk.subarray(end));
  };
  try {
    yield* streamChunks(new xz.XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 })));
  } catch (error) {
    if (error instanceof WebAssembly.CompileError)
      throw new InputError("xz needs WebAssembly, which is blocked here", name);
    if (UNSUPPORTED.test(String(error)))
      throw new InputError("this xz filter or checksum is not read; unpack it with xz -d", name);
    throw inputError ?? (hasRunOut ? endsEarly : isDamaged)("xz data");
  }
}
