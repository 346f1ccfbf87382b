import { InputError } from "../input-error.ts";
import type { Profile } from "../profile/model.ts";
import { explainBinary, startsWithBytes } from "./foreign.ts";
import { LIMITS, pastLimit } from "./limits.ts";
import { isJsonExport, jsonReader } from "./parse/json.ts";
import { TextReader } from "./parse/text.ts";
import { concat, type ProfileSink, sniffing } from "./sink.ts";
import { normalisingText } from "./unpack/encoding.ts";

/** The content of a profile: text, bytes, a `File`, or chunks such as a Node or web stream. */
export type ProfileSource =
  string | Uint8Array | Blob | ReadableStream<Uint8Array> | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

export interface ReadOptions {
  /** The file's name, for errors and reports. */
  readonly name?: string;
  /** Called after each chunk with the number of input bytes read so far. */
  readonly onProgress?: (bytesRead: number) => void;
}

const SIGNATURE_BYTES = 8;
const TEXT_HEAD_BYTES = 1 << 16;

/** Every profile that one input holds, in order; never none. */
export async function readProfiles(source: ProfileSource, options: ReadOptions = {}): Promise<Profile[]> {
  return [await readProfile(source, options)];
}

/**
 * Reads massif.out, ms_print text or a JSON export, plain or compressed, recognised by content.
 * Damage that leaves something readable becomes `warnings`; anything else throws an `InputError`.
 */
export async function readProfile(source: ProfileSource, options: ReadOptions = {}): Promise<Profile> {
  const { name = "profile", onProgress } = options;
  let sink: ProfileSink | undefined;
  let head: Uint8Array = new Uint8Array();
  let bytesRead = 0;
  for await (const given of chunksOf(source)) {
    // A Node Buffer's `slice` does not copy, and its `indexOf` is slow on short runs.
    const chunk = new Uint8Array(given.buffer, given.byteOffset, given.byteLength);
    bytesRead += chunk.length;
    if (sink) {
      sink.write(chunk);
    } else {
      head = concat([head, chunk]);
      if (head.length >= SIGNATURE_BYTES) sink = await startReading(head, name);
    }
    onProgress?.(bytesRead);
  }
  return (sink ?? (await startReading(head, name))).end();
}

async function startReading(head: Uint8Array, name: string): Promise<ProfileSink> {
  const refusal = explainBinary(head);
  if (refusal) throw new InputError(refusal, name);
  let sink = normalisingText(
    sniffing(TEXT_HEAD_BYTES, (bytes) => {
      const text = new TextDecoder().decode(bytes);
      return isJsonExport(text) ? jsonReader(name) : new TextReader(name, text);
    }),
  );
  if (startsWithBytes(head, "\x1F\x8B")) sink = (await import("./unpack/gzip.ts")).gunzipping(capped(sink, name));
  else if (/^BZh[1-9]/.test(String.fromCharCode(...head.subarray(0, 4)))) {
    sink = (await import("./unpack/bzip2.ts")).bunzipping(capped(sink, name));
  }
  sink.write(head);
  return sink;
}

function capped(next: ProfileSink, name: string): ProfileSink {
  let size = 0;
  return {
    write(chunk) {
      size += chunk.length;
      if (size > LIMITS.decompressedBytes) throw new InputError(pastLimit("decompressedBytes"), name);
      next.write(chunk);
    },
    end: (fault) => next.end(fault),
  };
}

function chunksOf(source: ProfileSource): Iterable<Uint8Array> | AsyncIterable<Uint8Array> {
  if (typeof source === "string") return [new TextEncoder().encode(source)];
  if (ArrayBuffer.isView(source)) return [source];
  if ("getReader" in source) return streamChunks(source);
  return "stream" in source ? streamChunks(source.stream()) : source;
}

/** Safari's streams cannot be iterated. */
async function* streamChunks(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    await reader.cancel();
  }
}
