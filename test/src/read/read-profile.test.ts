import { execFileSync } from "node:child_process";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../../src/read/limits.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { contentOf, fixtureText, massif, readFixture } from "../../support/profiles.ts";

const TEXT = fixtureText("sensord.massif").replaceAll("record_event", "récord_event");
const expected = contentOf(await readProfile(TEXT));

test.each([
  ["gzip", gzipSync(TEXT)],
  ["gzip in two members", Buffer.concat([gzipSync(TEXT.slice(0, 5000)), gzipSync(TEXT.slice(5000))])],
  ["bzip2", execFileSync("bzip2", { input: TEXT })],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["a BOM", `\uFEFF${TEXT}`],
  ["UTF-16LE", Buffer.from(`\uFEFF${TEXT}`, "utf16le")],
  ["UTF-16BE", Buffer.from(`\uFEFF${TEXT}`, "utf16le").swap16()],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
  ["a title", `Monday's run\n\n${TEXT}`],
  ["no-break spaces", TEXT.replaceAll(/(?<=\S) /g, "\u00A0")],
  ["a coloured line", TEXT.replace(/^ +n0: 800 .*/m, "\x1b[32m$&\x1b[0m")],
  ["a Blob", new Blob([TEXT])],
])("%s reads as the clean file does", async (_, source) =>
  expect(contentOf(await readProfile(source))).toEqual(expected),
);

test("a gzip file cut short keeps what it holds", async () => {
  const packed = gzipSync(TEXT);
  const profile = await readProfile(packed.subarray(0, packed.length * 0.7));
  expect(contentOf(profile).slice(0, 10)).toEqual(expected.slice(0, 10));
  expect(profile.warnings.map(({ code }) => code)).toContain("truncated");
});

test.each([
  ["", "the input is empty"],
  ["==12== Memcheck, a memory error detector\n", "Memcheck output"],
  ["# callgrind format\nversion: 1\n", "Callgrind output"],
  ['{"dhatFileVersion":2}', "DHAT output"],
  ["Dear diary\n", "neither a Massif profile nor ms_print text"],
  ['{"format":"massif-view","version":2}', "upgrade massif-view"],
])("refusal %# names the file and the cause", async (source, cause) => {
  const error = await readProfile(source, { name: "in.txt" }).catch((thrown) => thrown);
  expect(error.message).toMatch(/^in\.txt: /);
  expect(error.message).toContain(cause);
});

describe("limits", () => {
  const head = massif([{ stacks: {} }]).replace("n0: 0", "n1: 0");
  function* chain(depth) {
    yield Buffer.from(head);
    for (let level = 1; level <= depth; level++)
      yield Buffer.from(`${" ".repeat(level)}n${level < depth ? 1 : 0}: 0 0x1${level}: f (a.c:1)\n`);
  }

  test("a tree as deep as the limit is read, and a deeper one refused", async () => {
    expect((await readProfile(chain(LIMITS.treeDepth))).calls.parent).toHaveLength(LIMITS.treeDepth + 1);
    await expect(readProfile(chain(LIMITS.treeDepth + 1))).rejects.toThrow("tree depth limit");
  });

  function* repeated(start, piece) {
    yield start;
    const chunk = Buffer.from(piece.repeat(Math.ceil(2 ** 18 / piece.length)));
    for (;;) yield chunk;
  }
  const JSON_START = '{"format":"massif-view","version":1,';

  test.each([
    ["distinct frames", `${JSON_START}"frames":[`, "{},"],
    ["snapshots", `${JSON_START}"snapshots":[`, '{"id":0},'],
    ["JSON values", `${JSON_START}"other":[`, "[],"],
    ["stacks in one tree", head.replace("n1: 0", "n999999999: 0"), " n0: 0 f\n"],
    ["command and options", "desc: x\ncmd: a\n", `${"x".repeat(99_999)}\n`],
  ])("endless input is refused at the limit of %s", (limit, start, piece) =>
    expect(readProfile(repeated(start, piece))).rejects.toThrow(limit),
  );

  test("a line without end is refused", async () => {
    function* endless() {
      for (;;) yield Buffer.alloc(65536, "a");
    }
    await expect(readProfile(endless())).rejects.toThrow("line length limit");
  });
});

test("exports of format version 1 still open whole", async () => {
  expect(contentOf(await readFixture("stored/export-v1.json"))).toEqual(contentOf(await readFixture("sensord.massif")));
  const scan = await readFixture("stored/export-v1-arm-scan.json");
  expect(scan.scan.binaries).toEqual(["app2"]);
  expect(scan.frames.map(({ trust }) => trust)).toEqual(expect.arrayContaining(["verified", "stale"]));
});
