import { expect, test } from "vitest";
import { analyze } from "../../../src/analysis/analyze.ts";
import { StackNode, weighStacks } from "../../../src/analysis/stacks.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import {
  clampSpan,
  FlameBox,
  findBox,
  keysTo,
  revealSpan,
  visibleRows,
  WHOLE,
  zoomSpan,
} from "../../../src/report/flame.ts";
import { massif } from "../../support/profiles.ts";

async function graphOf(stacks, staysVisible = () => false) {
  const analysis = analyze(await readProfile(massif([{ stacks }])));
  return FlameBox.root(StackNode.root(weighStacks(analysis, analysis.profile.snapshots[0]), "from-main"), staysVisible);
}

const nameOf = ({ nodes }) => nodes.map(({ frame }) => frame?.name ?? "all").join("+");
const namesOf = (root, span = WHOLE) => visibleRows(root, span, 0.02, 100).map((row) => row.map(nameOf).join(" "));
const root = await graphOf({ "a < main": 64, "c < b < main": 48, "b < main": 15, "tiny < main": 1 });
const LOOP = {
  "a < e < d < c < b < loop < main": 60,
  "z < e < d < c < b < loop < main": 39,
  "log < c < b < loop < main": 3,
};

test("boxes lie under their callers, largest first, without slivers", () => {
  const boxes = visibleRows(root, WHOLE, 0.02, 100).flat();
  expect(boxes.map((box) => [nameOf(box), box.row, box.start * 128, box.width * 128])).toEqual([
    ["all", 0, 0, 128],
    ["main", 1, 0, 128],
    ["a", 2, 0, 64],
    ["b", 2, 64, 63],
    ["c", 3, 64, 48],
  ]);
});

test("only what reaches into the span is laid out", () =>
  expect(namesOf(root, { start: 0, width: 0.5 })).toEqual(["all", "main", "a"]));

test("a run in which memory hardly divides folds, and keeps what branches off it", async () =>
  expect(namesOf(await graphOf(LOOP))).toEqual(["all", "main", "loop+b+c+d", "e log", "a z"]));

test("a frame that must stay visible is not folded", async () =>
  expect(namesOf(await graphOf(LOOP, ({ frame }) => frame.name === "c"))).toContain("c"));

test("a zoom goes through folds, and as far as its path exists", async () => {
  const graph = await graphOf(LOOP);
  const [leaf] = visibleRows(graph, WHOLE, 0, 100).at(-1);
  expect(findBox(graph, keysTo(leaf.node))).toBe(leaf);
  expect(nameOf(findBox(graph, [keysTo(leaf.node)[0], "gone"]))).toBe("main");
});

test("zooming keeps its anchor still, and no span leaves the graph", () => {
  expect(zoomSpan(WHOLE, 4, 0.5)).toEqual({ start: 0.375, width: 0.25 });
  expect(zoomSpan({ start: 0.5, width: 0.5 }, 0.1, 0)).toEqual(WHOLE);
  expect(clampSpan({ start: 0.9, width: 0.5 })).toEqual({ start: 0.5, width: 0.5 });
});

test("revealing a box pans only if it is out of sight", () => {
  const span = { start: 0, width: 0.25 };
  expect(revealSpan(span, { start: 0.1, width: 0.1 }, 0.01)).toBe(span);
  expect(revealSpan(span, { start: 0.5, width: 0.25 }, 0.01)).toEqual({ start: 0.5, width: 0.25 });
});
