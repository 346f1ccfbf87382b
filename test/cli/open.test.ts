import { chmodSync, existsSync, mkdirSync, readFileSync, utimesSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";
import { massifView, scratch } from "../support/cli.ts";
import { fixture } from "../support/profiles.ts";

const { write, path, folder } = scratch();
const BROWSER = write("browser", '#!/bin/sh\necho "$1" > "$HOME/opened"\n');
chmodSync(BROWSER, 0o755);

const open = (env) => massifView(["open", fixture("sensord.massif")], { env: { TMPDIR: folder, ...env } });

test("prints the page's path where there is no browser", () => {
  const { stdout, stderr } = open({});
  expect(readFileSync(stdout.trim(), "utf8")).toContain('"name":"sensord.massif"');
  expect(stderr).toContain("No browser");
  expect(stderr).not.toContain("scp");
});

test.each([
  ["desktop", "desktop/Downloads"],
  ["bare", "bare"],
])("hands the browser a page where a snap may read it (%s home)", async (home, place) => {
  mkdirSync(path(place), { recursive: true });
  const { stdout } = open({ BROWSER, HOME: path(home) });
  expect(dirname(dirname(stdout))).toBe(path(`${place}/massif-view-pages`));
  await expect.poll(() => readFileSync(path(`${home}/opened`), "utf8")).toBe(stdout);
});

test("removes its pages after a week, unless something was put beside them", () => {
  mkdirSync(path("tidy"));
  const newPage = () => open({ BROWSER: "true", HOME: path("tidy") }).stdout.trim();
  const [old, annotated, recent] = [newPage(), newPage(), newPage()];
  write(`${dirname(annotated).slice(folder.length)}/notes.txt`, "mine");
  for (const page of [old, annotated]) utimesSync(dirname(page), 0, 0);
  newPage();
  expect([old, annotated, recent].map((page) => existsSync(page))).toEqual([false, true, true]);
});

test("without a home it uses the temporary folder", () => {
  expect(dirname(dirname(open({ BROWSER: "true", HOME: path("absent") }).stdout))).toBe(folder);
});

test.each([
  ["192.0.2.1 50000 192.0.2.7 22", "scp ada@192.0.2.7:PAGE ."],
  ["2001:db8::1 50000 2001:db8::7 2222", "scp -P 2222 'ada@[2001:db8::7]:PAGE' ."],
])("over SSH says how to fetch the page (%s)", (SSH_CONNECTION, command) => {
  const { stdout, stderr } = open({ SSH_CONNECTION, USER: "ada" });
  expect(stderr).toContain(command.replace("PAGE", stdout.trim()));
});
