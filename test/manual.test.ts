import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { massifView } from "./support/cli.ts";
import { REPOSITORY } from "./support/profiles.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(REPOSITORY, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const matchesIn = (pattern) =>
  PAGES.flatMap((page) =>
    [...readFileSync(join(REPOSITORY, page), "utf8").matchAll(pattern)].map((match) => [page, ...match.slice(1)]),
  );

test("every link leads to a file", () => {
  const links = matchesIn(/\]\((?!https?:|#)([^)#]+)/g).map(([page, link]) => join(REPOSITORY, page, "..", link));
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter((link) => !existsSync(link))).toEqual([]);
});

test.each(matchesIn(/```console\n\$ massif-view (.*?)\n(.*?)```/gs))("%s shows what `%s` prints", (_, words, shown) => {
  expect(massifView(words.split(" "), { cwd: REPOSITORY }).stdout).toContain(shown);
});
