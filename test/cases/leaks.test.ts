import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scoreRuns } from "../../bench/growth/runs.ts";
import { REPOSITORY } from "../support/profiles.ts";

const realistic = (set) => join(REPOSITORY, "bench/growth/realistic", set);
const shared = (set) => join(REPOSITORY, "../shared/cases", set);

// The known faults: a further site grows along with the leak, or a function in a header is taken for a helper.
test.for([
  ["first", realistic("first"), ["lua_rules: inexact"]],
  ["second", realistic("second"), ["icu_invoices: inexact", "rust_uploads: inexact"]],
  ["third", realistic("third"), []],
  [
    "fourth",
    realistic("fourth"),
    [
      "cereal_editor: not first, inexact",
      "robinmap_nat: not first, inexact",
      "rust_linkcheck: inexact",
      "rust_longpoll: inexact",
    ],
  ],
  ["leaks", shared("leaks"), ["glib_table_gslice: inexact"]],
  ["fixed-leaks", shared("fixed-leaks"), []],
])("the runs of %s get the right verdict and the right line", async ([, folder, known], { skip }) => {
  if (!existsSync(folder)) skip("the shared cases are not beside the checkout");
  const { counts, mistakes } = await scoreRuns(folder);
  expect(Math.min(counts.leaking, counts.healthy)).toBeGreaterThan(5);
  expect(mistakes).toEqual(known);
});
