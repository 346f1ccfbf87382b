import { execFileSync } from "node:child_process";
import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { Zip, ZipDeflate, ZipPassThrough, zipSync } from "fflate";
import { packTar } from "modern-tar";
import { describe, expect, test } from "vitest";
import { readProfile, readProfiles } from "../../../src/read/read-profile.ts";
import { PACKED, PLAIN } from "../../support/packed.ts";
import { contentOf, massif } from "../../support/profiles.ts";

const expected = contentOf(await readProfile(PLAIN));
const OTHER = massif([{ heap: 5 }, { stacks: { "g < main": 70 } }]);
const zip = (files, level = 6) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([path, body]) => [path, Buffer.from(body)])), { level });
const tar = (files) =>
  packTar(Object.entries(files).map(([name, body]) => ({ header: { name, size: Buffer.byteLength(body) }, body })));
const codesOf = (profile) => profile.warnings.map(({ code }) => code);
const inChunks = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size));

describe.each(Object.entries(PACKED))("%s", (_, packed) => {
  test.each([packed.length, 7])("is read in chunks of %i", async (size) => {
    const profile = await readProfile(inChunks(packed, size));
    expect([contentOf(profile), profile.warnings]).toEqual([expected, []]);
  });

  test.each([
    ["zeros", Buffer.alloc(700)],
    ["a signature", Buffer.from("\n-- \nSent from my board\n")],
  ])("loses nothing to %s after its end", async (_, tail) => {
    const profile = await readProfile(Buffer.concat([packed, tail]));
    expect(contentOf(profile)).toEqual(expected);
    expect(codesOf(profile).filter((code) => code !== "ignored-text")).toEqual([]);
  });

  test("cut short says so", async () => {
    const said = await readProfile(packed.subarray(0, packed.length / 2)).then(
      ({ warnings }) => warnings.map(({ message }) => message).join(),
      ({ message }) => message,
    );
    expect(said).toContain("ends early");
  });

  test("is found inside a zip and a tar", async () => {
    for (const archive of [zip({ a: packed }), await tar({ a: packed })])
      expect(contentOf(await readProfile(archive))).toEqual(expected);
  });
});

test.each([
  ["zip", zip],
  ["stored zip", (files) => zip(files, 0)],
  ["tar.gz", async (files) => gzipSync(await tar(files))],
  ["tar.bz2", async (files) => execFileSync("bzip2", { input: await tar(files) })],
])("every profile in a %s is a profile, and other files are skipped", async (_, pack) => {
  const archive = await pack({
    README: "Run it twice.\n",
    "runs/massif.out.1": PLAIN,
    "__MACOSX/runs/._massif.out.1": "\0\x05",
    app: "\x7FELF\x02\x01",
    "bundle.js": "x".repeat(2 ** 21),
    "runs/massif.out.2": OTHER,
  });
  const profiles = await readProfiles(archive, { name: "bug" });
  expect(profiles.map(({ name, warnings }) => [name, warnings])).toEqual([
    ["bug/runs/massif.out.1", []],
    ["bug/runs/massif.out.2", []],
  ]);
  expect(contentOf(profiles[0])).toEqual(expected);
  expect(codesOf(await readProfile(archive))).toEqual(["mixed"]);
});

test.each([
  ["stored", (path) => new ZipPassThrough(path)],
  ["deflated", (path) => new ZipDeflate(path, { level: 0 })],
])("a changed digit in a %s file of a zip marks that file alone as damaged", async (_, entry) => {
  const parts = [];
  const writer = new Zip((_, part) => parts.push(part));
  for (const [path, body] of Object.entries({ a: OTHER, b: PLAIN })) {
    const file = entry(path);
    writer.add(file);
    file.push(Buffer.from(body), true);
  }
  writer.end();
  const archive = Buffer.concat(parts);
  expect((await readProfiles(archive)).map(codesOf)).toEqual([[], []]);
  archive.write("7", archive.indexOf("mem_heap_B=5") + "mem_heap_B=".length);
  expect((await readProfiles(archive)).map(codesOf)).toEqual([["damaged"], []]);
});

test("a broken profile in an archive is named, and costs no other", async () => {
  const [profile] = await readProfiles(zip({ good: OTHER, bad: "desc: (none)\ncmd: a\ntime_unit: i\n" }), {
    name: "z",
  });
  expect(profile.warnings[0].message).toMatch(/^skipped z\/bad:3: /);
});

test("an archive without a profile says what it holds", () =>
  expect(readProfile(zip({ log: "==1== Memcheck, a memory error detector\n" }))).rejects.toThrow(
    /no Massif profile.*Memcheck/,
  ));

test("archives are not opened without end", () =>
  expect(readProfile(Array.from({ length: 12 }).reduce((inner) => gzipSync(inner), OTHER))).rejects.toThrow(
    "layers of archives",
  ));

test.each([
  ["an ArrayBuffer", () => new TextEncoder().encode(PLAIN).buffer],
  ["a Node stream of strings", () => Readable.from(PLAIN.match(/.{1,100}/gs))],
  ["a web stream of strings", () => new Blob([PLAIN]).stream().pipeThrough(new TextDecoderStream())],
])("%s is read", async (_, source) => expect(contentOf(await readProfile(source()))).toEqual(expected));
