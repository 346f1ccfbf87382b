import { sumOf } from "../collections.ts";
import type { Profile } from "../profile/model.ts";

/** One stage of reading. A chunk is only borrowed: its memory may be reused once `write` returns. */
export interface ProfileSink {
  write(chunk: Uint8Array): void;
  /** `fault` says why the bytes stopped early, when an earlier stage knows. */
  end(fault?: string): Profile;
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

/** Picks the next stage from the first `size` bytes, however the input happens to be chunked. */
export function sniffing(size: number, choose: (head: Uint8Array) => ProfileSink): ProfileSink {
  const waiting: Uint8Array[] = [];
  let waitingBytes = 0;
  let next: ProfileSink | undefined;
  const start = (): ProfileSink => {
    const bytes = concat(waiting.splice(0));
    const sink = choose(bytes.subarray(0, size));
    sink.write(bytes);
    return sink;
  };
  return {
    write(chunk: Uint8Array): void {
      if (next) {
        next.write(chunk);
        return;
      }
      waiting.push(chunk.slice());
      waitingBytes += chunk.length;
      if (waitingBytes >= size) next = start();
    },
    end: (fault?: string): Profile => (next ?? start()).end(fault),
  };
}
