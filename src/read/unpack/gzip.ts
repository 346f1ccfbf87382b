import { Inflate } from "pako";
import type { ProfileSink } from "../sink.ts";

const SYNC_FLUSH = 2;

/** The platform's `DecompressionStream` drops what it has decoded when a file is cut short; pako does not. */
export function gunzipping(next: ProfileSink): ProfileSink {
  const startMember = (): Inflate => {
    const member = new Inflate({ chunkSize: 1 << 18 });
    member.onData = (bytes: Uint8Array): void => next.write(bytes);
    return member;
  };
  let inflate = startMember();
  return {
    write(chunk) {
      if (chunk.length === 0 || inflate.err) return;
      // Concatenated members may meet at a chunk boundary; zeros after the last one are padding.
      if (inflate.ended && chunk[0] !== 0) inflate = startMember();
      inflate.push(chunk, SYNC_FLUSH);
    },
    end() {
      if (inflate.err) return next.end(`the gzip data is damaged (${inflate.msg}), so any figure may be wrong`);
      return next.end(inflate.ended ? undefined : "the gzip data ends early");
    },
  };
}
