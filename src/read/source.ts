import { InputError } from "../input-error.ts";
import { streamChunks } from "./byte-stream.ts";

type Piece = string | Uint8Array | ArrayBuffer;

/** The content of a profile: text, bytes, a `File`, or chunks of text or bytes such as a Node or web stream. */
export type ProfileSource = Piece | Blob | ReadableStream<Piece> | Iterable<Piece> | AsyncIterable<Piece>;

const HIGH_SURROGATE_AT_END = /[\uD800-\uDBFF]$/;

export async function* bytesOf(source: ProfileSource, name: string): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  // A character outside the basic plane may be split between two strings.
  let half = "";
  for await (const piece of piecesOf(source)) {
    if (typeof piece === "string") {
      const text = half + piece;
      half = HIGH_SURROGATE_AT_END.test(text.slice(-1)) ? text.slice(-1) : "";
      yield encoder.encode(half ? text.slice(0, -1) : text);
    } else if (ArrayBuffer.isView(piece)) {
      // A Node Buffer's `slice` does not copy, and its `indexOf` is slow on short runs.
      yield new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength);
    } else if (typeof piece?.byteLength === "number") {
      yield new Uint8Array(piece);
    } else {
      throw new InputError(
        "a profile is read from text, bytes, a Blob, or a stream or iterable of text or bytes",
        name,
      );
    }
  }
}

function piecesOf(source: ProfileSource): Iterable<Piece> | AsyncIterable<Piece> {
  if (typeof source !== "object" || source === null || "byteLength" in source) return [source];
  if ("getReader" in source) return streamChunks(source);
  if ("stream" in source) return streamChunks(source.stream());
  return Symbol.iterator in source || Symbol.asyncIterator in source ? source : [source];
}
