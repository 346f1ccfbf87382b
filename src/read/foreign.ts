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
    /^desc: I1 cache:[^\n]*\n(?:desc:[^\n]*\n)*cmd: |Cachegrind, a /m,
    `this is Cachegrind output, not a Massif profile; ${RECORD}`,
  ],
  [
    /^# callgrind format|^creator: callgrind|^events: |Callgrind, a call-graph/m,
    `this is Callgrind output, not a Massif profile; open it in KCachegrind, or ${RECORD}`,
  ],
  [
    /Massif, a heap profiler/,
    "this is Valgrind's log, not the profile; the profile is the massif.out.PID file of that run",
  ],
  [/^v [0-9a-f]+ \d+\r?\n/, "this is heaptrack's own format; convert it with: heaptrack_print -f FILE -M massif.out"],
  [/^<!doctype html[\s\S]*massif-view/i, "this is an HTML report, not a profile; open it in a browser"],
  [
    /^\s*\{\s*"schema"/,
    "this is a --json report, not a profile; `export --format json` writes one that can be read back",
  ],
];

const BINARY_SIGNS: readonly (readonly [string, string])[] = [
  ["\xFD7zXZ", "xz compression is not read directly; pipe it in: xz -dc FILE | massif-view -"],
  ["\x28\xB5\x2F\xFD", "zstd compression is not read directly; pipe it in: zstd -dc FILE | massif-view -"],
  ["PK\x03\x04", "a zip archive is not read directly; pipe it in: unzip -p FILE | massif-view -"],
  ["\x7FELF", "this is a program, not a profile; profile it with `massif-view record`, or pass it with --binary"],
];

export function startsWithBytes(head: Uint8Array, signature: string): boolean {
  return [...signature].every((char, index) => head[index] === char.charCodeAt(0));
}

/** Why a file that starts with these bytes is not read at all. */
export function explainBinary(head: Uint8Array): string | undefined {
  return BINARY_SIGNS.find(([signature]) => startsWithBytes(head, signature))?.[1];
}

/** Why text in which no profile was found is not one. */
export function explainText(head: string): string {
  if (head.trim() === "") return "the input is empty";
  const known = TEXT_SIGNS.find(([sign]) => sign.test(head))?.[1];
  if (known) return known;
  if (/^desc:|^Massif arguments:/m.test(head)) return "the file ends inside its header, before any snapshot";
  return `this is ${head.includes("\0") ? "binary data, " : ""}neither a Massif profile nor ms_print text`;
}
