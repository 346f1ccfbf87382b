import { createTarDecoder } from "modern-tar";
import { InputError } from "../../input-error.ts";
import { type ByteStream, endsEarly, isDamaged, StreamFault } from "../byte-stream.ts";
import type { Member } from "./unpack.ts";

const BLOCK_BYTES = 512;

export async function* tarMembers(input: ByteStream): AsyncGenerator<Member> {
  const { readable, writable } = createTarDecoder();
  const writer = writable.getWriter();
  let writing: Promise<unknown> = Promise.resolve();
  let written = 0;

  /** Feeds the decoder until `reading` has its answer. */
  async function fed<T>(reading: Promise<T>): Promise<T> {
    let isAnswered = false;
    const answer = reading.finally(() => {
      isAnswered = true;
    });
    const until = (other: Promise<unknown>): Promise<unknown> => Promise.race([answer, other]);
    try {
      for (await until(writing); !isAnswered; await until(writing)) {
        const chunk = await input.read();
        if (chunk) {
          written += chunk.length;
          writing = writer.write(chunk.slice());
        } else {
          // Once closed, the decoder drops what it still holds of a file that is cut short.
          await until(new Promise((resume) => setTimeout(resume)));
          if (!isAnswered) writing = writer.close();
        }
      }
      return await answer;
    } catch (error) {
      throw error instanceof InputError ? error : isDamaged("tar archive");
    }
  }

  async function* contentOf(body: ReadableStream<Uint8Array>, size: number): AsyncGenerator<Uint8Array> {
    const reader = body.getReader();
    for (let left = size; left > 0; ) {
      const { value } = await fed(reader.read());
      if (!value) throw endsEarly("tar archive");
      left -= value.length;
      yield value;
    }
  }

  const entries = readable.getReader();
  for (let read = await fed(entries.read()); !read.done; read = await fed(entries.read())) {
    const { header, body } = read.value;
    if (header.type === "file") yield { path: header.name, size: header.size, content: contentOf(body, header.size) };
    else await body.cancel();
  }
  if (written % BLOCK_BYTES !== 0) {
    throw new StreamFault("ignored-text", "the tar archive is cut short, or has other bytes after its end");
  }
}
