import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { BIN, massifView, reportOf, scratch } from "../support/cli.ts";
import { fixture, fixtureText, massif, realMsPrint, run } from "../support/profiles.ts";

const SENSORD = fixture("sensord.massif");
const DUMPS = [1, 2, 3, 4, 5, 6].map((n) => fixture(`vgdb/dump.${n}`));
const { write, path } = scratch();

describe("summary", () => {
  test("is the default: an ASCII chart that fits, the peak, and the sites", () => {
    const { stdout, stderr, status } = massifView([SENSORD], { env: { COLUMNS: "72" } });
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^[\n -~]+$/);
    expect(stdout.split("\n").filter((line) => line.length > 72)).toEqual([]);
    for (const part of [
      "Peak 1.92 MiB",
      "1 MiB +",
      "instructions executed",
      "record_event (sensord.c:26)",
      "Memory grows, +1.26 MiB (69% of the heap), in 4 places",
    ])
      expect(stdout).toContain(part);
  });

  test("--json has the documented fields, one object a line for several files", () => {
    const file = write(
      "low.massif",
      massif([
        { peak: true, stacks: { "f < main": 100 } },
        { heap: 900, extra: 50, stack: 50 },
      ]),
    );
    const reports = massifView([file, SENSORD, "--json"])
      .stdout.trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(reports).toHaveLength(2);
    expect(reports[0]).toMatchObject({
      schema: 1,
      command: "./app",
      timeUnit: "i",
      peak: { id: 1, totalBytes: 1000 },
      markedPeakId: 0,
      stacks: { quality: "good" },
      warnings: [],
    });
    expect(reports[0].snapshots[1]).toEqual({
      id: 1,
      time: 1000,
      heapBytes: 900,
      extraBytes: 50,
      stackBytes: 50,
      detailed: false,
    });
    expect(massifView([file]).stdout).toContain("90% too low");
  });

  test.each([
    ["pages", fixture("sensord-pages.massif"), "Mapped pages"],
    ["an xtree report", fixture("xtree-report.ms"), "6 measures of one moment, not a timeline"],
    ["no trees", write("bare.massif", massif([{ heap: 5 }, { heap: 9 }])), "No snapshot has a tree"],
    ["no allocations", write("none.massif", massif([{ heap: 0 }, { heap: 0 }])), "records no allocations"],
  ])("explains %s", (_, file, words) => expect(massifView([file]).stdout).toContain(words));

  test("reads standard input", () => {
    expect(massifView(["-"], { input: fixtureText("sensord.massif") }).stdout).toBe(massifView([SENSORD]).stdout);
  });

  test("colours only when asked to, and never with NO_COLOR", () => {
    const hasColour = (env) => massifView([SENSORD], { env }).stdout.includes("\x1b[");
    expect([{}, { FORCE_COLOR: "1" }, { FORCE_COLOR: "1", NO_COLOR: "1" }].map(hasColour)).toEqual([
      false,
      true,
      false,
    ]);
  });
});

test("growth shows the evidence, and --join makes one run of dumps", () => {
  const { stdout } = massifView(["growth", SENSORD]);
  expect(stdout).toContain("xmalloc (sensord.c:");
  expect(stdout).toMatch(/steady ratio/);
  const { sites } = reportOf(["growth", "--join", ...DUMPS]);
  expect(sites.filter(({ trend }) => trend === "growing").map((site) => site.function)).toEqual(["log_request"]);
});

test("tree folds chains, in both directions", () => {
  const file = write("tree.massif", massif([{ stacks: { "a < mid < main": 300, "b < mid < main": 100 } }]));
  const rows = (...flags) =>
    reportOf(["tree", file, ...flags]).rows.map(
      ({ depth, bytes, frames }) => `${depth} ${bytes} ${frames.map((frame) => frame.function)}`,
    );
  expect(rows()).toEqual(["0 300 a,mid,main", "0 100 b,mid,main"]);
  expect(rows("--from-main")).toEqual(["0 400 main,mid", "1 300 a", "1 100 b"]);
  expect(rows("--alloc-fn", "?")).toEqual(["0 400 mid,main"]);
  expect(massifView(["tree", file, "--from-main"]).stdout).toMatch(/400 B +100% +main \(app.c:\d+\) > mid/);
});

test("diff compares two snapshots", () => {
  const file = write(
    "diff.massif",
    massif([{ stacks: { "a < main": 300, "b < main": 100 } }, { stacks: { "a < main": 100, "b < main": 600 } }]),
  );
  expect(reportOf(["diff", file, "--snapshots", "0..1"]).sites).toMatchObject([
    { function: "b", deltaBytes: 500 },
    { function: "a", deltaBytes: -200 },
  ]);
  expect(massifView(["diff", file, "--snapshots", "first..last"]).stdout).toMatch(/\+500 B +100 B -> 600 B +b /);
});

describe("check", () => {
  const level = write("level.massif", run({ "base < main": () => 1e6 }));
  const higher = write("higher.massif", run({ "base < main": () => 1e6, "extra < main": () => 1e5 }));
  const cut = write("cut.massif", fixtureText("sensord.massif").slice(0, 6000));
  const short = write("short.massif", run({ "base < main": () => 1e6 }, 2));
  test.each([
    [[level, "--max-peak", "1MB", "--max-growth", "0"], 0, "PASS"],
    [[level, "--max-peak", "999999"], 1, "base (app.c:"],
    [[SENSORD, "--max-growth", "200k"], 1, "record_event (sensord.c:26)"],
    [[higher, "--baseline", level, "--tolerance", "10"], 0, "PASS"],
    [[higher, "--baseline", level, "--tolerance", "9.9%"], 1, "extra (app.c:"],
    [[cut, "--max-peak", "1GiB"], 3, "truncated"],
    [[level, "--baseline", cut], 3, "truncated"],
    [[short, "--max-growth", "1GiB"], 3, "too little data"],
  ])("case %# exits with its code and says why", (words, status, reason) => {
    expect(massifView(["check", ...words])).toMatchObject({ status, stdout: expect.stringContaining(reason) });
  });
});

test.each([[[]], [["--threshold=0.3%", "--x=50", "--y=9"]]])("print %j is ms_print", (flags) => {
  for (const name of ["sensord.massif", "sensord-stacks-ms.massif", "arm/app1-scan.massif"]) {
    expect(massifView(["print", ...flags, fixture(name)]).stdout).toBe(realMsPrint(...flags, fixture(name)));
  }
});

test("print keeps names with #", () =>
  expect(massifView(["print", fixture("cpp-shop.massif")]).stdout).toMatch(/\{lambda\(\)#1\}.*\(srv\.cpp:23\)/));

test("--sysroot finds the program and its library", () => {
  const { stacks } = reportOf([fixture("arm/arm-library-21-scan.massif"), "--sysroot", fixture("arm/programs")]);
  expect(stacks.binaries).toEqual(["arm-library-21", "libarm-library-21.so"]);
});

test.each([
  [[path("absent")], "no such file"],
  [[scratch().folder], "folder"],
  [[write("empty", "")], "the input is empty"],
  [["tree", SENSORD, "--snapshot", "1"], "snapshot 1 has no tree"],
  [["growth", fixture("xtree-report.ms")], "not a timeline"],
  [["check", SENSORD], "needs a limit"],
  [["check", SENSORD, "--max-peak", "lots"], "Expected a size"],
  [[fixture("arm/app1-scan.massif"), "--binary", fixture("arm/programs/app2")], "does not match"],
])("bad input %# exits 2 with one line", (words, cause) => {
  const { status, stdout, stderr } = massifView(words);
  expect([status, stdout, stderr.trimEnd().split("\n").length]).toEqual([2, "", 1]);
  expect(stderr).toContain(cause);
});

test("escape sequences in a profile never reach the terminal", () => {
  const file = write(
    "escape.massif",
    run({ "f\x1b]0;x\x07\u009b (a\x1b[2J.c:1) < main": (t) => 1e6 * t }, 10, {
      command: "./app \x1b[31m",
      options: "--x=\x1b[0m",
    }),
  );
  const commands = [
    ["summary"],
    ["summary", "--json"],
    ["growth"],
    ["tree"],
    ["print"],
    ["diff", "--snapshots", "1..5"],
    ["check", "--max-peak", "1"],
    ...["folded", "csv", "json", "massif", "svg"].map((format) => ["export", "--format", format]),
  ];
  for (const words of commands) {
    const { stdout, stderr } = massifView([...words, file]);
    expect(stdout + stderr, words.join(" ")).toMatch(/^[\P{Cc}\n]+$/u);
  }
});

test("a closed pipe is quiet", () => {
  const piped = spawnSync(
    "sh",
    ["-c", '"$0" "$1" print --threshold=0 "$2" | head -1', process.execPath, BIN, fixture("cpp-shop.massif")],
    { encoding: "utf8" },
  );
  expect([piped.stdout, piped.stderr]).toEqual([`${"-".repeat(80)}\n`, ""]);
});

test.each("summary print tree growth diff check html open export record".split(" "))(
  "%s --help has an example",
  (command) => {
    expect(massifView([command, "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Examples?:\n {2}massif-view /),
    });
  },
);

test("a pasted graph is checked by its own peak, and is asked for the rest of the text", () => {
  const graph = write("graph.txt", realMsPrint(SENSORD).split("Number of snapshots")[0]);
  expect(massifView(["check", graph, "--max-peak", "1MiB"]).status).toBe(1);
  expect(massifView(["check", graph, "--max-peak", "1GiB"]).stdout).toContain("the largest size shown, 1.92 MiB,");
  expect(massifView(["tree", graph]).stderr).toContain("ask for the whole report");
});
