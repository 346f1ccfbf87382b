import { describe, expect, test } from "vitest";
import { readProfile, readProfiles } from "../../../src/read/read-profile.ts";
import { describePeak, describeSnapshot } from "../../../src/report/headline.ts";
import { excerptNotice } from "../../../src/report/notices/excerpts.ts";
import { CARRIERS, MANGLINGS, PREFIXES } from "../../support/mangle.ts";
import { contentOf, fixture, fixtureText, massif, realMsPrint, sitesOf } from "../../support/profiles.ts";

const RAW = fixtureText("sensord.massif");
const REPORT = realMsPrint(fixture("sensord.massif"));
const GRAPH = REPORT.slice(REPORT.indexOf("    MB"), REPORT.indexOf("Number of snapshots"));
const ROOT = "(heap allocation functions) malloc/new/new[], --alloc-fns, etc.";
const TITLE = "  n        time(i)         total(B)   useful-heap(B) extra-heap(B)    stacks(B)\n";
const ROWS = " 8  410,000  180,400  180,000  400  0\n 9  450,000  205,280  204,800  480  0\n";
const RAW_BRANCH = " n1: 300 0xA1: load (a.c:1)\n  n0: 300 0xA2: main (a.c:2)\n";
const RAW_TREE = `n2: 400 ${ROOT}\n${RAW_BRANCH} n0: 100 0xA3: main (a.c:3)\n`;
const BRANCH = "->25.00% (300B) 0xA1: load (a.c:1)\n  ->25.00% (300B) 0xA2: main (a.c:2)\n";
const MISSING = "(not in the pasted text)";
const headline = (profile) => Object.values(describePeak(profile)).join(" ");

test.each([
  ["a raw tree", RAW_TREE, { load: 300, main: 100 }, /^This tree holds 400 B/],
  ["a raw tree cut short", `n2: 400 ${ROOT}\n${RAW_BRANCH}`, { load: 300, [MISSING]: 100 }, /^This tree holds 400 B/],
  ["a raw branch", RAW_BRANCH, { load: 300 }, /^This branch holds 300 B/],
  [
    "a raw tree under some fields",
    `mem_stacks_B=0\nheap_tree=peak\n${RAW_TREE}`,
    { load: 300, main: 100 },
    /^This tree/,
  ],
  ["a branch", BRANCH, { load: 300, [MISSING]: 900 }, /^Heap of about 1\.17 KiB/],
  ["a branch without its arrow", BRANCH.slice(2), { load: 300, [MISSING]: 900 }, /^Heap of about/],
  [
    "a tree cut after a wrapper",
    `99.00% (400B) ${ROOT}\n->74.25% (300B) 0xA1: xmalloc (a.c:1)\n...\n`,
    { xmalloc: 300, [MISSING]: 100 },
    /^This tree/,
  ],
  [
    "a raw tree cut after a wrapper",
    `n2: 400 ${ROOT}\n n2: 300 0xA1: xmalloc (a.c:1)\n...\n`,
    { xmalloc: 300, [MISSING]: 100 },
    /^This tree/,
  ],
  [
    "only the top lines of a tree",
    "->50.00% (200B) 0xA1: f (a.c:1)\n->25.00% (100B) 0xA2: g (a.c:2)\n",
    { f: 200, g: 100, [MISSING]: 100 },
    /^Heap of about/,
  ],
])("%s names its sites, and is not the peak", async (_, text, sites, head) => {
  const profile = await readProfile(text);
  expect(sitesOf(profile)).toEqual(sites);
  expect(headline(profile)).toMatch(head);
});

test.each(Object.keys({ ...PREFIXES, ...CARRIERS }))("two graphs and a cut tree are the same with %s", async (name) => {
  const text = `${GRAPH}${GRAPH}99.00% (400B) ${ROOT}\n->74.25% (300B) 0xA1: xmalloc (a.c:1)\n...\n`;
  const read = async (source) => (await readProfiles(source)).map((profile) => [contentOf(profile), profile.outline]);
  expect(await read(MANGLINGS[name](text))).toEqual(await read(text));
});

test("rows that ran together around a note are all read", async () => {
  const text = `${TITLE}${ROWS.trimEnd()} <-- here\n10  460,000  1,008  1,000  8  0\n`;
  expect((await readProfile(text.replaceAll("\n", " "))).snapshots.map(({ id }) => id)).toEqual([8, 9, 10]);
});

test("rows without the peak say where it is", async () => {
  const profile = await readProfile(`Number of snapshots: 80\n Detailed snapshots: [9, 66 (peak)]\n${TITLE}${ROWS}`);
  expect(headline(profile)).toMatch(/^Largest in this excerpt: 200 KiB.*snapshot 66, which is not in the text/);
});

test.each([
  ["its middle", RAW.slice(RAW.indexOf("snapshot=3\n"), RAW.indexOf("snapshot=9\n"))],
  ["its start, cut in a line", RAW.slice(0, RAW.indexOf("snapshot=9\n") + 14)],
  ["its start and a mark", `${RAW.slice(0, RAW.indexOf("snapshot=9\n"))}[...]\n`],
  [
    "its header and its middle",
    RAW.slice(0, RAW.indexOf("snapshot=9\n")).replace(/snapshot=0\n.*?(?=snapshot=3\n)/s, ""),
  ],
])("of a massif.out file, %s is an excerpt", async (_, text) => {
  const profile = await readProfile(text);
  expect(contentOf(profile).at(-1)).toEqual(contentOf(await readProfile(RAW))[8]);
  expect(headline(profile)).toMatch(/^Largest in this excerpt/);
});

test("text that starts inside its only tree keeps that, and takes its figures from the rows", async () => {
  const profile = await readProfile(BRANCH + TITLE + ROWS);
  expect(sitesOf(profile)).toMatchObject({ load: 300 });
  expect(headline(profile)).toMatch(/^Largest in this excerpt: 200 KiB/);
});

test("a row that is quoted again above its tree is one snapshot", async () => {
  const again = `Here is the first:\n${TITLE}${ROWS.split("\n")[0]}\n99.78% (180,000B) ${ROOT}\n->99.78% (180,000B) 0xA: main (a.c:1)\n`;
  const profiles = await readProfiles(TITLE + ROWS + again);
  expect(profiles.map(({ snapshots }) => snapshots.map(({ id, tree }) => [id, tree !== null]))).toEqual([
    [
      [8, true],
      [9, false],
    ],
  ]);
});

test.each([
  ["deleted", (rows) => rows.toSpliced(4, 9)],
  ["replaced by dots", (rows) => rows.toSpliced(4, 1, "   ...")],
])("a graph with rows %s is not drawn", async (_, edit) => {
  const graph = edit(GRAPH.split("\n")).join("\n");
  const profile = await readProfile(graph + TITLE + ROWS);
  expect(profile.outline).toBeUndefined();
  expect(headline(profile)).toMatch(/^Peak about 1\.92 MiB/);
  await expect(readProfile(graph)).rejects.toThrow(/rows were deleted; only its peak, 1\.92 MiB/);
});

test("a graph that was asked to be low is drawn", async () => {
  const text = realMsPrint("--y=8", fixture("sensord.massif"));
  expect((await readProfile(text.slice(0, text.indexOf("Number of")))).outline.bytes).toHaveLength(72);
});

describe("several runs in one text", () => {
  const parts = {
    "massif.out": RAW,
    report: REPORT,
    graph: GRAPH,
    table: TITLE + ROWS.replace("410", "411"),
    "raw tree": RAW_TREE,
  };
  test.each([
    ["massif.out", "massif.out"],
    ["report", "report"],
    ["massif.out", "report"],
    ["report", "massif.out"],
    ["graph", "graph"],
    ["report", "table"],
    ["raw tree", "raw tree"],
  ])("%s and %s are two profiles", async (first, second) => {
    const profiles = await readProfiles(`Before:\n${parts[first]}\nAfter:\n${parts[second]}`, { name: "mail" });
    const alone = await Promise.all([first, second].map((part) => readProfile(parts[part])));
    expect(profiles.map(({ name }) => name)).toEqual(["mail#1", "mail#2"]);
    expect(profiles.map((profile) => [contentOf(profile), profile.outline])).toEqual(
      alone.map((profile) => [contentOf(profile), profile.outline]),
    );
  });

  test("dumps of one process are one profile", async () => {
    const dumps = [1, 2, 3].map((n) => fixtureText(`vgdb/dump.${n}`)).join("");
    expect((await readProfiles(dumps)).map(({ snapshots }) => snapshots.map(({ id }) => id))).toEqual([[0, 1, 2]]);
  });
});

test.each([
  [
    "Cachegrind",
    "desc: I1 cache: 32768 B\ncmd: ./a\nevents: Ir I1mr ILmr Dr D1mr\nfl=a.c\nfn=main\n3 9 5000 3000 1000 1000\n",
  ],
  ["Callgrind", "# callgrind format\nversion: 1\nevents: Ir\nfn=main\n3 9 5000 3000 1000 1000\n"],
  ["Memcheck", "==7== Memcheck, a memory error detector\n 1 2,000 3,000 1,000 1,000 1,000\n"],
  ["neither", "1 2 3 1 1 1\n2 2 6 2 2 2\n"],
])("numbers that add up do not make %s output a table", (name, text) =>
  expect(readProfile(text)).rejects.toThrow(name),
);

test("--sym-offsets=yes changes no name", async () => {
  const offsets = RAW.replace(/(?<=0x\w+: \w+)(?= \()/g, "+13");
  expect(offsets).toContain("main+13");
  expect(sitesOf(await readProfile(offsets))).toEqual(sitesOf(await readProfile(RAW)));
});

test("another writer's tree may list only part of the heap", async () => {
  const text = massif([{ heap: 130, stacks: { "0x0: Pair": 100 } }], { options: "live objects" });
  expect(sitesOf(await readProfile(text))).toEqual({ Pair: 100, "(not in the tree)": 30 });
});

test("a file cut short is told from a pasted piece", async () => {
  const cut = await readProfile(RAW.slice(0, RAW.lastIndexOf("mem_heap_B")));
  expect(excerptNotice(cut).title).toContain("cut short");
  expect(excerptNotice(await readProfile(RAW_TREE)).title).toContain("only a piece");
});

test("the heap that a branch implies is not called the branch", async () => {
  const profile = await readProfile(BRANCH);
  expect(describeSnapshot(profile, profile.snapshots[0])).toBe("the heap that the pasted branch is part of");
});

test("a file whose trees were all taken out is a piece, not a run without trees", async () => {
  const profile = await readProfile(RAW.replace(/^ *n\d+:.*\n/gm, ""));
  expect(excerptNotice(profile).title).toContain("only a piece");
});
