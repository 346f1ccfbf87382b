import { expect, test } from "vitest";
import { findGrowth, readProfile } from "../../../src/index.ts";
import { run } from "../../support/profiles.ts";

const M = 1_000_000;
const leak = (t) => M * t;
const level = () => M / 2;
const judge = async (sizes) => findGrowth(await readProfile(run({ "load_config < main": level, ...sizes })));
const growing = ({ sites }) => sites.filter(({ trend }) => trend === "growing").map((site) => site.function);
const times = (count, label) => Array.from({ length: count }, (_, i) => label(i)).join(" < ");

test.each([
  [
    "a header that calls into an installed library",
    "Ui::Object::connectImpl(void*) (in /usr/lib/libui.so.6) < 0x7100: connect<Timer> (object.h:290) < 0x7100: arm_timer (poll.cpp:9)",
    "arm_timer",
  ],
  [
    "a header-only library that is not inlined",
    "tiny::detail::Node::attach(int) (node.hpp:40) < tiny::Doc<char>::parse(char const*) (doc.hpp:12) < read_order(int) (orders.cpp:7)",
    "read_order",
  ],
  ["a C library in one header", "ds_arrgrowf (ds.h:785) < register_hit", "register_hit"],
  [
    "the C library, when it has lines",
    "0x4900100: prefix_array (glob.c:1256) < 0x4900900: glob (glob.c:1151) < list_spool",
    "list_spool",
  ],
  [
    "a Rust container",
    "slab::Slab<T>::insert_at (lib.rs:945) < app::Outbox::send (outbox.rs:19) < app::main (main.rs:3)",
    "app::Outbox::send",
  ],
  [
    "another crate",
    "quick_xml::Reader::read_until_close (mod.rs:246) < app::Feed::next_call (main.rs:31) < app::main (main.rs:45)",
    "app::Feed::next_call",
  ],
  [
    "no crate of the same workspace",
    "app_store::Ledger::settle (ledger.rs:9) < app::Feed::next_call (main.rs:31) < app::main (main.rs:45)",
    "app_store::Ledger::settle",
  ],
  [
    "many frames of a library",
    `${times(20, (i) => `asn1_step${i} (in /usr/lib/libcrypto.so.3)`)} < check_peer`,
    "check_peer",
  ],
  ["a generic constructor", "string_new < found_word", "found_word"],
  ["a constructor that lost its type", "new (widgets.rs:16) < payment_dialog (widgets.rs:48)", "payment_dialog"],
])("the blame passes %s", async (_, path, site) => {
  expect(growing(await judge({ [`${path} < main`]: leak }))).toEqual([site]);
});

test("a function of the program may be named like one of the C library", async () => {
  expect(growing(await judge({ "remember_match < glob < main": leak }))).toEqual(["remember_match"]);
});

test("a caller that allocates on the line of its call does not take the blame", async () => {
  const report = await judge({
    "remember < 0x5010: serve (app.c:90) < main": leak,
    "0x5020: serve (app.c:90) < main": level,
  });
  expect([report.verdict, growing(report)]).toEqual(["growing", ["remember"]]);
});

test("a job that main runs at start-up and again in its loop keeps the blame", async () => {
  const stacks = { "connect_link < 0x6010: main (app.c:47)": level, "connect_link < 0x6020: main (app.c:52)": leak };
  expect(growing(await judge(stacks))).toEqual(["connect_link"]);
});

test("an async function is not blamed on the executor that polls it", async () => {
  const report = await judge({ "app::upload::{{closure}} (app.rs:52) < app::wake (app.rs:23) < main": leak });
  expect(report.sites[0]).toMatchObject({ trend: "growing", line: 52 });
});

test("the lines of one function are one finding, with the callers that all of them share", async () => {
  const { findings } = await judge({
    "open_session (app.c:10) < accept_client < serve < main": leak,
    "open_session (app.c:11) < resume_client < serve < main": (t) => leak(t) / 2,
  });
  expect(findings).toMatchObject([{ function: "open_session", line: 10, gainBytes: 1.5 * M, heapShare: 0.75 }]);
  expect(findings[0].sites.map(({ line }) => line)).toEqual([10, 11]);
  expect(findings[0].path.map((frame) => frame.function)).toEqual(["open_session", "serve", "main"]);
});

test.each([
  ["that begin together", leak, ["trim_prefix"]],
  ["that begin apart", (t) => M * Math.max(0, t - 0.5), ["starts_with", "error_text"]],
  ["that serves other memory too", leak, ["starts_with", "error_text"], { "fill_cache < trim_prefix < main": level }],
])("functions under one caller, %s", async (_, second, places, others = {}) => {
  const { findings } = await judge({
    "starts_with < trim_prefix < main": (t) => 2 * leak(t),
    "error_text < trim_prefix < main": second,
    ...others,
  });
  expect(findings.map((finding) => finding.function)).toEqual(places);
});

test("closures of different functions are different findings", async () => {
  const thread = "main::{lambda#1}::operator()() const (srv.cpp:23)";
  const { findings } = await judge({
    [`remember(int) (srv.cpp:16) < ${thread}`]: leak,
    [`subscribe(int)::{lambda#1}::operator()() const (srv.cpp:18) < ${thread}`]: leak,
  });
  expect(findings).toHaveLength(2);
});

test("a gain of a hundredth of the heap is minor", async () => {
  const { findings, sentence } = await judge({ "tiles < main": () => 99 * M, "note_miss < main": leak });
  expect([findings[0].minor, sentence]).toEqual([true, expect.stringContaining("slightly")]);
});

test.each([
  ["interpreter", "PyList_New (in /usr/bin/python3.11) < _PyEval_EvalFrameDefault (in /usr/bin/python3.11)", leak],
  ["no-lines", "dispatch_job (in /opt/app/broker)", leak],
  ["inlined-header", "Pipeline::retry(int) (stl_deque.h:583)", leak],
  ["pool", "add_blocks < store_answer", (_, i) => 2400 * 8 * (i + 1)],
  ["pool", "g_slice_alloc (in /usr/lib/libglib-2.0.so.0) < open_session", (_, i) => 4096 * 8 * (i + 1)],
])("the notice %s says why the profile may not hold the line", async (code, path, sizeAt) => {
  expect((await judge({ [`${path} < main`]: sizeAt })).notices.map((notice) => notice.code)).toContain(code);
});

test("a stack that Massif cut inside a library is not blamed on the library", async () => {
  const report = await judge({ [times(30, (i) => `walk${i} (in /usr/lib/libdeep.so.1)`)]: leak });
  expect([report.verdict, growing(report)]).toEqual(["growing", []]);
  expect(report.notices).toMatchObject([{ code: "deep-growth", command: expect.stringContaining("--depth=200") }]);
});
