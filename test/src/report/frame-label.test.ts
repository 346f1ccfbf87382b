import { expect, test } from "vitest";
import { StackNode, weighStacks } from "../../../src/analysis/stacks.ts";
import { functionName, lineKey, mergeFrames } from "../../../src/profile/frames.ts";
import { fitLegend, legendNames, shortenLabel } from "../../../src/report/frame-label.ts";
import { judged } from "../../support/charts.ts";
import { massif } from "../../support/profiles.ts";

test.each([
  ["shop::Server::rememberOrder", 27, "shop::Server::rememberOrder"],
  ["shop::Server::rememberOrder", 21, "Server::rememberOrder"],
  ["shop::Server::rememberOrder", 20, "rememberOrder"],
  ["shop::Server::rememberOrder", 10, "rem…rOrder"],
  ["broker::load::{closure#0}", 18, "load::{closure#0}"],
  ["broker::load::{closure#0}", 12, "load::{clos…"],
  ["a::Compare::operator()", 20, "Compare::operator()"],
])("%s in %d characters is %s", (name, width, short) => expect(shortenLabel(name, width)).toBe(short));

const frameOf = ([name, file = null, line = null, object = null]) => ({
  kind: "code",
  label: name,
  address: 0xabc,
  name,
  file,
  line,
  object,
});

test.each([
  [
    [
      ["main", "a.c", 1],
      ["main", "a.c", 2],
    ],
    ["main:1", "main:2"],
  ],
  [
    [
      ["init", "a.c", 1],
      ["init", "b.c", 1],
    ],
    ["init (a.c:1)", "init (b.c:1)"],
  ],
  [
    [
      ["init", null, null, "/lib/liba.so"],
      ["init", null, null, "/lib/libb.so"],
    ],
    ["init (liba.so)", "init (libb.so)"],
  ],
  [
    [["???", null, null, "/lib/libz.so.1"], ["???"]],
    ["0xABC (libz.so.1)", "0xABC (no library)"],
  ],
  [
    [["FirstLongClassName::insert"], ["OtherLongClassName::insert"]],
    ["FirstL…sName::insert", "OtherL…sName::insert"],
  ],
  [[["{closure#0}", "a.rs", 8]], ["{closure#0} (a.rs:8)"]],
  [
    [
      ["f", "a.c", 1],
      ["f", "a.c", 1],
    ],
    ["f:1 #1", "f:1 #2"],
  ],
])("a legend tells %j apart", (frames, labels) => {
  expect(fitLegend(legendNames(frames.map(frameOf)), 20)).toEqual(labels);
});

async function topOfTree(names, keepsNamesApart = false) {
  const stacks = Object.fromEntries(
    names.map((name, i) => [`0x${i + 1}000: ${name} (box.h:7) < caller${i} < main`, 100 - i]),
  );
  const [analysis] = await judged(massif([{ stacks }]));
  return StackNode.root(weighStacks(analysis, analysis.profile.snapshots[0]), "from-allocator", keepsNamesApart)
    .children;
}

test.each([
  [["Box<int>::put(int)", "Box<double>::put(double)"], "Box<…>::put(…)"],
  [["Box<int>::put(int)", "put"], "Box<…>::put(…)"],
  [["int make<int>()", "char make<char>()"], "make<…>()"],
  [["Cat::put(int)", "Dog::put(int)"], "<…>::put"],
  [["put", "Box::put(int)"], "Box::put(int)"],
])("%j on one line are shown as %s", async (names, shown) => {
  const [node, ...others] = await topOfTree(names);
  expect([functionName(node.frame, true), others]).toEqual([shown, []]);
  expect(lineKey(node.frame)).toBe(node.key);
  expect((await topOfTree(names, true)).map(({ frame }) => frame.name)).toEqual(names);
});

test.each([
  [["verified", "inferred"], "inferred"],
  [["inferred", "guessed", "verified"], "guessed"],
  [["verified", "verified"], "verified"],
])("frames that are %j merge into one that is %s", (trusts, merged) => {
  const frame = { label: "f (a.c:1)", kind: "code", address: 1, name: "f", file: "a.c", line: 1, object: null };
  expect(mergeFrames(trusts.map((trust) => ({ ...frame, trust }))).trust).toBe(merged);
});
