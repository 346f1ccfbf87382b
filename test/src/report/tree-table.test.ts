import { expect, test } from "vitest";
import { analyze } from "../../../src/analysis/analyze.ts";
import { StackNode, weighStacks } from "../../../src/analysis/stacks.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { compileSearch } from "../../../src/report/search.ts";
import { selfBytes, treeTableRows } from "../../../src/report/tree-table.ts";
import { massif } from "../../support/profiles.ts";

const stacks = { "leaf < big < main": 900, "big < main": 80, "deep < mid < small < main": 20 };
const analysis = analyze(await readProfile(massif([{ stacks }])));
const root = StackNode.root(weighStacks(analysis, analysis.profile.snapshots[0]), "from-main");
const rowsOf = (options = {}) =>
  treeTableRows(root, { isFromMain: true, order: "total", openings: new Map(), ...options });
const outline = (rows) =>
  rows.map(({ node }) => `${" ".repeat(node.depth - 1)}${node.frame.name} ${selfBytes(node, true)}/${node.bytes}`);
const SMALL_OPEN = [" small 0/20", "  mid 0/20", "   deep 20/20"];

test("large branches start open as far as their sites", () =>
  expect(outline(rowsOf())).toEqual(["main 0/1000", " big 80/980", "  leaf 900/900", " small 0/20"]));

test("opening a row opens the unbranched run under it", () =>
  expect(outline(rowsOf({ openings: new Map([[rowsOf().at(-1).id, "open"]]) })).slice(3)).toEqual(SMALL_OPEN));

test("a search opens the way to its matches", () =>
  expect(outline(rowsOf({ matches: compileSearch("deep", false) })).slice(3)).toEqual(SMALL_OPEN));
