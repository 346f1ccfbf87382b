import { startsWithBytes } from "../foreign.ts";
import { type ProfileSink, sniffing } from "../sink.ts";

const HEAD_BYTES = 4096;

/** Hands `next` UTF-8 or Latin-1 with line feeds and no byte-order mark. */
export function normalisingText(next: ProfileSink): ProfileSink {
  return sniffing(HEAD_BYTES, (head) => {
    const lines = sniffing(HEAD_BYTES, (text) =>
      text.includes(0x0d) && !text.includes(0x0a) ? fromCarriageReturns(next) : next,
    );
    const encoding = utf16Of(head);
    if (encoding) return fromUtf16(encoding, lines);
    return startsWithBytes(head, "\xEF\xBB\xBF") ? skipping(3, lines) : lines;
  });
}

/** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Of(head: Uint8Array): string | undefined {
  if (startsWithBytes(head, "\xFF\xFE")) return "utf-16le";
  if (startsWithBytes(head, "\xFE\xFF")) return "utf-16be";
  const zeros = [0, 0];
  head.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (zeros[1] > head.length / 4 && zeros[0] === 0) return "utf-16le";
  return zeros[0] > head.length / 4 && zeros[1] === 0 ? "utf-16be" : undefined;
}

function mapping(next: ProfileSink, map: (chunk: Uint8Array) => Uint8Array): ProfileSink {
  return { write: (chunk) => next.write(map(chunk)), end: (fault) => next.end(fault) };
}

function fromUtf16(encoding: string, next: ProfileSink): ProfileSink {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  return mapping(next, (chunk) => encoder.encode(decoder.decode(chunk, { stream: true })));
}

function fromCarriageReturns(next: ProfileSink): ProfileSink {
  return mapping(next, (chunk) => chunk.map((byte) => (byte === 0x0d ? 0x0a : byte)));
}

function skipping(count: number, next: ProfileSink): ProfileSink {
  let left = count;
  return mapping(next, (chunk) => {
    const rest = chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
    return rest;
  });
}
