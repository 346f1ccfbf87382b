import puppeteer from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { findBrowser } from "../../bench/browser.ts";
import { massifView, scratch } from "../support/cli.ts";
import { fixture, fixtureText } from "../support/profiles.ts";
import { CHOSEN } from "../support/viewer.ts";

const { path } = scratch();

test("the main flow works in Firefox", { timeout: 300_000 }, async () => {
  massifView(["html", fixture("demo/bookshop.massif"), "--source", fixture("demo"), "-o", path("report.html")]);
  const executablePath = findBrowser("FIREFOX", ["firefox-esr", "firefox"]);
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: 120_000 });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));
  await page.setViewport({ width: 1366, height: 768 });
  await page.goto(`file://${path("report.html")}`);
  const textOf = (selector) =>
    expect.poll(() => page.$$eval(selector, (all) => all.map((each) => each.textContent).join(" ")), {
      timeout: 30_000,
    });
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };

  await textOf(".verdict").toContain("led by Shop::session_for");
  await textOf(".detail .code").toContain("try_emplace");
  expect(await page.evaluate(() => document.documentElement.scrollHeight - innerHeight)).toBe(0);

  await press("2");
  await textOf(".flame").toContain("Shop::sales_report");
  await press("ArrowDown", "ArrowDown", "ArrowDown", "Enter");
  await textOf(".detail h2").toContain("Shop::view_book");
  await textOf(".flame").not.toContain("sales_report");
  expect(await page.$eval(".flame canvas", (canvas) => canvas.getContext("2d").getImageData(50, 5, 1, 1).data[3])).toBe(
    255,
  );

  await page.mouse.move(400, 100);
  await page.mouse.down();
  await page.mouse.move(1100, 100, { steps: 3 });
  await page.mouse.up();
  await textOf(".verdict").toContain("In the range");
  for (const key of "3456") {
    await press(key);
    await textOf(CHOSEN).toMatch(/Shop::.*\+\d/);
  }

  await press("Escape", "1", "/", ..."charge_c.rd", "Enter");
  await textOf(".sites [aria-selected]").toMatch(/^charge_card(?!.*Shop)/);
  await press("m");
  await (await page.waitForSelector("::-p-text(Ignore)")).click();
  await textOf(".verdict").toMatch(/in Shop::session_for$/);

  await page.evaluate((text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "sensord.massif"));
    dispatchEvent(new DragEvent("drop", { dataTransfer }));
  }, fixtureText("sensord.massif"));
  await textOf(".verdict").toContain("+1.26 MiB");
  expect(errors).toEqual([]);
});
