import { expect, test } from "vitest";
import { findGrowth, readProfile } from "../../../src/index.ts";
import { fixture, massif, readFixture, realMsPrint, run } from "../../support/profiles.ts";

const M = 1_000_000;
const growing = (report) => report.sites.filter(({ trend }) => trend === "growing").map((site) => site.function);
const judge = async (sizes, count = 30) =>
  findGrowth(await readProfile(run({ "base < main": () => M, ...sizes }, count)));

test.each([
  ["a steady leak", "growing", (t) => M * t],
  ["a late leak", "growing", (t) => M * Math.max(0, t - 0.6)],
  ["a bursty leak", "growing", (t) => (M / 5) * Math.floor(t * 5.5)],
  ["a slowing leak", "growing", (t) => M * Math.sqrt(t)],
  ["a doubling buffer", "growing", (t) => 2 ** Math.ceil(Math.log2(t * 800_000))],
  ["a doubling buffer with slack", "growing", (t) => 1 + 30 * 2 ** Math.ceil(Math.log2(t * 30_000))],
  ["a buffer that grows by a half", "growing", (t) => 1.5 ** Math.ceil(Math.log(t * M) / Math.log(1.5))],
  ["a buffer that grows by an eighth", "growing", (t) => 1.125 ** Math.ceil(Math.log(t * M) / Math.log(1.125))],
  ["a buffer caught moving", "growing", (t, i) => 2 ** Math.ceil(Math.log2(t * 800_000)) * (i === 19 ? 1.5 : 1)],
  ["a leak that slows like a logarithm", "growing", (t) => M * Math.log(1 + t * 20)],
  ["a leak under churn", "growing", (t, i) => M * t + (i % 3) * 90_000],
  ["a leak under churn and a spike", "growing", (t, i) => M * t + (i % 3) * 90_000 + (i === 11 ? 2 * M : 0)],
  ["a leak freed at shutdown", "growing", (t) => (t < 0.95 ? M * t : 0)],
  ["a cache that fills", "plateau", (t) => M * Math.min(1, t / 0.4)],
  ["a cache that fills at random", "plateau", (t, i) => M * (1 - Math.exp(-t * 4)) - (i % 5 === 3 ? 30_000 : 0)],
  ["a cache that fills and drifts", "plateau", (t) => M * Math.min(1, t / 0.3) + 30_000 * Math.sin(t * 9)],
  ["a buffer whose next step is overdue", "plateau", (t) => 2 ** Math.ceil(Math.log2(Math.min(t, 0.25) * M))],
  ["a pool that takes a second block", "step", (t) => (t > 0.8 ? 32_768 : 16_384)],
  ["one rehash", "step", (t) => (t > 0.7 ? 0.5 * M : 0.23 * M)],
  ["a one-time load", "step", (t) => (t > 0.5 ? M : 0)],
  ["a sawtooth", "sawtooth", (_, i) => 1000 + (i % 6) * 200_000],
  ["a spike", "transient", (_, i) => (i === 14 ? M : 0)],
  ["a phase that is released", "transient", (t) => (t < 0.6 ? M * t : 0)],
  ["bounded noise", "flat", (_, i) => M + ((i * 7919) % 13) * 9000],
  ["a draining queue", "shrinking", (t) => M * Math.max(0.1, 1 - t * 2)],
])("%s is %s", async (_, trend, sizeAt) => {
  const report = await judge({ "subject < main": sizeAt });
  expect(report.sites.find((site) => site.function === "subject").trend).toBe(trend);
  expect(report.verdict).toBe(trend === "growing" ? "growing" : "stable");
});

test("a row has the gain, the rate, the share and the path that carries it", async () => {
  const { sites } = await judge({ "big < a < main": (t) => 3 * M * t, "small < b < main": (t) => M * t });
  expect(sites[0]).toMatchObject({
    function: "big",
    file: "app.c",
    startBytes: 0,
    gainBytes: 3 * M,
    rate: 100,
    share: 0.75,
    stack: ["big", "a", "main"],
  });
});

test("a function that grows for one caller only hands the blame to that caller", async () => {
  expect(growing(await judge({ "append < leaky < main": (t) => M * t, "append < tidy < main": () => M }))).toEqual([
    "leaky",
  ]);
});

test("a wrapper is seen through even when the callers that differ stand behind another wrapper", async () => {
  const stacks = {
    "w1 < first < main": (t) => M * t,
    "w1 < w2 < second < main": (t) => M * t,
    "w1 < w2 < tidy < main": () => M / 4,
  };
  expect(growing(await judge(stacks)).sort()).toEqual(["first", "second"]);
});

test("loads by different callers of one wrapper are no leak", async () => {
  const loads = [1, 2, 3, 4, 5, 6].map((n) => [`w1 < load${n} < main`, (t) => (t > n / 7 ? M : 0)]);
  expect(growing(await judge(Object.fromEntries(loads)))).toEqual([]);
});

test("one doubling counts only at a power of two", async () => {
  const steps = (size) => (t) => (t < 0.4 ? 0 : t < 0.8 ? size : size * 2);
  expect(growing(await judge({ "buffer < main": steps(65_536), "loads < main": steps(70_000) }))).toEqual(["buffer"]);
});

test("a named site does not hand the blame to an address", async () => {
  const between = "0x500001: ??? (in /opt/libui.so)";
  expect(
    growing(
      await judge({
        [`append < ${between} < leaky < main`]: (t) => M * t,
        [`append < ${between} < tidy < main`]: () => M,
      }),
    ),
  ).toEqual(["append"]);
});

test("growth below the threshold is reported as such, with the flags that expose it", async () => {
  const report = await judge({ "in 90 places, all below massif's threshold (1.00%)": (t) => M * t });
  expect([report.verdict, growing(report)]).toEqual(["growing", []]);
  expect(report.notices[0]).toMatchObject({
    code: "hidden-growth",
    command: expect.stringContaining("--threshold=0 "),
  });
});

test("too few trees are inconclusive", async () => {
  const report = await judge({ "leak < main": (t) => M * t }, 3);
  expect(report.verdict).toBe("inconclusive");
  expect(report.notices[0].command).toContain("--detailed-freq=1");
});

test("a rise in the last moments is neither a plateau nor a clean bill", async () => {
  const report = await judge({ "late < main": (t) => 40 * M * Math.max(0, t - 0.95) }, 100);
  expect(report.sites.find((site) => site.function === "late").trend).toBe("unknown");
  expect(report.verdict).toBe("inconclusive");
});

test("sites seen at one moment only do not make a rising run stable", async () => {
  expect(findGrowth(await readFixture("sensord-pages.massif")).verdict).toBe("inconclusive");
});

test("growth after the last tree is not waved through", async () => {
  const trees = Array.from({ length: 10 }, () => ({ stacks: { "base < main": M } }));
  const totals = Array.from({ length: 10 }, (_, i) => ({ heap: M + (i + 1) * 100_000 }));
  expect(findGrowth(await readProfile(massif([...trees, ...totals]))).verdict).toBe("inconclusive");
});

test("the time before the first allocation does not make a leak look brief", async () => {
  const trees = Array.from({ length: 50 }, (_, i) => ({
    time: 1e6 + i * 100,
    stacks: { "leak < main": (i + 1) * 1000 },
  }));
  expect(growing(findGrowth(await readProfile(massif([{ heap: 0 }, ...trees]))))).toEqual(["leak"]);
});

test("a range is judged on its own", async () => {
  const profile = await readProfile(run({ "cache < main": (t) => M * Math.min(1, t / 0.5) }));
  expect([findGrowth(profile).verdict, findGrowth(profile, { to: 14_000 }).verdict]).toEqual(["stable", "growing"]);
});

test.each([
  ["sensord.massif", ["append_history", "open_session", "queue_retry", "record_event"]],
  ["sensord-stacks-ms.massif", ["append_history", "open_session", "queue_retry", "record_event"]],
  ["cpp-shop.massif", ["shop::Server::rememberOrder", "shop::Server::subscribe"]],
])("%s", async (name, expected) => expect(growing(findGrowth(await readFixture(name))).sort()).toEqual(expected));

test("a paste without its middle blames nobody", async () => {
  const whole = run({ "cache < main": (t) => M * Math.min(1, t / 0.3) }, 60);
  const cut = whole.replace(/#-+\nsnapshot=8\n.*(?=#-{11}\nsnapshot=56\n)/s, "[...]\n");
  expect(findGrowth(await readProfile(cut))).toMatchObject({ verdict: "inconclusive", findings: [] });
});

test("ms_print's text names the same sites as the file, although it cuts a lambda's label", async () => {
  const report = findGrowth(await readProfile(realMsPrint(fixture("cpp-shop.massif"))));
  expect(growing(report)).toEqual(["shop::Server::rememberOrder", "shop::Server::subscribe"]);
});
