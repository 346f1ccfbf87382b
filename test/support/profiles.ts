import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { analyze } from "../../src/analysis/analyze.ts";
import { largestSites } from "../../src/analysis/sites/largest-sites.ts";
import { chooseSnapshot } from "../../src/profile/facts.ts";
import { functionName } from "../../src/profile/frames.ts";
import { framesOf, HEAP_ROOT_LABEL } from "../../src/profile/model.ts";
import { readProfile } from "../../src/read/read-profile.ts";

export const REPOSITORY = fileURLToPath(new URL("../..", import.meta.url));
export const fixture = (name) => `${REPOSITORY}fixtures/${name}`;
export const fixtureText = (name) => readFileSync(fixture(name), "utf8");
export const readFixture = (name) => readProfile(readFileSync(fixture(name)), { name });
export const realMsPrint = (...words) =>
  execFileSync("ms_print", words, { encoding: "utf8", maxBuffer: 2 ** 30, stdio: "pipe" });

const addresses = new Map();

/** `f` becomes a frame in app.c; anything with a space is a label already, less its address. */
function labelOf(name) {
  if (/^(0x|in \d)/.test(name)) return name;
  if (!addresses.has(name)) addresses.set(name, addresses.size + 1);
  const n = addresses.get(name);
  return `0x${(0x400000 + n * 16).toString(16).toUpperCase()}: ${name.includes(" ") ? name : `${name} (app.c:${n})`}`;
}

const sum = (stacks) => stacks.reduce((total, [, bytes]) => total + bytes, 0);

function treeLines(label, stacks, depth) {
  const names = [...new Set(stacks.flatMap(([frames]) => frames[depth] ?? []))];
  const callers = names
    .map((name) => [name, stacks.filter(([frames]) => frames[depth] === name)])
    .sort((a, b) => sum(b[1]) - sum(a[1]));
  return [
    `${" ".repeat(depth)}n${callers.length}: ${sum(stacks)} ${label}`,
    ...callers.flatMap(([name, own]) => treeLines(labelOf(name), own, depth + 1)),
  ];
}

/** Writes massif.out. A snapshot is `{ stacks: { "f < main": 100 } }`, or `{ heap: 100 }` without a tree. */
export function massif(snapshots, { command = "./app", options = "(none)", unit = "i" } = {}) {
  const lines = snapshots.flatMap(({ time, stacks, heap, extra = 0, stack = 0, peak }, id) => {
    const list = Object.entries(stacks ?? {}).map(([path, bytes]) => [path.split(" < "), bytes]);
    return [
      `#-----------\nsnapshot=${id}\n#-----------\ntime=${time ?? id * 1000}`,
      `mem_heap_B=${heap ?? sum(list)}\nmem_heap_extra_B=${extra}\nmem_stacks_B=${stack}`,
      `heap_tree=${stacks ? (peak ? "peak" : "detailed") : "empty"}`,
      ...(stacks ? treeLines(HEAP_ROOT_LABEL, list, 0) : []),
    ];
  });
  return [`desc: ${options}`, `cmd: ${command}`, `time_unit: ${unit}`, ...lines, ""].join("\n");
}

/** A run that starts empty and then has `count` trees. Each stack's size is a function of the share of the run. */
export function run(sizes, count = 30, header = {}) {
  const trees = Array.from({ length: count }, (_, i) => ({
    stacks: Object.fromEntries(
      Object.entries(sizes)
        .map(([path, sizeAt]) => [path, Math.round(sizeAt((i + 1) / count, i))])
        .filter(([, bytes]) => bytes > 0),
    ),
  }));
  return massif([{ heap: 0 }, ...trees], header);
}

export const totalsOf = ({ snapshots }) =>
  snapshots.map(({ id, time, heapBytes, extraBytes, stackBytes, markedPeak, tree }) => [
    id,
    time,
    heapBytes,
    extraBytes,
    stackBytes,
    markedPeak,
    tree !== null,
  ]);

export function stacksOf(profile, snapshot, nameOf = (frame) => frame.label) {
  const stacks = {};
  snapshot.tree?.nodes.forEach((node, i) => {
    const path = framesOf(profile, node)
      .map((frame) => nameOf(frame))
      .join(" < ");
    if (snapshot.tree.bytes[i] > 0) stacks[path] = (stacks[path] ?? 0) + snapshot.tree.bytes[i];
  });
  return stacks;
}

/** Every number and label of a profile, in a form that can be compared. */
export const contentOf = (profile) =>
  totalsOf(profile).map((totals, i) => ({ totals, stacks: stacksOf(profile, profile.snapshots[i]) }));

export function sitesOf(profile, options = {}, choice = "peak") {
  const analysis = analyze(profile, options);
  const sites = largestSites(analysis.table, chooseSnapshot(analysis.profile, choice));
  return Object.fromEntries(sites.map(({ site, bytes }) => [functionName(site.frame), bytes]));
}

const NAMES = [
  "main",
  "a",
  "b",
  "xmalloc",
  "ünï",
  "std::vector<int>::push_back(int const&) (stl_vector.h:9)",
  "T::operator->() const (in /lib/libt.so)",
];
const size = fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 1, max: 2 ** 40 }));
const path = fc.array(fc.constantFrom(...NAMES), { minLength: 1, maxLength: 5 }).map((names) => names.join(" < "));

/** The snapshots of a small valid profile, for `massif`. */
export const anySnapshots = fc
  .array(
    fc.record({
      step: fc.oneof(fc.nat(3), fc.nat(2 ** 34)),
      extra: fc.nat(500),
      stack: fc.constantFrom(0, 0, 4096),
      heap: fc.nat(5000),
      stacks: fc.option(fc.dictionary(path, size, { maxKeys: 6 }), { freq: 3 }),
    }),
    { minLength: 1, maxLength: 12 },
  )
  .map((drafts) => {
    let time = 0;
    const peak = drafts.findLastIndex(({ stacks }) => stacks);
    return drafts.map(({ step, heap, stacks, ...rest }, i) => {
      time += step;
      return { ...rest, time, ...(stacks ? { stacks, peak: i === peak } : { heap }) };
    });
  });
