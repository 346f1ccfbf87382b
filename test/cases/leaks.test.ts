import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scoreRuns } from "../../bench/growth/runs.ts";
import { REPOSITORY } from "../support/profiles.ts";

const realistic = (set) => join(REPOSITORY, "bench/growth/realistic", set);
const shared = (set) => join(REPOSITORY, "../shared/cases", set);

// Each inexact run lists a further site whose memory does grow, though the fix lies elsewhere.
test.for([
  ["first", realistic("first"), ["lua_rules: inexact"]],
  ["second", realistic("second"), ["icu_invoices: inexact", "rust_uploads: inexact"]],
  ["third", realistic("third"), []],
  ["leaks", shared("leaks"), ["glib_table_gslice: inexact"]],
  ["fixed-leaks", shared("fixed-leaks"), []],
])("the runs of %s get the right verdict and the right line", async ([, folder, known], { skip }) => {
  if (!existsSync(folder)) skip("the shared cases are not beside the checkout");
  const { counts, mistakes } = await scoreRuns(folder);
  expect(Math.min(counts.leaking, counts.healthy)).toBeGreaterThan(5);
  expect(mistakes).toEqual(known);
});
