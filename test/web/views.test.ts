import { expect, test } from "vitest";
import { massifView, scratch } from "../support/cli.ts";
import { fixture, massif, run } from "../support/profiles.ts";
import {
  CHOSEN,
  cellsOf,
  drag,
  drop,
  pick,
  pointIn,
  press,
  sample,
  snapshotOf,
  textOf,
  textsOf,
  useBrowser,
  VIEWER,
} from "../support/viewer.ts";

const { path, write } = scratch();
massifView(["html", fixture("sensord.massif"), "-o", path("report.html")]);
const visit = useBrowser();
const show = (hash = "", options = {}) => visit(`file://${path("report.html")}${hash}`, options);
const NAMES = ".sites [role=row] .name";
const focusOf = (page) => expect.poll(() => page.evaluate(() => document.activeElement.getAttribute("aria-label")));

async function showProfile(text, view) {
  const page = await visit(`file://${VIEWER}#v=1&view=${view}`);
  await drop(page, write("made-up", text));
  await page.waitForSelector(CHOSEN);
  return page;
}

test("the findings come first, and one opens to its lines, its shared path and its code", async () => {
  const page = await visit(sample("bookshop"));
  await textOf(page, ".sites").toMatch(/2 findings.*Shop::session_for.*2 lines.*charge_card.*other sites/);
  await textOf(page, ".detail").toMatch(
    /try_emplace.*Shop::recommend.*comes through.*Shop::view_book.*serve_visitor.*main/,
  );
  await press(page, "ArrowRight", "ArrowDown");
  await textOf(page, ".detail .code [aria-current=true]").toContain("html.reserve");
});

test("the columns say what they measure", async () => {
  const page = await visit(sample("cpp-leak"));
  await textOf(page, ".sites .titles").toMatch(/Size snapshot 33 ?Peak share largest tree: 33 ?Gain up to snapshot 37/);
  await cellsOf(page, ".sites", "subscribe").toEqual([
    "shop::Server::subscribe srv.cpp:18",
    "",
    "growing",
    "634 KiB",
    "17%",
    "+698 KiB",
  ]);
});

test("the table sorts, and choosing a row by key shows its evidence and callers", async () => {
  const page = await show();
  await page.getByRole("button", { name: /^Site / }).click();
  await textOf(page, NAMES).toMatch(/append_history batch_sample cache_reading/);
  await page.locator(".sites [role=row]", { hasText: "batch_sample" }).click();
  await press(page, "ArrowUp");
  await textOf(page, ".detail").toMatch(/append_history.*steady ratio.*xrealloc.*main/);
});

test("a search finds the same bytes in every view, also in hidden library frames", async () => {
  const page = await visit(sample("cpp-leak", "search=vector"));
  for (const key of "123456") {
    await press(page, key);
    await textOf(page, ".search-result").toContain("1.57 MiB, 44%");
  }
  await press(page, "2");
  await textOf(page, ".flame .match").toContain("std::vector::resize");
});

test("a search takes a regular expression, and Enter goes on to the rows", async () => {
  const page = await show();
  await press(page, "/");
  await page.keyboard.type("^(QUEUE|load)_");
  await textOf(page, NAMES).toMatch(/queue_retry load_config$/);
  await textOf(page, NAMES).not.toContain("record_event");
  await press(page, "Enter");
  await focusOf(page).toBe("Sites");
});

test("the flame graph has a tooltip and a detail pane, and is walked, zoomed and panned", async () => {
  const page = await visit(sample("cpp-leak", "view=flame"));
  await page.getByRole("treeitem", { name: /renderReport/ }).hover();
  await textOf(page, "[role=tooltip]").toMatch(/renderReport srv.cpp:19.*813 KiB, 22%/);
  await press(page, "ArrowDown", "ArrowDown", "ArrowDown", "ArrowRight");
  await textOf(page, ".detail").toMatch(/^shop::Server::renderReport.*813 KiB.*Called from.*handle/);
  await press(page, "Enter");
  await textOf(page, ".flame").not.toContain("rememberOrder");
  expect(await page.locator(".flame-pane .overview .window").count()).toBe(1);
  await drag(page, await pointIn(page, ".flame", 0.2, 0.1), await pointIn(page, ".flame", 0.8, 0.1));
  await textOf(page, ".flame").toContain("rememberOrder");
  await press(page, "0");
  await textOf(page, ".flame").toContain("loadPrices");
});

test("a long unbranched run is one box until it is unfolded", async () => {
  const loop = Array.from({ length: 40 }, (_, i) => `dispatch${i}`).join(" < ");
  const page = await showProfile(
    run({ [`paint < ${loop} < main`]: () => 6e5, [`parse < ${loop} < main`]: () => 4e5 }),
    "flame",
  );
  await textOf(page, ".flame").toMatch(/main.*39 frames.*dispatch0.*paint.*parse/);
  await page.locator(".flame .fold").dblclick();
  await textOf(page, ".flame").toContain("dispatch30");
});

test("the call tree is a tree grid with one frame a row, walked by key", async () => {
  const page = await show("#v=1&view=tree&from=main");
  await textOf(page, "[role=treegrid] .titles").toMatch(/Function.*Self.*Total.*Share.*Change/);
  await textsOf(page, `${CHOSEN} .name`).toEqual(["main"]);
  await press(page, "ArrowRight");
  await expect.poll(() => page.locator(CHOSEN).getAttribute("aria-level")).toBe("2");
  await press(page, "ArrowLeft", "ArrowLeft", "ArrowLeft");
  await expect.poll(() => page.locator(CHOSEN).getAttribute("aria-expanded")).toBe("false");
});

test("a tree of thousands of rows draws only those in sight", async () => {
  const stacks = Object.fromEntries(Array.from({ length: 2000 }, (_, i) => [`f${i} < main`, 9000 - i]));
  const page = await showProfile(massif([{ stacks }]), "tree");
  await press(page, "End");
  await textOf(page, CHOSEN).toContain("f1999");
  expect(await page.getByRole("row").count()).toBeLessThan(60);
});

test("callers and callees carry bytes, and lead on", async () => {
  const page = await show("#v=1&view=callers&function=xmalloc&libraries=1");
  await page.locator(".butterfly [role=row]", { hasText: /record_event.*456 KiB/ }).click();
  await textOf(page, ".centre").toContain("record_event");
  await textOf(page, "[aria-label=Calls]").toMatch(/xmalloc.*456 KiB/);
});

test("two runs share one chart, have a snapshot each, and lead with what grows in one only", async () => {
  const page = await visit(`file://${VIEWER}`);
  const common = { "load < main": () => 4e6 };
  const old = write("1-old", run({ ...common, "retry < main": (t) => 1e6 * t }));
  await pick(page, [old, write("2-new", run({ ...common, "retry < main": () => 1e5, "log < main": (t) => 2e6 * t }))]);
  await page.getByRole("button", { name: "Compare" }).click();
  await textOf(page, ".growth-changes").toMatch(/only in the later run ?log.*only in the earlier run ?retry/);
  await textOf(page, ".plot").toContain("1-old");
  await page.getByLabel("Snapshot before", { exact: true }).selectOption("3");
  await page.getByLabel("Snapshot", { exact: true }).selectOption("15");
  await snapshotOf(page, "Snapshot before").toBe("3");
  await textOf(page, ".whole-change").toContain("+977 KiB");
  await page.getByRole("button", { name: "Ends" }).click();
  await snapshotOf(page, "Snapshot before").toBe("30");
  await page.locator(".grows-before button").click();
  await textOf(page, ".verdict").toContain("in retry");
});

test("a change that the threshold could explain is marked, and not ranked as a saving", async () => {
  const hidden = "in 3 places, all below massif's threshold (1.00%)";
  const before = { "load < main": 1e6, "cache < main": 11_000, "tick < main": 20_000 };
  const after = { "load < main": 3e6, [hidden]: 25_000, "tick < main": 31_000 };
  const page = await showProfile(massif([{ stacks: before }, { stacks: after }]), "diff");
  await cellsOf(page, ".changes", "cache").toContain("? -10.7 KiB");
  await textOf(page, ".changes").toMatch(/load.*tick.*cache/);
});

test("a frame's menu filters and copies, and gives the focus back; a filter shows, and can be removed", async () => {
  const page = await show("#v=1&sort=size");
  const choose = async (name, item) => {
    await page.locator(".sites .frame", { hasText: name }).click({ button: "right" });
    await page.getByRole("menuitem", { name: item }).click();
  };
  await choose("record_event", "Copy stack");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/^xmalloc .*\nrecord_event \(sensord.c:26\)\n.*main/s);
  await choose("record_event", "Ignore");
  await textOf(page, NAMES).toMatch(/^(?!.*record_event).*\(filtered out\)/);
  await focusOf(page).toBe("Sites");
  await page.getByRole("button", { name: "Remove Ignore: record_event" }).click();
  await choose("queue_retry", "Focus");
  await textOf(page, ".verdict").toMatch(/, in queue_retry$/);
  await page.waitForURL(/focus=/);
  await page.goBack();
  await choose("record_event", "Treat as allocator");
  await textOf(page, NAMES).toContain("poll_sensors");
  await choose("queue_retry", "Show source");
  await focusOf(page).toBe("Line");
});

test("a profile opens with the keys on its first row, and so does each view", async () => {
  const page = await show();
  await focusOf(page).toBe("Sites");
  for (const [index, name] of ["Flame graph", "Call tree", "Function", "Changes", "Line"].entries()) {
    await press(page, String(index + 2));
    await focusOf(page).toBe(name);
  }
});

test("source lists every growing site, and shows coloured code with bytes beside it and an editor link", async () => {
  const page = await visit(sample("cpp-leak", "view=source"));
  await textOf(page, ".passages .name").toMatch(/^shop::Server::rememberOrder shop::Server::subscribe/);
  await pick(page, fixture("programs"), "Choose a folder of sources…");
  await textOf(page, ".code [aria-current=true]").toMatch(/^1.25 MiB16.*rememberOrder/);
  await textOf(page, ".code [aria-current=true] .keyword").toContain("auto");
  await page.getByLabel("The folder that holds programs").fill("/home/my code");
  await expect
    .poll(() => page.getByRole("link").getAttribute("href"))
    .toBe("vscode://file/home/my%20code/programs/srv.cpp:16");
});

test("? lists the keys, and the theme follows the system until it is switched", async () => {
  const page = await show("", { colorScheme: "dark" });
  const isDark = () =>
    page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor.match(/\d+/)[0] < 128);
  expect(await isDark()).toBe(true);
  await press(page, "t");
  await expect.poll(isDark).toBe(false);
  await press(page, "?");
  await textOf(page, "dialog").toContain("Previous or next snapshot");
});
