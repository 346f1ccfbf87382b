import { expect, test } from "vitest";
import { analyze } from "../../../src/analysis/analyze.ts";
import { weighStacks } from "../../../src/analysis/stacks.ts";
import { functionName } from "../../../src/profile/frames.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { compileSearch, hideLibraryFrames, revealMatches } from "../../../src/report/search.ts";
import { massif } from "../../support/profiles.ts";

const path = "std::vector<int>::resize(unsigned long) (stl_vector.h:9) < Table::operator[](int) (table.cpp:4) < main";
const analysis = analyze(await readProfile(massif([{ stacks: { [path]: 100 } }])));
const stacks = weighStacks(analysis, analysis.profile.snapshots[0]);
const namesOf = (frames) => frames.map((frame) => functionName(frame));

test.each([
  ["VECTOR", ["std::vector::resize"]],
  ["operator[]", ["Table::operator[]"]],
  ["table.cpp:4", ["Table::operator[]"]],
  ["^main$|resize", ["std::vector::resize", "main"]],
  ["resize|", []],
  ["(main", []],
])("%s finds %j", (text, names) => expect(namesOf(stacks[0].frames.filter(compileSearch(text, false)))).toEqual(names));

test("a hidden library frame comes back when it matches", () => {
  const hidden = hideLibraryFrames(stacks, analysis.table);
  expect(namesOf(hidden[0].frames)).toEqual(["Table::operator[]", "main"]);
  expect(revealMatches(hidden, stacks, compileSearch("vector", false))).toEqual(stacks);
});
