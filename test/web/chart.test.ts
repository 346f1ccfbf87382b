import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { massifView, scratch } from "../support/cli.ts";
import { fixture, run } from "../support/profiles.ts";
import {
  drag,
  drop,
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
const SENSORD = fixture("sensord.massif");
massifView(["html", SENSORD, "-o", path("report.html")]);
const visit = useBrowser();
const show = (hash = "") => visit(`file://${path("report.html")}${hash}`);
const onChart = (page, across, down = 0.5) => pointIn(page, ".plot > svg", across, down);

test.each(["sites", "flame"])("in %s, a click or a key chooses a snapshot, and Back returns", async (view) => {
  const page = await visit(sample("cpp-leak", `view=${view}`));
  await snapshotOf(page).toBe("33");
  await page.mouse.click(...(await onChart(page, 0.08)));
  await snapshotOf(page).toBe("3");
  await press(page, "]");
  await snapshotOf(page).toBe("8");
  await page.waitForURL(/snapshot=8/);
  await page.goBack();
  await snapshotOf(page).toBe("33");
});

test("the tooltip lists the bands, and pointing at a site marks it everywhere", async () => {
  const page = await show("#v=1&sort=size");
  await page.mouse.move(...(await onChart(page, 0.85, 0.76)));
  await textOf(page, "[role=tooltip]").toMatch(/Snapshot \d+.*allocator overhead.*record_event/);
  await textOf(page, "[role=row][data-pointed]").toContain("record_event");
  await page.locator(".sites [role=row]", { hasText: "queue_retry" }).hover();
  await textOf(page, ".legend [data-pointed]").toBe("queue_retry:28");
});

test("a range zooms, and every view then shows the change that diff reports", async () => {
  const page = await show();
  await drag(page, await onChart(page, 0.2), await onChart(page, 0.9));
  await textOf(page, ".verdict").toContain("In the range");
  const [, from, to] = /snapshot (\d+) to (\d+)/.exec(await page.locator(".chip").textContent());
  const [, change] = /(\+\S+ \S+) .*record_event/.exec(
    massifView(["diff", SENSORD, "--snapshots", `${from}..${to}`]).stdout,
  );
  for (const key of "123456") {
    await press(page, key);
    await textOf(page, "[role=tabpanel]").toContain(change);
  }
  await press(page, "3");
  await textOf(page, ".tree .titles").not.toContain("Share");
  await press(page, "Escape");
  await textsOf(page, ".chip").toEqual([]);
});

test("a click keeps the zoom, and the overview moves it", async () => {
  const page = await visit(sample("bookshop", "range=40000000..80000000"));
  await page.mouse.click(...(await onChart(page, 0.5)));
  await textsOf(page, ".chip .clipped").toEqual(["40.0M instr to 80.0M instr"]);
  const [x, y] = await pointIn(page, ".run-overview .window", 0.5, 0.5);
  await drag(page, [x, y], [x + 200, y]);
  await textOf(page, ".chip").toMatch(/^6\d\.\dM instr to 10\dM instr/);
});

test("a range without a tree tells what the totals do, and claims no change by site", async () => {
  const page = await visit(sample("cpp-leak", "range=45893400..54825510"));
  await textOf(page, ".remark").toMatch(/holds no tree.*The heap rises 425 KiB/);
  await textOf(page, "main").not.toMatch(/Change|37 to 37|0 samples/);
});

test("a peak without a tree says so, and shows the nearest", async () => {
  const page = await visit(sample("cpp-leak"));
  await page.getByRole("button", { name: "Peak 3.96 MiB" }).click();
  await textOf(page, ".remark").toContain("The peak, snapshot 45, has no tree");
  await snapshotOf(page).toBe("37");
});

test("a focus takes the other bytes out of the chart", async () => {
  const page = await visit(sample("cpp-leak", "focus=shop::Server::subscribe"));
  await textOf(page, ".legend li").toMatch(/^\S*subscribe:18$/);
  await textOf(page, ".plot").not.toContain("MiB");
});

test("the number of bands can be raised", async () => {
  const stacks = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`f${i} < main`, () => 1e5 + i * 1e4]));
  const page = await visit(`file://${VIEWER}`);
  await drop(page, write("twenty", run(stacks)));
  const count = () => expect.poll(() => page.locator(".legend li button").count());
  await count().toBe(8);
  await page.getByLabel("Sites with a band").selectOption("16");
  await count().toBe(16);
});

test("the chart and the table are saved", async () => {
  const page = await show();
  const saved = async (name) => {
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name }).click()]);
    return readFileSync(await download.path());
  };
  const svg = String(await saved("SVG"));
  expect(svg).toBe(massifView(["export", "--format", "svg", SENSORD]).stdout);
  const png = await saved("PNG");
  expect([String(png.subarray(1, 4)), png.readUInt32BE(16)]).toEqual(["PNG", 2 * /width="(\d+)"/.exec(svg)[1]]);
  expect(String(await saved("Save CSV")).split("\n")[1]).toMatch(/^record_event,sensord.c,26,growing,467400,467400,/);
});
