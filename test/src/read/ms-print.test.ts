import { expect, test } from "vitest";
import { readProfile } from "../../../src/read/read-profile.ts";
import { contentOf, fixture, readFixture, realMsPrint, sitesOf, totalsOf } from "../../support/profiles.ts";

const TEXT = realMsPrint("--threshold=0", fixture("sensord.massif"));
const original = await readFixture("sensord.massif");
const eachLine = (change) => TEXT.split("\n").map(change).join("\n");

test.each(["sensord.massif", "sensord-pages.massif", "sensord-stacks-ms.massif", "arm/app1-scan.massif"])(
  "%s and its ms_print text hold the same",
  async (name) => {
    const fromText = await readProfile(realMsPrint("--threshold=0", fixture(name)));
    expect(contentOf(fromText)).toEqual(contentOf(await readFixture(name)));
    expect(fromText.warnings).toEqual([]);
  },
);

test.each([
  ["prose and a code fence", `Hi all,\nit leaks:\n\`\`\`\n${TEXT}\`\`\`\nAny idea?\n`],
  ["indentation", eachLine((line) => `    ${line}`)],
  ["quotes", eachLine((line) => `> > ${line}`)],
  ["CI timestamps", eachLine((line) => `2024-05-01T12:00:00.1234567Z ${line}`)],
  ["no trailing spaces", eachLine((line) => line.trimEnd())],
  ["CRLF", TEXT.replaceAll("\n", "\r\n")],
  ["no header", TEXT.slice(TEXT.indexOf("Number of snapshots"))],
])("pasted with %s", async (_, text) => expect(contentOf(await readProfile(text))).toEqual(contentOf(original)));

test("names cut at # still give the sites", async () => {
  const fromText = await readProfile(realMsPrint(fixture("cpp-shop.massif")));
  expect(totalsOf(fromText)).toEqual(totalsOf(await readFixture("cpp-shop.massif")));
  expect(Object.keys(sitesOf(fromText))[0]).toBe("shop::Server::rememberOrder");
});

test("bytes behind an elision are kept, under a name", async () => {
  const lines = TEXT.split("\n");
  const from = lines.findLastIndex((line) => line.includes("record_event"));
  const profile = await readProfile([...lines.slice(0, from), "...", ...lines.slice(from + 4)].join("\n"));
  const last = profile.snapshots.findLast(({ tree }) => tree);
  expect(last.tree.bytes.reduce((a, b) => a + b)).toBe(last.heapBytes);
  expect(sitesOf(profile, {}, "last")).not.toHaveProperty("record_event");
});

test("an excerpt says how much is there, and keeps the graph's outline", async () => {
  const profile = await readFixture("arm/pasted-excerpt.txt");
  expect(profile.snapshots).toHaveLength(5);
  expect(profile.warnings[0].message).toContain("5 of 89 snapshots");
  expect(Math.max(...profile.outline.bytes) / 2 ** 20).toBeCloseTo(1.86, 2);
});

test("a graph alone is an outline", async () => {
  const profile = await readProfile(TEXT.slice(0, TEXT.indexOf("Number of snapshots")));
  expect(profile.snapshots).toEqual([]);
  expect(Math.max(...profile.outline.bytes) / 2 ** 20).toBeCloseTo(1.92, 2);
});
