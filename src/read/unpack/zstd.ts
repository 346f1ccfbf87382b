import { Decompress } from "fzstd";
import { type ByteStream, endsEarly, isDamaged } from "../byte-stream.ts";
import { enforce } from "../limits.ts";

const REPEATED_BYTE_BLOCK = 1;

function littleEndian(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 256 + byte, 0);
}

/**
 * Decodes one frame (RFC 8878). The decoder neither pauses nor tells where a frame ends, and a few bytes can stand for
 * gigabytes, so it is handed one block at a time.
 */
export async function* unzstd(input: ByteStream, name: string): AsyncGenerator<Uint8Array> {
  const take = async (size: number): Promise<Uint8Array> => {
    const bytes = await input.take(size);
    if (bytes.length < size) throw endsEarly("zstd data");
    return bytes;
  };
  const magic = await take(4);
  const isSkippable = magic[0] !== 0x28;
  if (isSkippable) return void (await take(littleEndian(await take(4))));

  const [flags] = await take(1);
  const isOneSegment = (flags & 0x20) !== 0;
  const sizeBytes = [Number(isOneSegment), 2, 4, 8][flags >> 6];
  const header = await take(Number(!isOneSegment) + [0, 1, 2, 4][flags & 3] + sizeBytes);
  enforce("windowBytes", isOneSegment ? littleEndian(header.subarray(-sizeBytes)) : 2 ** (10 + (header[0] >> 3)), name);

  const decoded: Uint8Array[] = [];
  const decoder = new Decompress((bytes) => decoded.push(bytes));
  const decode = (bytes: Uint8Array, isFinal: boolean = false): void => {
    try {
      decoder.push(bytes, isFinal);
    } catch {
      throw isDamaged("zstd data");
    }
  };
  decode(Uint8Array.of(...magic, flags, ...header));
  for (let isLast = false; !isLast; ) {
    const block = littleEndian(await input.peek(3));
    isLast = (block & 1) === 1;
    const size = ((block >> 1) & 3) === REPEATED_BYTE_BLOCK ? 1 : block >> 3;
    const checksumBytes = isLast && flags & 4 ? 4 : 0;
    decode(await take(3 + size + checksumBytes), isLast);
    yield* decoded.splice(0);
  }
}
