import { expect, test } from "vitest";
import { nameByContext } from "../../../src/analysis/context-names.ts";
import { matchingFrames } from "../../../src/profile/filters.ts";
import { describeFrame, lineKey } from "../../../src/profile/frames.ts";
import { framesOf } from "../../../src/profile/model.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { massif } from "../../support/profiles.ts";

async function named(...labels) {
  const profile = nameByContext(await readProfile(massif([{ stacks: { [labels.join(" < ")]: 72_704 } }])));
  return { profile, frames: framesOf(profile, profile.snapshots[0].tree.nodes.at(-1)) };
}

const LIBSTDCXX = "0x48FA7B9: ??? (in /usr/lib/libstdc++.so.6)";
const CLOSURE = "0x111575: {closure#0} (broker.rs:8)";
const MAP_FOLD = "0x111575: {closure#0}<usize, broker::load::{closure_env#0}> (map.rs:84)";
const FOLD =
  "0x111575: fold<core::iter::map_fold::{closure_env#0}<usize, broker::load::{closure_env#0}>> (iterator.rs:9)";
const CALL = "0x10A713: operator() (srv.cpp:23)";
const INVOKE = "0x10A713: __invoke_impl<void, App::run(int)::<lambda()> > (invoke.h:61)";

test.each([
  [[LIBSTDCXX, "call_init (dl-init.c:74)"], "libstdc++ start-up pool (libstdc++.so.6)"],
  [[LIBSTDCXX, "0x4004A1D: ??? (in /lib/ld-2.31.so)"], "libstdc++ start-up pool (libstdc++.so.6)"],
  [["_GLOBAL__sub_I_eh_alloc.cc (in /app)"], "libstdc++ start-up pool [_GLOBAL__sub_I_eh_alloc.cc] (app)"],
  [[LIBSTDCXX, "main"], "0x48FA7B9 (libstdc++.so.6)"],
  [[CLOSURE, MAP_FOLD, FOLD], "broker::load::{closure#0} (broker.rs:8)"],
  [[MAP_FOLD, FOLD], "{closure#0} (map.rs:84)"],
  [[CLOSURE, "0x111575: broker::serve (broker.rs:12)"], "broker::serve::{closure#0} (broker.rs:8)"],
  [
    [CLOSURE, "0x111575: retry<broker::send::{closure_env#0}> (broker.rs:2)"],
    "broker::send::{closure#0} (broker.rs:8)",
  ],
  [[CALL, INVOKE], "App::run::{lambda}::operator() (srv.cpp:23)"],
  [[CALL, "0x10A713: sort_orders (orders.cpp:5)", INVOKE], "operator() (srv.cpp:23)"],
  [["0x484B116: ???", "main"], "0x484B116 (unloaded code)"],
  [["__solver_MOD_relax (heat.f90:12)"], "solver::relax (heat.f90:12)"],
  [["_QMsolverPrelax (heat.f90:12)"], "solver::relax (heat.f90:12)"],
  [["solver_mp_relax_ (heat.f90:12)"], "solver::relax (heat.f90:12)"],
  [["big_mp_add_ (big.c:12)"], "big_mp_add_ (big.c:12)"],
])("%j starts with %s", async (labels, shown) => {
  expect(describeFrame((await named(...labels)).frames[0])).toBe(shown);
});

test("the words that follow a stack's end are not unloaded code", async () => {
  const { frames } = await named("f", "0x2: ???", "0x484B116: ???", "g");
  expect(frames.filter(({ isUnloaded }) => isUnloaded)).toEqual([]);
});

test.each([
  [
    ["__solver_MOD_relax (heat.f90:12)"],
    "__solver_MOD_relax heat.f90:12",
    ["__solver_MOD_relax", "solver::relax", "relax"],
  ],
  [[CLOSURE, MAP_FOLD], "{closure#0} broker.rs:8", ["{closure#0}", "broker::load::{closure#0}"]],
  [[LIBSTDCXX, "call_init (dl-init.c:74)"], "0x48FA7B9 libstdc++.so.6", ["0x48FA7B9", "libstdc++ start-up pool"]],
  [["0x484B116: ???", "main"], "0x484B116", ["0x484B116", "???"]],
])("%j keeps its key in links, and filters match it by either name", async (labels, key, patterns) => {
  const { profile, frames } = await named(...labels);
  expect(lineKey(frames[0])).toBe(key);
  for (const pattern of patterns) expect(matchingFrames(profile, [pattern])).toContain(frames[0]);
});

test("a path keeps only as much as tells it from its namesakes", async () => {
  const { frames } = await named(
    "f (/app/src/net/util.c:1)",
    "g (/app/src/db/util.c:2)",
    "h (/app/lib/db/util.c:3)",
    "main (/app/main.c:4)",
  );
  expect(frames.map((frame) => describeFrame(frame))).toEqual([
    "f (net/util.c:1)",
    "g (src/db/util.c:2)",
    "h (lib/db/util.c:3)",
    "main (main.c:4)",
  ]);
  expect([describeFrame(frames[3], true), lineKey(frames[3])]).toEqual(["main (/app/main.c:4)", "main /app/main.c:4"]);
});

test.each([
  [20_224, "libstdc++ start-up pool"],
  [20_000, undefined],
])("%d bytes in libstdc++ with no caller are called %s", async (bytes, alias) => {
  const text = massif([{ stacks: { "0x48FDEA7: ??? (in /usr/lib/libstdc++.so.6)": bytes } }]);
  const { frames } = nameByContext(await readProfile(text, { name: "app.massif" }));
  expect(frames.find(({ name }) => name === "???").alias).toBe(alias);
});
