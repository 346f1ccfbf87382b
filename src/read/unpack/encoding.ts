import { ByteStream, latin1 } from "../byte-stream.ts";

const HEAD_BYTES = 4096;

/** The same text in UTF-8 or Latin-1, with line feeds and no byte-order mark. */
export async function normalisedText(input: ByteStream): Promise<ByteStream> {
  const head = await input.peek(HEAD_BYTES);
  const encoding = utf16Of(head);
  if (latin1(head.subarray(0, 3)) === "\xEF\xBB\xBF") await input.take(3);
  const text = encoding ? fromUtf16(encoding, input) : input;
  const start = await text.peek(HEAD_BYTES);
  if (!start.includes(0x0d) || start.includes(0x0a)) return text;
  return mapped(text, (chunk) => chunk.map((byte) => (byte === 0x0d ? 0x0a : byte)));
}

/** Without a mark, UTF-16 shows in the zero half of each ASCII character. */
function utf16Of(head: Uint8Array): string | undefined {
  const mark = latin1(head.subarray(0, 2));
  if (mark === "\xFF\xFE") return "utf-16le";
  if (mark === "\xFE\xFF") return "utf-16be";
  if (!head.includes(0)) return undefined;
  const zeros = [0, 0];
  head.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  if (zeros[1] > head.length / 4 && zeros[0] === 0) return "utf-16le";
  return zeros[0] > head.length / 4 && zeros[1] === 0 ? "utf-16be" : undefined;
}

function mapped(input: ByteStream, map: (chunk: Uint8Array) => Uint8Array): ByteStream {
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of input) yield map(chunk);
  }
  return new ByteStream(chunks());
}

function fromUtf16(encoding: string, input: ByteStream): ByteStream {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  return mapped(input, (chunk) => encoder.encode(decoder.decode(chunk, { stream: true })));
}
