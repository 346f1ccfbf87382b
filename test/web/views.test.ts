import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { DEFAULT_STATE, formatHash, parseHash } from "../../web/state/view-state.ts";
import { massifView, scratch } from "../support/cli.ts";
import { fixture } from "../support/profiles.ts";
import { pick, textOf, textsOf, useBrowser } from "../support/viewer.ts";

const { path } = scratch();
const SENSORD = fixture("sensord.massif");
massifView(["html", SENSORD, "-o", path("report.html")]);
const visit = useBrowser();
const show = (hash = "", options = {}) => visit(`file://${path("report.html")}${hash}`, options);
const NAMES = ".sites tbody .name";
const snapshotOf = (page) => expect.poll(() => page.getByLabel("Snapshot", { exact: true }).inputValue());

async function onChart(page, share) {
  const { x, y, width, height } = await page.locator(".brush .overlay").boundingBox();
  return [x + width * share, y + height - 4];
}

test("the hash holds the whole state, and links of version 1 keep their meaning", () => {
  const link = "#v=1&snapshot=9&range=1..2&site=f+a.c%3A1&zoom=a&zoom=b&view=flame&search=%26&allocFn=x*&rawStacks=1";
  const state = {
    ...DEFAULT_STATE,
    snapshot: 9,
    range: "1..2",
    site: "f a.c:1",
    zoom: ["a", "b"],
    view: "flame",
    search: "&",
    allocFn: ["x*"],
    rawStacks: true,
  };
  expect([parseHash(link), parseHash(formatHash(state)), parseHash("#snapshot=x&other=1")]).toEqual([
    state,
    state,
    DEFAULT_STATE,
  ]);
});

test("a click or the arrow keys choose a snapshot, and Back returns", async () => {
  const page = await show();
  const trees = await page
    .getByLabel("Snapshot", { exact: true })
    .locator("option")
    .evaluateAll((all) => all.map((option) => option.value));
  await snapshotOf(page).toBe("48");
  await page.mouse.click(...(await onChart(page, 0.02)));
  await snapshotOf(page).toBe(trees[0]);
  await page.keyboard.press("ArrowRight");
  await snapshotOf(page).toBe(trees[1]);
  await page.goBack();
  await snapshotOf(page).toBe("48");
});

test("the tooltip lists the bands, and pointing at a site marks it everywhere", async () => {
  const page = await show();
  await page.mouse.move(...(await onChart(page, 0.9)));
  await textOf(page, "[role=tooltip]").toMatch(/Snapshot \d+.*allocator overhead.*record_event/);
  await textOf(page, "tr[data-pointed]").toContain("record_event");
  await page.locator(".sites tbody tr", { hasText: "queue_retry" }).hover();
  await textOf(page, ".legend [data-pointed]").toBe("queue_retry:28");
  const colours = await page.evaluate(() => [
    getComputedStyle(document.querySelector("path[data-pointed]")).fill,
    getComputedStyle(document.querySelector("tr[data-pointed] .swatch")).backgroundColor,
  ]);
  expect(colours[0]).toBe(colours[1]);
});

test("brushing zooms, and every view then shows the change that diff reports", async () => {
  const page = await show();
  await page.mouse.move(...(await onChart(page, 0.15)));
  await page.mouse.down();
  await page.mouse.move(...(await onChart(page, 0.9)), { steps: 3 });
  await page.mouse.up();
  await textOf(page, ".chip").toContain("change from snapshot");
  const [, from, to] = /snapshot (\d+) to (\d+)/.exec(await page.locator(".chip").textContent());
  const change = /(\+\S+ \S+) .*record_event/.exec(
    massifView(["diff", SENSORD, "--snapshots", `${from}..${to}`]).stdout,
  )[1];
  for (const key of "123456") {
    await page.keyboard.press(key);
    await textOf(page, "[role=tabpanel]").toContain(change);
  }
  await page.keyboard.press("Escape");
  await textsOf(page, ".chip").toEqual([]);
});

test("the table sorts, and choosing a row by key shows its evidence and callers", async () => {
  const page = await show();
  await page.getByRole("button", { name: "Site", exact: true }).click();
  await textOf(page, NAMES).toMatch(/append_history batch_sample cache_reading/);
  await page.locator(".sites tbody tr", { hasText: "batch_sample" }).click();
  await page.keyboard.press("ArrowUp");
  await textOf(page, ".detail").toMatch(/append_history.*Multiplied.*xrealloc.*main/);
});

test("search narrows the table and the tree, and marks the flame graph", async () => {
  const page = await show();
  await page.keyboard.press("/");
  await page.keyboard.type("QUEUE_");
  await textsOf(page, NAMES).toEqual(["queue_retry"]);
  await page.getByRole("tab", { name: "Call tree" }).click();
  await textsOf(page, ".tree .match .name").toEqual(["queue_retry"]);
  await page.getByRole("tab", { name: "Flame graph" }).click();
  await textOf(page, ".flame .match").toMatch(/^queue_retry 292 KiB/);
});

test("the flame graph zooms by key, has breadcrumbs, turns over, and colours by growth", async () => {
  const page = await show("#v=1&view=flame");
  await page.locator(".flame button").first().focus();
  for (const key of ["ArrowDown", "Enter"]) await page.keyboard.press(key);
  await textsOf(page, ".crumbs button").toEqual(["All", "main"]);
  await page.getByRole("button", { name: "From the allocator" }).click();
  await textOf(page, ".flame [data-box='1']").toContain("xmalloc");
  await page.getByRole("button", { name: "By growth" }).click();
  const tint = (name) =>
    page.locator(".flame button", { hasText: name }).evaluate((box) => box.style.getPropertyValue("--tint"));
  await expect
    .poll(async () => [await tint("record_event"), await tint("load_config")])
    .toEqual(["var(--gain-fill)", ""]);
});

test("the call tree is walked by key", async () => {
  const page = await show("#v=1&view=tree");
  await page.getByRole("treeitem").first().focus();
  await page.keyboard.press("ArrowRight");
  await textOf(page, "[role=treeitem]:focus").toMatch(/456 KiB.*record_event.*‹.*main/);
  for (const key of ["ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
  await textOf(page, ".tree").not.toContain("record_event");
});

test("callers and callees carry bytes, and lead on", async () => {
  const page = await show("#v=1&view=callers&function=xmalloc");
  await page.locator(".butterfly .passage", { hasText: /456 KiB.*record_event/ }).click();
  await textOf(page, ".centre").toContain("record_event");
  await textOf(page, ".butterfly").toMatch(/Calls ?456 KiB.*xmalloc/);
});

test("a frame's menu filters and copies; a filter shows, and can be removed", async () => {
  const page = await show();
  const choose = async (name, item) => {
    await page.locator(".sites tbody .frame", { hasText: name }).click({ button: "right" });
    await page.getByRole("menuitem", { name: item }).click();
  };
  await choose("record_event", "Copy stack");
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toMatch(/^xmalloc .*\nrecord_event \(sensord.c:26\)\n.*main/s);
  await choose("record_event", "Ignore");
  await textOf(page, ".verdict").toContain("3 sites grow");
  await textOf(page, NAMES).toMatch(/\(filtered out\)$/);
  await page.getByRole("button", { name: "Remove Ignore: record_event" }).click();
  await choose("queue_retry", "Focus");
  await textOf(page, ".verdict").toContain("1 site grows");
  await page.goBack();
  await choose("record_event", "Treat as allocator");
  await textOf(page, ".verdict").toContain("led by poll_sensors");
});

test("a folder of sources shows the code with bytes beside it, and an editor link", async () => {
  const page = await show("#v=1&view=source");
  await pick(page, fixture("programs"), "Choose a folder of sources…");
  await textOf(page, ".code [aria-current=true]").toMatch(/^456 KiB26.*record_event/);
  await page.getByLabel("The folder that holds programs").fill("/home/my code");
  await expect
    .poll(() => page.getByRole("link").getAttribute("href"))
    .toBe("vscode://file/home/my%20code/programs/sensord.c:26");
});

test("the chart and the table are saved", async () => {
  const page = await show();
  const saved = async (name) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
    return readFileSync(await download.path());
  };
  expect(String(await saved("SVG"))).toBe(massifView(["export", "--format", "svg", SENSORD]).stdout);
  const png = await saved("PNG");
  expect([String(png.subarray(1, 4)), png.readUInt32BE(16)]).toEqual(["PNG", 2400]);
  expect(String(await saved("Save CSV")).split("\n")[1]).toBe("record_event,sensord.c,26,growing,467400,467400");
});

test("? lists the keys, and the theme follows the system until it is switched", async () => {
  const page = await show("", { colorScheme: "dark" });
  const isDark = () =>
    page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor.match(/\d+/)[0] < 128);
  expect(await isDark()).toBe(true);
  await page.keyboard.press("t");
  await expect.poll(isDark).toBe(false);
  await page.keyboard.press("?");
  await textOf(page, "dialog").toContain("Previous or next snapshot");
});
