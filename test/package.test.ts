import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { scratch } from "./support/cli.ts";
import { fixture, REPOSITORY } from "./support/profiles.ts";

const { path } = scratch();
// npm's own variables would make the inner npm act on this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(package|lifecycle|config_local)|NODE_ENV|VITEST)/.test(name)),
);
const runIn = (cwd, command, ...words) => execFileSync(command, words, { cwd, env, encoding: "utf8", stdio: "pipe" });
const filesOfCheckout = () =>
  runIn(REPOSITORY, "git", "ls-files", "-co", "--exclude-standard")
    .trim()
    .split("\n")
    .filter((file) => existsSync(join(REPOSITORY, file)));

/** A repository of the working tree as it is now, without anything built. */
function copyOfCheckout(name) {
  for (const file of filesOfCheckout()) cpSync(join(REPOSITORY, file), path(`${name}/${file}`));
  const git = (...words) =>
    runIn(path(name), "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", ...words);
  git("init", "-q");
  git("add", "-A");
  git("commit", "-qm", "Copy");
  return path(name);
}

function tarball() {
  // Without the sources there is nothing for `prepare` to build again while other tests use dist.
  for (const name of ["dist", "README.md", "LICENSE"])
    cpSync(join(REPOSITORY, name), path(`built/${name}`), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(REPOSITORY, "package.json"), "utf8"));
  writeFileSync(path("built/package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  return path(`built/${runIn(path("built"), "npm", "pack", "--silent").trim()}`);
}

describe.each([
  ["tarball", tarball],
  ["git URL", () => `git+file://${copyOfCheckout("repository")}`],
])("installed from a %s", (name, source) => {
  const project = path(name);
  beforeAll(() => {
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{"type":"module"}');
    cpSync(fixture("sensord.massif"), join(project, "massif.out.1234"));
    runIn(project, "npm", "install", "--no-audit", "--no-fund", source());
  });
  const massifView = (...words) => runIn(project, "node_modules/.bin/massif-view", ...words);

  test("the summary and html work", () => {
    expect(massifView("massif.out.1234")).toContain("led by record_event");
    massifView("html", "massif.out.1234", "-o", "report.html");
    expect(readFileSync(join(project, "report.html"), "utf8")).toContain('<div id="app">');
  });

  test("the package holds only what runs", () => {
    expect(readdirSync(join(project, "node_modules/massif-view")).sort()).toEqual([
      "LICENSE",
      "README.md",
      "dist",
      "package.json",
    ]);
  });

  test("the manual's library example runs, and type-checks", () => {
    const [, code] = /```js\n(.*?)```/s.exec(readFileSync(join(REPOSITORY, "docs/library.md"), "utf8"));
    writeFileSync(join(project, "example.js"), code);
    expect(runIn(project, process.execPath, "example.js")).toMatch(/^growing\nsensord\.c:26 \+\d+\n/);
    const types = ["--types", "node", "--typeRoots", join(REPOSITORY, "node_modules/@types")];
    expect(
      runIn(
        project,
        join(REPOSITORY, "node_modules/.bin/tsc"),
        "--noEmit",
        "--strict",
        "--checkJs",
        "--module",
        "nodenext",
        ...types,
        "example.js",
      ),
    ).toBe("");
  });
});

test("a global install from a git URL works", () => {
  runIn(
    path(""),
    "npm",
    "install",
    "--global",
    "--prefix",
    path("global"),
    "--no-audit",
    "--no-fund",
    `git+file://${copyOfCheckout("global-source")}`,
  );
  expect(runIn(path(""), path("global/bin/massif-view"), fixture("sensord.massif"))).toContain("led by record_event");
}, 300_000);
