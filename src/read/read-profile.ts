import { InputError } from "../input-error.ts";
import type { Profile, Warning } from "../profile/model.ts";
import { ByteStream } from "./byte-stream.ts";
import { NotAProfile, refuseBinary } from "./foreign.ts";
import { LimitError, type Usage } from "./limits.ts";
import { isJsonExport, readJson } from "./parse/json.ts";
import { readText } from "./parse/text.ts";
import { bytesOf, type ProfileSource } from "./source.ts";
import { normalisedText } from "./unpack/encoding.ts";
import { faultsOf, isInArchive, type Layer, Unpacker } from "./unpack/unpack.ts";

export type { ProfileSource };

export interface ReadOptions {
  /** The file's name, for errors and reports. */
  readonly name?: string;
  /** Called after each chunk with the number of input bytes read so far. */
  readonly onProgress?: (bytesRead: number) => void;
}

const DEFAULT_NAME = "profile";
const TEXT_HEAD_BYTES = 1 << 16;

/**
 * Every profile that one input holds, in order: massif.out, ms_print text or a JSON export, plain, compressed or in
 * an archive, recognised by content. Damage that leaves something readable becomes `warnings`; an input with no
 * profile throws an `InputError`.
 */
export async function readProfiles(source: ProfileSource, options: ReadOptions = {}): Promise<Profile[]> {
  const { name = DEFAULT_NAME, onProgress } = options;
  let bytesRead = 0;
  async function* chunks(): AsyncGenerator<Uint8Array> {
    for await (const chunk of bytesOf(source, name)) {
      bytesRead += chunk.length;
      yield chunk;
      onProgress?.(bytesRead);
    }
  }
  const input: Layer = { name, bytes: new ByteStream(chunks()) };
  const usage: Usage = {};
  const unpacker = new Unpacker(usage, () => bytesRead);
  const found: { file: Layer; profile: Profile }[] = [];
  const refusals: InputError[] = [];
  try {
    for await (const file of unpacker.files(input)) {
      try {
        for (const profile of await readFile(file, usage)) found.push({ file, profile });
      } catch (error) {
        if (!(error instanceof InputError) || error instanceof LimitError) throw error;
        const refusal = blameUnpacking(error, file);
        if (!isInArchive(file)) throw refusal;
        refusals.push(refusal);
      }
    }
  } finally {
    await input.bytes.close();
  }
  const unreadable = refusals.filter((refusal) => !(refusal instanceof NotAProfile));
  if (found.length === 0) throw unreadable[0] ?? explainEmptyArchive(name, unpacker.archives, refusals);
  const skipped = unreadable.map(({ message }): Warning => ({ code: "ignored-text", message: `skipped ${message}` }));
  return found.map(({ file, profile }, at) => withWarnings(profile, [...faultsOf(file), ...(at === 0 ? skipped : [])]));
}

/** As `readProfiles`, for an input with one profile. Of several it gives the first, with a warning. */
export async function readProfile(source: ProfileSource, options: ReadOptions = {}): Promise<Profile> {
  const [first, ...others] = await readProfiles(source, options);
  const message = `this is the first of ${others.length + 1} profiles in the input; readProfiles gives them all`;
  const profile = { ...first, name: options.name ?? DEFAULT_NAME };
  return withWarnings(profile, others.length > 0 ? [{ code: "mixed", message }] : []);
}

async function readFile({ name, bytes }: Layer, usage: Usage): Promise<Profile[]> {
  const text = await normalisedText(bytes);
  const head = new TextDecoder().decode(await text.peek(TEXT_HEAD_BYTES));
  refuseBinary(head, name);
  return isJsonExport(head) ? [await readJson(text, name, usage)] : readText(text, head, name, usage);
}

/** When the bytes were cut or garbled on the way, that is the cause, and not what the parser made of them. */
function blameUnpacking(error: InputError, file: Layer): InputError {
  const fault = faultsOf(file).find(({ code }) => code !== "ignored-text");
  return fault ? new InputError(`no snapshot can be read: ${fault.message}`, file.name) : error;
}

function explainEmptyArchive(name: string, archives: readonly Layer[], refusals: readonly InputError[]): InputError {
  const [fault] = archives.flatMap(faultsOf);
  if (fault) return new InputError(`no profile can be read: ${fault.message}`, name);
  const example = refusals.find((refusal) => refusal instanceof NotAProfile && refusal.isNamed) ?? refusals[0];
  return new NotAProfile(`the archive holds no Massif profile${example ? ` (${example.message})` : ""}`, name);
}

function withWarnings(profile: Profile, warnings: readonly Warning[]): Profile {
  return warnings.length === 0 ? profile : { ...profile, warnings: [...profile.warnings, ...warnings] };
}
