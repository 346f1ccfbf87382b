import { expect, test } from "vitest";
import { analyze } from "../../../src/analysis/analyze.ts";
import { StackNode, weighStacks } from "../../../src/analysis/stacks.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { descend, layoutFlame } from "../../../src/report/flame.ts";
import { massif } from "../../support/profiles.ts";

const analysis = analyze(
  await readProfile(massif([{ stacks: { "a < main": 64, "c < b < main": 48, "b < main": 15, "tiny < main": 1 } }])),
);
const root = StackNode.root(weighStacks(analysis, analysis.profile.snapshots[0]), "from-main");
const boxesOf = ({ boxes }) =>
  boxes.map(({ node, row, start, width }) => [node.frame?.name, row, start * 128, width * 128]);

test("boxes lie under their callers, largest first, without slivers", () => {
  expect(boxesOf(layoutFlame(root, 0.02, 100))).toEqual([
    [undefined, 0, 0, 128],
    ["main", 1, 0, 128],
    ["a", 2, 0, 64],
    ["b", 2, 64, 63],
    ["c", 3, 64, 48],
  ]);
});

test("rows past the budget are left out, and that is said", () =>
  expect(layoutFlame(root, 0, 2)).toMatchObject({ rows: 2, isCut: true }));

test("a zoom goes as far as its path exists", () =>
  expect(descend(root, [root.children[0].key, "gone"]).frame.name).toBe("main"));
