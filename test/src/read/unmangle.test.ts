import { describe, expect, test } from "vitest";
import { readProfile, readProfiles } from "../../../src/read/read-profile.ts";
import { MANGLINGS, PREFIXES } from "../../support/mangle.ts";
import { contentOf, fixture, fixtureText, massif, realMsPrint } from "../../support/profiles.ts";

const before = (text, mark) => text.slice(0, text.indexOf(mark));
const SHOP = before(fixtureText("cpp-shop.massif"), "#-----------\nsnapshot=9\n");
const SHOP_REPORT = realMsPrint(fixture("cpp-shop.massif"));

describe.each([
  ["massif.out of C", fixtureText("sensord.massif")],
  ["massif.out of C++", SHOP],
  ["ms_print text of C", realMsPrint(fixture("sensord.massif"))],
  ["ms_print text of C++", before(SHOP_REPORT, "\n  9 ")],
])("%s", async (_, text) => {
  const expected = contentOf(await readProfile(text));
  test.each([
    ...Object.keys(MANGLINGS).map((name) => [[name]]),
    [["quotes", "word wrap at 72", "quoted-printable"]],
    [["word wrap at 72", "quotes", "entities"]],
    [["collapsed spaces", "Compose's service names", "<br> alone"]],
    [["notes beside lines", "CI timestamps", "a JSON string"]],
    [["no blank lines", "collapsed and trimmed", "word wrap at 78"]],
    [["syslog", "a terminal of 80 columns", "CRLF"]],
  ])("with %j holds the same", async (names) => {
    const profiles = await readProfiles(names.reduce((now, name) => MANGLINGS[name](now), text));
    expect(profiles.map(contentOf)).toEqual([expected]);
  });
});

test("a command and names that only look mangled are left alone", async () => {
  const command = "./app --mode=3D 'a&amp;b<br>' snapshot=1";
  const name = "Box<p>::put<b>(T<div> const&) (box.h:9)";
  const text = massif([{ stacks: { [`${name} < main`]: 9 } }], { command });
  expect((await readProfile(text)).command).toBe(command);
  expect((await readProfile(`A title\n${text}`)).frames[0].label).toContain(name);
});

test("a warning names the line of the input, however many were joined before it", async () => {
  const text = MANGLINGS["word wrap at 72"](SHOP).replace("snapshot=7\n", "snapshot=7\nconnection reset\n");
  expect((await readProfile(text)).warnings).toMatchObject([
    { line: before(text, "connection reset").split("\n").length },
  ]);
});

test("another service's lines in a log are skipped with a warning", async () => {
  const text = fixtureText("sensord.massif");
  const log = PREFIXES["Compose's service names"](text).replace(/(?=^.*n0: 800 )/m, "db_1         | ready\n");
  const profile = await readProfile(log);
  expect(contentOf(profile)).toEqual(contentOf(await readProfile(text)));
  expect(profile.warnings).toMatchObject([{ code: "ignored-text" }]);
});

test("a profile is found after a long build log, and read on past the first block", async () => {
  const text = massif(Array.from({ length: 2500 }, (_, i) => ({ stacks: { "f < main": i + 1 } })));
  const profile = await readProfile(`${"CC util.o\n".repeat(45_000)}${text}`);
  expect([contentOf(profile), profile.warnings]).toEqual([contentOf(await readProfile(text)), []]);
});

test.each(["collapsed spaces", "word wrap at 72"])("a graph with %s gives its peak, and no shape", async (name) => {
  const profile = await readProfile(MANGLINGS[name](before(SHOP_REPORT, "\n  4 ")));
  expect(profile.outline).toBeUndefined();
  expect(profile.excerpt.drawnPeakBytes).toBe(
    (await readProfile(before(SHOP_REPORT, "\n  4 "))).excerpt.drawnPeakBytes,
  );
  expect(profile.warnings[0].message).toMatch(/^the graph is not drawn, because/);
});

describe.each([
  ["a Markdown editor's escapes", (text) => text.replace(/[_*<>#[\]|]|^-/gm, "\\$&")],
  ["a blog's long dashes", (text) => text.replace(/-{4,}/g, (rule) => rule.replaceAll("---", "—").replace("--", "–"))],
])("%s", (_, mangle) => {
  test.each([
    ["massif.out", SHOP],
    ["ms_print text", SHOP_REPORT],
  ])("cost %s nothing", async (_, text) => {
    const [mangled, plain] = [await readProfile(mangle(text)), await readProfile(text)];
    expect([contentOf(mangled), mangled.warnings]).toEqual([contentOf(plain), []]);
  });
});
