import { mkdirSync, readFileSync } from "node:fs";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { massifView, scratch } from "../support/cli.ts";
import { fixture, massif } from "../support/profiles.ts";

const { folder, path, write } = scratch();
const runOf = (bytes) => massif([{ heap: 0 }, { stacks: { "f < main": bytes } }]);
const view = (...words) => massifView(words, { cwd: folder });
const filesIn = ({ stdout }) =>
  stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line).file);

mkdirSync(path("runs/old"), { recursive: true });
mkdirSync(path("empty"));
for (const name of ["out.10", "out.9", "old/out.1"]) write(`runs/${name}`, runOf(name.length));
write("runs/notes.txt", "nothing here\n");
write("runs/cut", "desc: (none)\ncmd: a\n");
write("two.zip", zipSync({ a: Buffer.from(runOf(100)), b: Buffer.from(runOf(200)) }));
write("two.txt", runOf(100) + runOf(200));

test("a folder gives its profiles in order, and names only the broken file", () => {
  const result = view("summary", "--json", "runs");
  expect(filesIn(result)).toEqual(["runs/old/out.1", "runs/out.9", "runs/out.10"]);
  expect(result.stderr).toMatch(/^warning: skipped runs\/cut: [^\n]*\n$/);
  expect(view("summary", "empty")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("holds no Massif profile"),
  });
});

test.each(["two.zip/b", "two.txt#2"])("%s is read by the name that reports give it", (name) =>
  expect(filesIn(view("summary", "--json", name))).toEqual([name]),
);

test("a command for one profile asks which of an archive's, and takes a text's first run", () => {
  expect(view("print", "two.zip")).toMatchObject({ status: 2, stderr: expect.stringContaining("such as two.zip/a") });
  expect(view("print", "two.txt")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("the next is two.txt#2"),
  });
});

test("a binary need match only one profile of an archive", () => {
  write("mixed.zip", zipSync({ sh: Buffer.from(runOf(100)), app: readFileSync(fixture("arm/app2-scan.massif")) }));
  const result = view("summary", "--json", "mixed.zip", "--binary", fixture("arm/programs/app2"));
  expect([result.status, filesIn(result)]).toEqual([0, ["mixed.zip/sh", "mixed.zip/app"]]);
});

test("dumps get the hint to join them, and whole runs are pointed to diff", () => {
  expect(view("summary", fixture("vgdb")).stderr).toContain("add --join");
  expect(view("summary", "--join", fixture("vgdb")).stdout).not.toContain("marked no peak");
  expect(view("summary", "two.zip").stderr).toBe("");
  const runs = [fixture("sensord.massif"), write("again", runOf(5).replace("./app", "./b"))];
  expect(view("growth", "--join", ...runs)).toMatchObject({ status: 2, stderr: expect.stringContaining("diff") });
});

test("a frame that the binary implies is marked in an exported massif.out", () => {
  const scan = [fixture("arm/hub-scan.massif"), "--binary", fixture("arm/programs/hub")];
  expect(view("export", "--format", "massif", ...scan).stdout).toContain("run_timers(int) [inferred] (hub.cpp");
});
