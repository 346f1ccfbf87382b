import { Unzip, type UnzipFile, UnzipPassThrough } from "fflate/browser";
import { type ByteStream, endsEarly, isDamaged, StreamFault } from "../byte-stream.ts";
import type { Member } from "./unpack.ts";
import { ZipChecksums } from "./zip-checksums.ts";

const STORED = 0;
const DEFLATE = 8;
/** Stored, bzip2, zstd and xz: the content shows which. */
const SELF_EVIDENT_METHODS = [STORED, 12, 93, 95];

/** Reads from the front, so that an archive cut short keeps its files. They come still compressed. */
export async function* zipMembers(input: ByteStream): AsyncGenerator<Member> {
  // The start of a file, its bytes, and null at its end.
  const events: (UnzipFile | Uint8Array | null)[] = [];
  const checksums = new ZipChecksums();
  const unzip = new Unzip((file) => {
    events.push(file);
    unzip.register(
      class extends UnzipPassThrough {
        static override compression = file.compression;
      },
    );
    file.ondata = (_, bytes, isFinal) => events.push(bytes, ...(isFinal ? [null] : []));
    file.start();
  });

  async function nextEvent(): Promise<(typeof events)[number] | undefined> {
    while (events.length === 0) {
      const chunk = await input.read();
      if (!chunk) return undefined;
      checksums.scan(chunk);
      try {
        unzip.push(chunk.slice());
      } catch {
        throw isDamaged("zip archive");
      }
    }
    return events.shift();
  }

  async function* content(): AsyncGenerator<Uint8Array> {
    for (let event = await nextEvent(); event !== null; event = await nextEvent()) {
      if (!(event instanceof Uint8Array)) throw endsEarly("zip archive");
      yield event;
    }
  }

  for (let event = await nextEvent(); event !== undefined; event = await nextEvent()) {
    if (event === null || event instanceof Uint8Array) continue;
    const { name: path, compression, originalSize: size } = event;
    if (compression !== DEFLATE && !SELF_EVIDENT_METHODS.includes(compression)) {
      input.fault = new StreamFault("ignored-text", `${path} is packed with zip method ${compression}; unzip it first`);
    } else {
      const isDeflated = compression === DEFLATE;
      const verify = isDeflated || compression === STORED ? checksums.watch.bind(checksums) : undefined;
      yield { path, size, isDeflated, content: content(), verify };
    }
  }
  checksums.compare();
}
