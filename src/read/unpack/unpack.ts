import type { Warning } from "../../profile/model.ts";
import { ByteStream, type Chunks, isDamaged, latin1, StreamFault } from "../byte-stream.ts";
import { enforce, FREELY_EXPANDED_BYTES, type Usage, use } from "../limits.ts";

/** A file of an archive. Its content must be read before the next one is asked for. */
export interface Member {
  readonly path: string;
  /** The unpacked size, where the archive states it. */
  readonly size?: number;
  readonly isDeflated?: boolean;
  readonly content: Chunks;
  /** Passes the unpacked bytes on, and reports a wrong checksum by the end of the archive. */
  readonly verify?: (unpacked: Chunks, onMismatch: () => void) => Chunks;
}

/** One layer of the input: the input itself, what it decompresses to, or a file inside it. */
export interface Layer {
  readonly name: string;
  readonly bytes: ByteStream;
  readonly outer?: Layer;
  /** `outer` is an archive, and this is one of its files. */
  readonly isMember?: boolean;
  readonly compression?: string;
}

interface Compression {
  readonly name: string;
  readonly signature: RegExp;
  /** Decodes one stream, and leaves what follows it unread. */
  readonly decode: (input: ByteStream, name: string) => Promise<Chunks>;
}

const HEAD_BYTES = 512;
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the signatures of binary formats
const COMPRESSIONS: readonly Compression[] = [
  { name: "gzip", signature: /^\x1F\x8B/, decode: async (input) => (await import("./gzip.ts")).inflate(input, "gzip") },
  { name: "bzip2", signature: /^BZh[1-9]/, decode: async (input) => (await import("./bzip2.ts")).bunzip(input) },
  { name: "xz", signature: /^\xFD7zXZ\0/, decode: async (input, name) => (await import("./xz.ts")).unxz(input, name) },
  {
    name: "zstd",
    signature: /^(?:\x28\xB5\x2F\xFD|[\x50-\x5F]\x2A\x4D\x18)/,
    decode: async (input, name) => (await import("./zstd.ts")).unzstd(input, name),
  },
];
const ZIP = /^PK(?:\x03\x04|\x05\x06|\x07\x08)/;
const TAR = /^.{257}ustar[\0 ]/s;
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: these are the signatures of binary formats
/** What macOS adds to an archive for each file's attributes. */
const ATTRIBUTE_FILE = /(?:^|\/)(?:__MACOSX\/|\._[^/]*$)/;

/** Takes archives and compression off one input, in any order and nesting. */
export class Unpacker {
  /** Every layer that turned out to be an archive. */
  readonly archives: Layer[] = [];
  private readonly postponed: Layer[] = [];

  /** `packedBytes` tells how much of the input has been read. */
  constructor(
    private readonly usage: Usage,
    private readonly packedBytes: () => number,
  ) {}

  /** The plain files inside `input`. Each must be read before the next is asked for. */
  async *files(input: Layer): AsyncGenerator<Layer> {
    yield* this.open(input);
    for (const layer of this.postponed) yield* this.open(layer);
  }

  private async *open(layer: Layer): AsyncGenerator<Layer> {
    const { name, bytes } = layer;
    enforce("packingDepth", layersAround(layer).length - 1, name);
    const head = latin1(await bytes.peek(HEAD_BYTES));
    const compression = COMPRESSIONS.find(({ signature }) => signature.test(head));
    if (TAR.test(head)) {
      yield* this.openArchive(layer, (await import("./tar.ts")).tarMembers(bytes));
    } else if (ZIP.test(head)) {
      if (head[2] === "\x03" && head.charCodeAt(6) & 1) {
        bytes.fault = new StreamFault("ignored-text", "the zip archive is encrypted; unzip it first");
        this.archives.push(layer);
      } else yield* this.openArchive(layer, (await import("./zip.ts")).zipMembers(bytes));
    } else if (!compression) {
      yield layer;
    } else if (compression.name === "xz" && layersAround(layer).some((outer) => outer.compression === "xz")) {
      // The xz decoder serves one stream at a time, so this one waits until the one around it has ended.
      const held = new ByteStream([await bytes.take(Infinity)]);
      held.fault = bytes.fault;
      this.postponed.push({ name, bytes: held, isMember: true });
    } else {
      const content = this.counted(decodeAll(compression, bytes, name), name);
      yield* this.openInner({ name, bytes: new ByteStream(content), outer: layer, compression: compression.name });
    }
  }

  private async *openInner(layer: Layer): AsyncGenerator<Layer> {
    try {
      yield* this.open(layer);
    } finally {
      await layer.bytes.close();
    }
  }

  private async *openArchive(archive: Layer, members: AsyncIterable<Member>): AsyncGenerator<Layer> {
    this.archives.push(archive);
    try {
      for await (const { path, size = 0, isDeflated, content, verify } of members) {
        const name = `${archive.name}/${path.replace(/^\.?\//, "")}`;
        use(this.usage, "archiveFiles", 1, archive.name);
        enforce("decompressedBytes", size, name);
        const verified = (unpacked: Chunks): Chunks =>
          verify?.(unpacked, () => {
            bytes.fault ??= isDamaged("zip data");
          }) ?? unpacked;
        const bytes: ByteStream = new ByteStream(isDeflated ? content : verified(content));
        const stored: Layer = { name, bytes, outer: archive, isMember: true };
        if (!ATTRIBUTE_FILE.test(path)) yield* isDeflated ? this.openDeflated(stored, verified) : this.open(stored);
        await stored.bytes.skipRest();
        archive.bytes.fault ??= stored.bytes.fault;
      }
    } catch (error) {
      if (!(error instanceof StreamFault)) throw error;
      archive.bytes.fault ??= error;
    }
    // The checksum of a compressed archive comes after its last file.
    await archive.bytes.skipRest();
  }

  private async *openDeflated(stored: Layer, verified: (unpacked: Chunks) => Chunks): AsyncGenerator<Layer> {
    const content = this.counted((await import("./gzip.ts")).inflate(stored.bytes, "zip"), stored.name);
    yield* this.openInner({ name: stored.name, bytes: new ByteStream(verified(content)), outer: stored });
  }

  private async *counted(chunks: Chunks, name: string): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      use(this.usage, "decompressedBytes", chunk.length, name);
      const size = this.usage.decompressedBytes ?? 0;
      if (size > FREELY_EXPANDED_BYTES) enforce("expansion", size / this.packedBytes(), name);
      yield chunk;
    }
  }
}

/** Streams may follow each other, with zeros between them. Anything else after a whole stream costs nothing. */
async function* decodeAll(compression: Compression, input: ByteStream, name: string): AsyncGenerator<Uint8Array> {
  for (;;) {
    yield* await compression.decode(input, name);
    for await (const chunk of input) {
      const start = chunk.findIndex((byte) => byte !== 0);
      if (start < 0) continue;
      input.unread(chunk.subarray(start));
      break;
    }
    const next = latin1(await input.peek(8));
    if (next === "") return;
    if (!compression.signature.test(next)) {
      throw new StreamFault("ignored-text", `ignored the bytes after the end of the ${compression.name} data`);
    }
  }
}

/** The layer itself, then outward. */
function layersAround(layer: Layer): Layer[] {
  return [layer, ...(layer.outer ? layersAround(layer.outer) : [])];
}

export function isInArchive(layer: Layer): boolean {
  return layersAround(layer).some(({ isMember }) => isMember);
}

/** What went wrong in unpacking a file. Known in full only once the whole input has been read. */
export function faultsOf(file: Layer): Warning[] {
  const faults: Warning[] = [];
  let isOutsideFile = false;
  for (const { bytes, isMember } of layersAround(file)) {
    const { fault } = bytes;
    if (fault && fault.code !== "truncated") faults.push({ code: fault.code, message: fault.message });
    else if (fault && !faults.some(({ code }) => code === "truncated")) {
      faults.push(
        isOutsideFile
          ? { code: "ignored-text", message: `${fault.message}, so later files may be missing` }
          : { code: "truncated", message: fault.message },
      );
    }
    isOutsideFile ||= isMember === true;
  }
  return faults.filter(({ message }, at) => faults.findIndex((fault) => fault.message === message) === at);
}
