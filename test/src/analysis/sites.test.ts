import { expect, test } from "vitest";
import { analyze } from "../../../src/analysis/analyze.ts";
import { functionsIn, neighboursOf } from "../../../src/analysis/neighbours.ts";
import { weighStacks } from "../../../src/analysis/stacks.ts";
import { readProfile } from "../../../src/read/read-profile.ts";
import { massif, readFixture, sitesOf } from "../../support/profiles.ts";

test("sensord's sites are behind its allocation wrappers", async () => {
  expect(Object.keys(sitesOf(await readFixture("sensord.massif")))).toEqual([
    "record_event",
    "queue_retry",
    "open_session",
    "append_history",
    "load_config",
    "cache_reading",
    "batch_sample",
  ]);
});

test.each([
  [
    "the C++ library",
    "std::allocator<int>::allocate(unsigned long) (new_allocator.h:1) < push_back (stl_vector.h:2) < mine < main",
    "mine",
  ],
  [
    "the Rust library",
    "alloc::raw_vec::finish_grow (raw_vec.rs:1) < push<u8, alloc::alloc::Global> (mod.rs:2) < mine < main",
    "mine",
  ],
  [
    "inlined Rust library code",
    "{closure#0} (library/alloc/src/fmt.rs:659) < format (fmt.rs:659) < mine < main",
    "mine",
  ],
  ["the C library", "strdup (in /usr/lib/libc.so.6) < mine < main", "mine"],
  ["an installed library", "xmlNewNode (in /usr/lib/libxml2.so.2) < mine < main", "mine"],
  ["unwinder debris", "_dl_new_object (dl-object.c:1) < 0x1: ??? < 0x1FFF0008F2: ???", "_dl_new_object"],
])("a site lies beyond %s", async (_, path, site) => {
  expect(sitesOf(await readProfile(massif([{ stacks: { [path]: 100 } }])))).toEqual({ [site]: 100 });
});

test("callers and callees count recursion once", async () => {
  const analysis = analyze(
    await readProfile(massif([{ stacks: { "leaf < walk < walk < walk < main": 100, "walk < start < main": 10 } }])),
  );
  const stacks = weighStacks(analysis, analysis.profile.snapshots[0]);
  const sizes = (passages) => Object.fromEntries(passages.map(({ name, bytes }) => [name, bytes]));
  const { callers, callees, own } = neighboursOf(stacks, "walk");
  expect(sizes(functionsIn(stacks))).toEqual({ main: 110, walk: 110, leaf: 100, start: 10 });
  expect([sizes(callers), sizes(callees), own.bytes]).toEqual([
    { main: 100, walk: 100, start: 10 },
    { leaf: 100, walk: 100 },
    10,
  ]);
});
