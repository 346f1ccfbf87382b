import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { readElf } from "../../src/binary/elf.ts";
import { massifView, reportOf, scratch } from "../support/cli.ts";
import { fixture } from "../support/profiles.ts";

const { folder, path, write } = scratch();
const meter = (name) => fixture(`stripped/${name}`);
const SCAN = meter("meter-scan.massif");
const BUILDS = ["--binary", meter("meter"), "--binary", meter("libqueue.so")];
const GROWING = ["on_login meter.c:27", "remember_alarm meter.c:16"];

const growing = (words, options) =>
  reportOf(["growth", ...words], options)
    .sites.filter(({ trend }) => trend === "growing")
    .map((site) => `${site.function} ${site.file}:${site.line}`);

function place(from, to) {
  mkdirSync(dirname(path(to)), { recursive: true });
  copyFileSync(meter(from), path(to));
}

function script(name, body) {
  chmodSync(write(name, `#!/bin/sh\n${body}\n`), 0o755);
  return path(name);
}

test.each([
  ["the unstripped recording", [meter("meter-exact.massif")]],
  ["stripped files with debug links", [SCAN, ...BUILDS]],
  ["debug files", [SCAN, "--binary", meter("meter.debug"), "--binary", meter("libqueue.so.debug")]],
  ["binutils", [SCAN, ...BUILDS, "--addr2line", "addr2line"]],
])("a program and its library are named from %s", (_, words) => expect(growing(words)).toEqual(GROWING));

test("a sysroot's debug files are found by build id", () => {
  for (const name of ["meter", "libqueue.so"]) {
    const { buildId } = readElf(readFileSync(meter(name)), name);
    place(name, `root/opt/${name}`);
    place(`${name}.debug`, `root/usr/lib/debug/.build-id/${buildId.slice(0, 2)}/${buildId.slice(2)}.debug`);
  }
  expect(growing([SCAN, "--sysroot", path("root")])).toEqual(GROWING);
});

test("a linked debug file of another build is not used", () => {
  place("meter", "mixed/meter");
  place("libqueue.so.debug", "mixed/meter.debug");
  expect(massifView([SCAN, "--binary", path("mixed/meter")]).stdout).toMatch(/no debug file\s+were\s+found/);
});

test.each(["json", "massif"])("a %s export carries the names", (format) => {
  expect(massifView(["export", "--format", format, SCAN, ...BUILDS, "-o", path(format)]).status).toBe(0);
  expect(growing([path(format)])).toEqual(GROWING);
});

test("so does an HTML report", () => {
  massifView(["html", SCAN, ...BUILDS, "-o", path("report.html")]);
  const [, data] = /"data":"([^"]{100,})"/.exec(readFileSync(path("report.html"), "utf8"));
  expect(growing([write("embedded.json.gz", Buffer.from(data, "base64"))])).toEqual(GROWING);
});

test("the tool is run once for each file, and the file's name reaches no shell", () => {
  const tool = script("counting", `echo run >> '${path("runs")}'; exec addr2line "$@"`);
  place("meter", "odd/$(false) -x/meter");
  place("meter.debug", "odd/$(false) -x/meter.debug");
  const words = [
    SCAN,
    "--binary",
    path("odd/$(false) -x/meter"),
    "--binary",
    meter("libqueue.so"),
    "--addr2line",
    tool,
  ];
  expect(growing(words)).toEqual(GROWING);
  expect(readFileSync(path("runs"), "utf8")).toBe("run\nrun\n");
});

test("without a tool, functions are named and the notice says what to install", () => {
  const { stdout, status } = massifView([SCAN, ...BUILDS], { env: { PATH: folder } });
  expect(status).toBe(0);
  expect(stdout).toMatch(/on_login \(meter\).*install\s+llvm-symbolizer/s);
});

test.each([
  ["is missing", () => path("absent"), "cannot run this tool"],
  ["fails", () => script("failing", "echo out of order >&2; exit 1"), "out of order"],
  ["says something else", () => script("other", "echo hello"), "not that of addr2line"],
])("a tool that %s gets a one-line error", (_, tool, cause) => {
  const { status, stderr } = massifView([SCAN, ...BUILDS, "--addr2line", tool()]);
  expect([status, stderr.trimEnd().split("\n").length]).toEqual([2, 1]);
  expect(stderr).toContain(cause);
});

test("a debug file alone names calls through a register, which GCC need not list in it", () => {
  const calls = Array.from({ length: 8 }, (_, i) => `kept = malloc(${1000 + i});`).join("\n");
  const source = `#include <stdlib.h>
void *volatile kept;
void (*volatile handler)(void);
__attribute__((noipa)) void store(void) { ${calls} }
__attribute__((noipa)) void serve(void) { store();
  handler();
  handler();
  store(); kept = 0; }
int main(void) { handler = store; serve(); return 0; }`;
  write("loop.c", source);
  const run = (command, ...words) => execFileSync(command, words, { cwd: folder, stdio: "pipe" });
  run("gcc", "-g", "-Os", "-fno-reorder-functions", "loop.c", "-o", "loop");
  run("objcopy", "--only-keep-debug", "loop", "loop.debug");
  run("strip", "loop");
  run("valgrind", "--tool=massif", "--detailed-freq=1", "--massif-out-file=loop.massif", "./loop");
  rmSync(path("loop"));
  const { stdout } = massifView(["tree", "loop.massif", "--binary", "loop.debug"], { cwd: folder });
  for (const line of [13, 14]) expect(stdout).toContain(`serve (loop.c:${line})`);
});

describe("C++ at -O2 on this machine", () => {
  const SOURCE = `#include <functional>
#include <map>
#include <string>
#include <vector>
namespace shop {
struct Sink { virtual void take(int) = 0; };
struct Ledger : Sink {
  std::map<int, std::string> rows;
  void take(int n) override { rows[n] = std::string(SIZE, 'x'); }
};
template <class T> void keep(std::vector<T> &list, T item) { list.push_back(item); }
}
int main() {
  auto *list = new std::vector<std::string>;
  shop::Sink *volatile sink = new shop::Ledger;
  std::vector<std::function<void(int)>> steps{[&](int n) { sink->take(n); },
    [&](int) { shop::keep(*list, std::string(80, 'y')); },
    [&](int n) { list->reserve(n); sink->take(-n); list->emplace_back(); }};
  for (int n = 0; n < 500; n++) for (auto &step : steps) step(n);
}`;
  const run = (command, ...words) => execFileSync(command, words, { cwd: folder, stdio: "pipe" });
  const record = (output) => run("valgrind", "--tool=massif", "--time-unit=B", `--massif-out-file=${output}`, "./shop");
  const stacks = (...words) =>
    reportOf(["tree", "--threshold", "0", "--full-names", ...words], { cwd: folder }).rows.map(({ bytes, frames }) => [
      bytes,
      frames.map(({ file, line }) => `${file}:${line}`),
    ]);

  beforeAll(() => {
    write("shop.cpp", SOURCE);
    run("g++", "-g", "-O2", "-DSIZE=100", "shop.cpp", "-o", "shop");
    run("g++", "-g", "-O2", "-DSIZE=std::to_string(n).size()", "shop.cpp", "-o", "shop.later");
    record("unstripped.massif");
    copyFileSync(path("shop"), path("shop.unstripped"));
    run("strip", "shop");
    record("stripped.massif");
  });

  test.each([[[]], [["--addr2line", "addr2line"]]])("has the lines of the unstripped recording %j", (tool) => {
    const words = ["stripped.massif", "--binary", "shop.unstripped", ...tool];
    expect(stacks(...words)).toEqual(stacks("unstripped.massif"));
    expect(growing(words, { cwd: folder })).toEqual(growing(["unstripped.massif"], { cwd: folder }));
  });

  test("binutils names an inlined lambda as Valgrind does", () => {
    const inProgram = (...words) =>
      reportOf(["tree", "--threshold", "0", ...words], { cwd: folder })
        .rows.flatMap(({ frames }) => frames)
        .flatMap((frame) => (frame.file === "shop.cpp" ? frame.function : []));
    const named = inProgram("stripped.massif", "--binary", "shop.unstripped", "--addr2line", "addr2line");
    expect(named).toEqual(inProgram("unstripped.massif"));
  });

  test("refuses a later build", () => {
    const { status, stderr } = massifView(["stripped.massif", "--binary", "shop.later"], { cwd: folder });
    expect([status, stderr]).toEqual([2, expect.stringContaining("shop.later: this binary does not match")]);
  });
});
