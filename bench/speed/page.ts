// Usage: npm run bench:page [-- PROFILE...]. Times the viewer in Chromium, from an input event to the frame after it.
import { basename } from "node:path";
import type { Page } from "playwright-core";
import { launchChromium } from "../browser.ts";
import { measureInTurn, median, rounded } from "./measure.ts";
import { profilesToMeasure } from "./profiles.ts";

const VIEWER = new URL("../../dist/viewer.html", import.meta.url).href;
const ROUNDS = 3;
const POINTER_REST_MS = 200;

/** Runs in the page. It waits for the worker too, where an event starts one. */
const STOPWATCH = `for (const type of ["mouseup", "keydown"]) {
  addEventListener(type, ({ timeStamp }) => {
    window.elapsed = new Promise((resolve) => {
      const afterPaint = () => requestAnimationFrame(() => setTimeout(() => document.querySelector("main[aria-busy=true]") ? afterPaint() : resolve(performance.now() - timeStamp)));
      afterPaint();
    });
  }, true);
}`;

function interactions(page: Page): Record<string, () => Promise<void>> {
  const press = (key: string) => () => page.keyboard.press(key);
  const click = (selector: string) => () => page.locator(selector).first().click();
  return {
    "choose a site": click(".sites tbody tr:nth-child(3)"),
    "sort the sites": click("th.size-column button"),
    "previous snapshot": press("ArrowLeft"),
    "click the chart": () => page.locator(".plot").click({ position: { x: 800, y: 100 } }),
    "flame graph": press("2"),
    "zoom the flame graph": click(".flame [data-box='2']"),
    "flame graph from the allocator": click("text=From the allocator"),
    "next snapshot in the flame graph": async () => {
      await page.evaluate("document.activeElement.blur()");
      await page.keyboard.press("ArrowRight");
    },
    "call tree": press("3"),
    "fold a branch": click("[role=treeitem][aria-expanded] .amount"),
    callers: press("4"),
    diff: press("5"),
    source: press("6"),
    sites: press("1"),
    "brush a range": async () => {
      await page.evaluate("scrollTo(0, 0)");
      const { x = 0, y = 0 } = (await page.locator(".plot").boundingBox()) ?? {};
      await page.mouse.move(x + 300, y + 100);
      await page.mouse.down();
      await page.mouse.move(x + 800, y + 100);
      await page.mouse.up();
    },
    "clear the range": press("Escape"),
    search: () => page.locator(".search").press("a"),
    "open a frame's menu": click(".detail >> text=Actions"),
    "ignore a function, clicking at once": click("role=menuitem[name='Ignore']"),
    "remove the filter": click(".chip button"),
    "treat as an allocator, after resting on the item": async () => {
      await click(".detail >> text=Actions")();
      await page.hover("role=menuitem[name='Treat as allocator']");
      await page.waitForTimeout(POINTER_REST_MS);
      await click("role=menuitem[name='Treat as allocator']")();
    },
  };
}

const browser = await launchChromium();
for (const profile of profilesToMeasure()) {
  const times = new Map<string, number[]>();
  const note = (name: string, milliseconds: number): void =>
    void times.set(name, [...(times.get(name) ?? []), milliseconds]);
  for (let round = 0; round < ROUNDS; round++) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    await page.goto(VIEWER);
    await page.evaluate(STOPWATCH);
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click(".drop-zone")]);
    const start = performance.now();
    await chooser.setFiles(profile);
    await page.waitForFunction("document.querySelector('.plot svg')", undefined, { timeout: 300_000 });
    note("first chart", performance.now() - start);
    for (const [name, interact] of Object.entries(interactions(page))) {
      await interact();
      note(name, await page.evaluate<number>("window.elapsed"));
    }
    await page.close();
  }
  const [peer] = measureInTurn([["ms_print", profile]], 1);
  console.log(
    `${basename(profile)}: the first chart comes ${rounded((peer.seconds * 1000) / median(times.get("first chart") ?? []), 1)} times as fast as ms_print ends`,
  );
  console.table(
    Object.fromEntries([...times].map(([name, values]) => [name, { "median ms": Math.round(median(values)) }])),
  );
}
await browser.close();
