import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../../bench/browser.ts";
import { REPOSITORY } from "./profiles.ts";

export const VIEWER = `${REPOSITORY}dist/viewer.html`;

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
      viewport: { width: 1280, height: 800 },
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

export async function drop(page, path) {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (char) => char.charCodeAt(0))], name));
      return transfer;
    },
    [basename(path), readFileSync(path).toString("base64")],
  );
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

/** The text of every match, as an assertion that waits. */
export const textsOf = (page, selector) =>
  expect.poll(async () =>
    (await page.locator(selector).allTextContents()).map((text) => text.replace(/\s+/g, " ").trim()),
  );
export const textOf = (page, selector) =>
  expect.poll(async () => (await page.locator(selector).allTextContents()).join(" ").replace(/\s+/g, " "));
