import { spawnSync } from "node:child_process";
import { chmodSync, mkdirSync, mkdtempSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { BIN, scratch } from "../support/cli.ts";
import { massif } from "../support/profiles.ts";

const { path } = scratch();
const defining = (name) => `#include <stdlib.h>\nvoid ${name}(void) {\n  malloc(1); /* in ${name} */\n}\n`;

function project(files) {
  const root = mkdtempSync(path("project"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    if (text.startsWith("-> ")) symlinkSync(text.slice("-> ".length), join(root, name));
    else writeFileSync(join(root, name), text);
  }
  return root;
}

function embed(root, sites, source = "src") {
  const stacks = Object.fromEntries(sites.map((site, i) => [`0x${i + 1}0: ${site} < 0x900: main (main.c:1)`, 100]));
  writeFileSync(join(root, "profile"), massif([{ stacks }]));
  // Root would read any folder.
  const asUser = process.geteuid() === 0 ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search"] : [];
  const [file, ...words] = [...asUser, process.execPath, BIN, "html", "profile", "--source", source, "-o", "-"];
  const { stdout, stderr, status } = spawnSync(file, words, { cwd: root, encoding: "utf8", maxBuffer: 2 ** 26 });
  const json = /id="massif-view-report">(.*?)<\/script>/.exec(stdout)?.[1] ?? "";
  const files = json && Object.values(JSON.parse(json).sources).map((source) => source.path.slice(root.length + 1));
  return { json, files, stderr, status };
}

test("only the lines around sites are embedded", () => {
  const code = Array.from({ length: 100 }, (_, i) => `line_${i + 1}_;`).join("\n");
  const { json } = embed(project({ "src/app.c": code, "src/main.c": code }), ["f (app.c:50)"]);
  expect(json.match(/line_\d+_/g)).toEqual(Array.from({ length: 13 }, (_, i) => `line_${44 + i}_`));
});

test("of files with one name, each site gets the one that has its function at its line", () => {
  const root = project({ "src/db/util.c": defining("db_open"), "src/net/util.c": defining("net_leak") });
  expect(embed(root, ["net_leak (util.c:3)"]).files).toEqual(["src/net/util.c"]);
  const both = embed(root, ["net_leak (util.c:3)", "db_open (util.c:3)"]);
  expect([both.files.sort(), both.stderr]).toEqual([
    ["src/db/util.c", "src/net/util.c"],
    "Embedded the lines around the sites in 2 source files.\n",
  ]);
});

test("files that fit equally are ambiguous, until the profile has full paths", () => {
  const root = project({ "src/db/util.c": defining("grow"), "src/net/util.c": `${defining("grow")}int other;\n` });
  expect(embed(root, ["grow (util.c:3)"])).toMatchObject({
    files: [],
    stderr: expect.stringMatching(/util\.c:3 is ambiguous: .*db\/util\.c or .*net\/util\.c/),
  });
  expect(embed(root, ["grow (/build/net/util.c:3)"]).files).toEqual(["src/net/util.c"]);
});

test("a library's file is not mistaken for the project's of that name", () => {
  expect(embed(project({ "src/util.c": defining("mine") }), ["theirs (util.c:3)"]).files).toEqual([]);
});

test("only source files go in, also where a link or a path gives another file that look", () => {
  const secret = "SECRET\n".repeat(5);
  const root = project({ "src/.env": secret, "src/key.pem": secret, "src/key.c": "-> key.pem", "outside.c": secret });
  const named = [".env", "key.pem", "key.c", "../outside.c", join(root, "outside.c")];
  const { json, stderr, status } = embed(
    root,
    named.map((file, i) => `f${i} (${file}:1)`),
  );
  expect([status, json.includes("SECRET"), stderr.match(/is not a source file/g).length]).toEqual([0, false, 3]);
});

test("links to sources are followed, and loops and dead links do no harm", () => {
  const root = project({
    "store/a-1.c": defining("a"),
    "vendor/b.c": defining("b"),
    "c.c": defining("c"),
    "src/a.c": "-> ../store/a-1.c",
    "src/lib": "-> ../vendor",
    "src/up": "-> ..",
    "src/self": "-> .",
    "src/dead.c": "-> nowhere",
    "src/loop": "-> loop",
  });
  expect(embed(root, ["a (a.c:3)", "b (b.c:3)", "c (c.c:3)"]).files.sort()).toEqual(["src/a.c", "src/lib/b.c"]);
});

test("an unreadable subfolder is a warning, and a missing folder an error", () => {
  const root = project({ "src/a.c": defining("a"), "src/private/b.c": defining("b") });
  chmodSync(join(root, "src/private"), 0);
  onTestFinished(() => chmodSync(join(root, "src/private"), 0o700));
  expect(embed(root, ["a (a.c:3)", "b (b.c:3)"])).toMatchObject({
    status: 0,
    files: ["src/a.c"],
    stderr: expect.stringMatching(/warning: .*private: left out: permission denied/),
  });
  expect(embed(root, ["a (a.c:3)"], "absent")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("absent: no such"),
  });
});
