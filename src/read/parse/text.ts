import { InputError } from "../../input-error.ts";
import type { Profile } from "../../profile/model.ts";
import { type ByteStream, concat } from "../byte-stream.ts";
import { explainText } from "../foreign.ts";
import { LIMITS, LimitError, type Usage } from "../limits.ts";
import { stripFormatting, stripMargin } from "../unmangle/margin.ts";
import { Draft } from "./draft.ts";
import { MassifReader } from "./massif.ts";
import { MsPrintReader } from "./ms-print.ts";

const NEWLINE = 0x0a;

export async function readText(input: ByteStream, head: string, name: string, usage: Usage): Promise<Profile[]> {
  const reader = new TextReader(name, head, usage);
  for await (const chunk of input) reader.write(chunk);
  return [reader.end()];
}

/** Splits bytes into lines and offers them to both text readers until one knows its format. */
class TextReader {
  private readonly draft: Draft;
  private readonly massif: MassifReader;
  private readonly msPrint: MsPrintReader;
  private partialLine: Uint8Array[] = [];
  private partialBytes = 0;
  private hasMargin = true;

  /** `head` is the start of the text, which names the cause if it holds no profile. */
  constructor(
    name: string,
    private readonly head: string,
    usage: Usage,
  ) {
    this.draft = new Draft(name, usage);
    this.massif = new MassifReader(this.draft);
    this.msPrint = new MsPrintReader(this.draft);
  }

  write(chunk: Uint8Array): void {
    let start = 0;
    const end = chunk.lastIndexOf(NEWLINE) + 1;
    if (end > 0 && this.partialBytes > 0) {
      start = chunk.indexOf(NEWLINE) + 1;
      const line = concat([...this.partialLine, chunk.subarray(0, start)]);
      this.partialLine = [];
      this.partialBytes = 0;
      this.readLines(line, 0, line.length);
    }
    this.readLines(chunk, start, end);
    if (end === chunk.length) return;
    this.partialLine.push(chunk.slice(end));
    this.partialBytes += chunk.length - end;
    if (this.partialBytes > LIMITS.lineBytes) this.refuseLongLine();
  }

  end(): Profile {
    const { draft } = this;
    if (this.partialBytes > 0) this.readLine(concat(this.partialLine), true);
    const reader = this.massif.recognised ? this.massif : this.msPrint.recognised ? this.msPrint : undefined;
    const profile = reader?.finish();
    if (profile && (profile.snapshots.length > 0 || profile.outline)) return profile;
    const cause = draft.firstFault();
    if (cause) throw new InputError(`no snapshot can be read: ${cause.message}`, draft.name, cause.line);
    if (profile) throw new InputError("the file ends after its header, before any snapshot", draft.name, draft.line);
    throw explainText(this.head, draft.name);
  }

  private readLines(bytes: Uint8Array, start: number, end: number): void {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    for (let at = start; at < end; ) {
      if (this.massif.inPlainTree && !this.hasMargin) {
        at = this.massif.nodes.scan(bytes, view, at, end);
        if (at === end) return;
      }
      const lineEnd = bytes.indexOf(NEWLINE, at);
      this.readLine(bytes.subarray(at, lineEnd), false);
      at = lineEnd + 1;
    }
  }

  private readLine(bytes: Uint8Array, unterminated: boolean): void {
    const { draft, massif, msPrint } = this;
    if (bytes.length > LIMITS.lineBytes) this.refuseLongLine();
    draft.line++;
    draft.enforce("unreadLines", ++draft.unreadLines);
    let length = bytes.length;
    while (bytes[length - 1] === 0x0d) length--;
    const raw = length === 0 ? "" : stripFormatting(draft.decode(bytes.subarray(0, length)));
    const line = this.hasMargin && raw !== "" ? stripMargin(raw) : raw;
    if (massif.recognised) {
      massif.readLine(line, unterminated);
      return;
    }
    if (!msPrint.recognised) massif.readLine(line, unterminated);
    if (massif.recognised) this.hasMargin = line !== raw;
    else msPrint.readLine(line, unterminated);
  }

  private refuseLongLine(): never {
    const { draft } = this;
    throw new LimitError("lineBytes", draft.name, draft.line + 1);
  }
}
