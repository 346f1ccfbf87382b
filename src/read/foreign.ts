import { InputError } from "../input-error.ts";

const RECORD = "record with: valgrind --tool=massif PROGRAM";

const TEXT_SIGNS: readonly (readonly [RegExp, string])[] = [
  [
    /"dhatFileVersion"|DHAT, a dynamic heap/,
    `this is DHAT output, not a Massif profile; open it in dh_view.html, or ${RECORD}`,
  ],
  [
    /Memcheck, a memory error|<tool>memcheck|^==\d+== +(HEAP|LEAK|ERROR) SUMMARY/m,
    `this is Memcheck output, not a Massif profile; ${RECORD}`,
  ],
  [
    /^creator: xtree-/m,
    `this is an xtree report in Callgrind's format, not a Massif profile; open it in KCachegrind, or ${RECORD}`,
  ],
  [
    /^desc: I1 cache:[^\n]*\n(?:desc:[^\n]*\n)*cmd: |^cmd: .*\r?\nevents: |Cachegrind, a |^I1 cache: +\d/m,
    `this is Cachegrind output, not a Massif profile; ${RECORD}`,
  ],
  [
    /^# callgrind format|^creator: callgrind|^events: |Callgrind, a call-graph|^Events recorded:/m,
    `this is Callgrind output, not a Massif profile; open it in KCachegrind, or ${RECORD}`,
  ],
  [
    /Massif, a heap profiler/,
    "this is Valgrind's log, not the profile; the profile is the massif.out.PID file of that run",
  ],
  [/^Content-Transfer-Encoding: base64/im, "this is a mail with an attachment; save the attachment and open that"],
  [/^v [0-9a-f]+ \d+\r?\n/, "this is heaptrack's own format; convert it with: heaptrack_print -f FILE -M massif.out"],
  [/^<!doctype html[\s\S]*massif-view/i, "this is an HTML report, not a profile; open it in a browser"],
  [
    /^\s*\{\s*"schema"/,
    "this is a --json report, not a profile; `export --format json` writes one that can be read back",
  ],
];

// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the signatures of binary formats
const BINARY_SIGNS: readonly (readonly [RegExp, string])[] = [
  [/^\x7FELF/, "this is a program, not a profile; profile it with `massif-view record`, or pass it with --binary"],
  [/^7z.{1,2}'\x1C/s, "a 7z archive is not read; unpack it first"],
  [/^Rar!\x1A/, "a RAR archive is not read; unpack it first"],
  [/^\x04"M\x18/, "lz4 compression is not read; pipe it in: lz4 -dc FILE | massif-view -"],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: these are the signatures of binary formats

const UNKNOWN = "neither a Massif profile nor ms_print text";

/** A file of another kind. In an archive or a folder it is skipped without a word, unlike a broken profile. */
export class NotAProfile extends InputError {
  /** Whether the message says what the file is instead. */
  get isNamed(): boolean {
    return !this.reason.includes(UNKNOWN);
  }
}

/** A crash can leave zeros inside a profile, so they alone do not make a file binary. */
export function refuseBinary(head: string, name: string): void {
  const known = BINARY_SIGNS.find(([sign]) => sign.test(head))?.[1];
  if (known) throw new NotAProfile(known, name);
  if (head.includes("\0") && !/mem_heap_B|useful-heap|heap allocation/.test(head)) {
    throw new NotAProfile(`this is binary data, ${UNKNOWN}`, name);
  }
}

/** Other tools write columns of numbers too, of which some would pass for the rows of ms_print's table. */
export function isOtherToolsOutput(head: string): boolean {
  return TEXT_SIGNS.some(([sign]) => sign.test(head) && !sign.test("Massif, a heap profiler"));
}

/** Why text that starts with `head`, and in which no profile was found, is not one. */
export function explainText(head: string, name: string, otherwise: string = ""): InputError {
  if (head.trim() === "" && !otherwise) return new NotAProfile("the input is empty", name);
  const known = TEXT_SIGNS.find(([sign]) => sign.test(head))?.[1];
  if (known) return new NotAProfile(known, name);
  if (/^desc: (?:--|\(none\))|^Massif arguments:/m.test(head)) {
    return new InputError(otherwise || "the file ends inside its header, before any snapshot", name);
  }
  return new NotAProfile(`${otherwise && `${otherwise}; `}this is ${UNKNOWN}`, name);
}
