import { sumOf } from "../collections.ts";
import type { Warning } from "../profile/model.ts";

export type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** Thrown by a stage whose bytes stop early. It ends the stream, and what came before it is kept. */
export class StreamFault extends Error {
  constructor(
    readonly code: Warning["code"],
    message: string,
  ) {
    super(message);
  }
}

export function endsEarly(what: string): StreamFault {
  return new StreamFault("truncated", `the ${what} ends early`);
}

export function isDamaged(what: string): StreamFault {
  return new StreamFault("damaged", `the ${what} is damaged, so any figure may be wrong`);
}

/** Bytes on their way from one stage to the next. A chunk is only borrowed: the next read may reuse its memory. */
export class ByteStream {
  fault: StreamFault | undefined;
  private readonly chunks: Iterator<Uint8Array> | AsyncIterator<Uint8Array>;
  private readonly putBack: Uint8Array[] = [];

  constructor(chunks: Chunks) {
    this.chunks = Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
  }

  /** Never empty; undefined at the end. */
  async read(): Promise<Uint8Array | undefined> {
    if (this.putBack.length > 0) return this.putBack.pop();
    try {
      for (;;) {
        const { done, value } = await this.chunks.next();
        if (done) return undefined;
        if (value.length > 0) return value;
      }
    } catch (error) {
      if (!(error instanceof StreamFault)) throw error;
      this.fault = error;
      return undefined;
    }
  }

  unread(chunk: Uint8Array): void {
    if (chunk.length > 0) this.putBack.push(chunk);
  }

  /** The next `size` bytes, or as many as there are, however the input happens to be chunked. They stay unread. */
  async peek(size: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for (let length = 0; length < size; ) {
      const chunk = await this.read();
      if (!chunk) break;
      length += chunk.length;
      parts.push(length < size ? chunk.slice() : chunk);
    }
    const bytes = parts.length === 1 ? parts[0] : concat(parts);
    this.unread(bytes);
    return bytes.subarray(0, size);
  }

  /** As `peek`, but the bytes are read, and are the caller's to keep. */
  async take(size: number): Promise<Uint8Array> {
    const bytes = (await this.peek(size)).slice();
    if (bytes.length > 0) this.unread(((await this.read()) as Uint8Array).subarray(bytes.length));
    return bytes;
  }

  async skipRest(): Promise<void> {
    while (await this.read());
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Uint8Array> {
    for (let chunk = await this.read(); chunk; chunk = await this.read()) yield chunk;
  }
}

export function concat(chunks: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(sumOf(chunks, (chunk) => chunk.length));
  let at = 0;
  for (const chunk of chunks) {
    joined.set(chunk, at);
    at += chunk.length;
  }
  return joined;
}

/** One character a byte. `TextDecoder("latin1")` is really Windows-1252, which would not give the bytes back. */
export function latin1(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

/** Safari's streams cannot be iterated. */
export async function* streamChunks<T>(stream: ReadableStream<T>): AsyncGenerator<T> {
  const reader = stream.getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    await reader.cancel();
  }
}
