import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../bench/browser.ts";
import { REPOSITORY } from "./profiles.ts";

export const VIEWER = `${REPOSITORY}dist/viewer.html`;
export const VIEWS = ["sites", "flame", "tree", "callers", "diff", "source"];
export const CHOSEN = "[role=tabpanel] [aria-selected=true]";

/** A link to one of the page's samples. `cpp-leak` is fixtures/cpp-shop.massif. */
export const sample = (name, parameters = "") => `file://${VIEWER}#v=1&sample=${name}&${parameters}`;

/** Starts Chromium for one test file. A test fails on any console error, and on any request that it did not expect. */
export function useBrowser() {
  let browser: Browser;
  const contexts = [];
  const problems = [];
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of contexts.splice(0)) await context.close();
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(() => browser.close());
  return async (url, { fetches = [], ...options } = {}) => {
    const context = await browser.newContext({
      viewport: { width: 1366, height: 768 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    contexts.push(context);
    const page = await context.newPage();
    page.setDefaultTimeout(15_000);
    page.on("pageerror", (error) => problems.push(error.stack));
    page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    page.on("request", (request) => {
      const isExpected =
        request.isNavigationRequest() ||
        /^(blob|data):/.test(request.url()) ||
        fetches.some((name) => request.url().endsWith(name));
      if (!isExpected) problems.push(`request for ${request.url()}`);
    });
    await page.goto(url);
    await settled(page);
    return page;
  };
}

export const settled = (page) => page.waitForSelector("main[aria-busy=false]");

/** Serves files by their base names. Returns the origin. */
export async function serve(paths) {
  const server = createServer((request, response) => {
    const path = paths.find((each) => `/${basename(each)}` === request.url.split("?")[0]);
    response.writeHead(path ? 200 : 404, { "content-type": path?.endsWith(".html") ? "text/html" : "text/plain" });
    response.end(path && readFileSync(path));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  afterAll(() => void server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

export async function pick(page, paths, button = "Open…") {
  const [chooser] = await Promise.all([
    page.waitForEvent("filechooser"),
    page.getByRole("button", { name: button }).click(),
  ]);
  await chooser.setFiles(paths);
}

/** Drops files or folders as the desktop does. */
export async function drop(page, ...files) {
  const devTools = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await devTools.send("Input.dispatchDragEvent", { type, x: 200, y: 200, data });
}

export async function paste(page, text) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await page.keyboard.press("ControlOrMeta+v");
}

export async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** A point of an element, as shares of its width and height. */
export async function pointIn(page, selector, across, down) {
  const { x, y, width, height } = await page.locator(selector).boundingBox();
  return [x + width * across, y + height * down];
}

export async function drag(page, from, to) {
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to, { steps: 3 });
  await page.mouse.up();
}

export const snapshotOf = (page, label = "Snapshot") =>
  expect.poll(() => page.getByLabel(label, { exact: true }).inputValue());

/** The cells of the first row of a table that holds this text. */
export const cellsOf = (page, table, text) =>
  expect.poll(async () => {
    const cells = page.locator(`${table} [aria-selected]`, { hasText: text }).first().getByRole("gridcell");
    return (await cells.allTextContents()).map((cell) => cell.replace("⋯", "").trim());
  });

/** The text of every match, as an assertion that waits. */
export const textsOf = (page, selector) =>
  expect.poll(async () =>
    (await page.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, " ").trim()),
  );
export const textOf = (page, selector) =>
  expect.poll(async () => (await page.locator(selector).allTextContents()).join(" ").replace(/\s+/g, " "));
