// Usage: npm run bench:page [-- PROFILE...]. Times the viewer in Chromium, from an input event to the frame after it.
import { basename } from "node:path";
import type { Page } from "playwright-core";
import { launchChromium } from "../browser.ts";
import { measureInTurn, median, rounded } from "./measure.ts";
import { profilesToMeasure } from "./profiles.ts";

const VIEWER = new URL("../../dist/viewer.html", import.meta.url).href;
const ROUNDS = 3;
const BUDGET_MS = 100;
/** Nobody acts on a screen in the instant that it appears. */
const READING_PAUSE_MS = 500;

/** A filter or a comparison is `drawn` when the page shows that it was asked for, and `done` with its result. */
interface Timing {
  readonly drawn: number;
  readonly done: number;
}

/** Runs in the page, and times the last event of an interaction. */
const STOPWATCH = `for (const type of ["pointerup", "pointermove", "keydown", "wheel", "change"]) {
  addEventListener(type, ({ timeStamp }) => {
    const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp))));
    window.timing = nextFrame().then(async (drawn) => {
      let done = drawn;
      while (document.querySelector("[aria-busy=true]")) done = await nextFrame();
      return { drawn, done };
    });
  }, true);
}`;

async function choose(page: Page, button: string, file: string): Promise<void> {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.click(button)]);
  await chooser.setFiles(file);
}

function interactions(page: Page, profile: string): Record<string, () => Promise<unknown>> {
  const { mouse, keyboard } = page;
  const press = (key: string) => () => keyboard.press(key);
  const click = (selector: string) => () => page.locator(selector).first().click();
  const pointIn = async (selector: string, across: number, down: number): Promise<[number, number]> => {
    const { x = 0, y = 0, width = 0, height = 0 } = (await page.locator(selector).boundingBox()) ?? {};
    return [x + width * across, y + height * down];
  };
  const drag = (selector: string, from: number, to: number) => async () => {
    await mouse.move(...(await pointIn(selector, from, 0.3)));
    await mouse.down();
    await mouse.move(...(await pointIn(selector, to, 0.3)));
    await mouse.up();
  };
  const scroll = (selector: string) => async () => {
    await mouse.move(...(await pointIn(selector, 0.3, 0.5)));
    await mouse.wheel(0, 600);
  };
  return {
    "choose a site": click(".sites [aria-selected=false]"),
    "scroll the sites": scroll(".sites"),
    "sort the sites": click(".sites .size-column button"),
    "previous snapshot": press("["),
    "point at the chart": async () => mouse.move(...(await pointIn(".plot", 0.5, 0.6))),
    "click the chart": async () => mouse.click(...(await pointIn(".plot", 0.7, 0.6))),
    "more bands": () => page.getByLabel("Sites with a band").selectOption("16"),
    "flame graph": press("2"),
    "point at a box": async () => mouse.move(...(await pointIn(".flame", 0.1, 0.2))),
    "choose a box": async () => mouse.click(...(await pointIn(".flame", 0.1, 0.2))),
    "move by key": press("ArrowDown"),
    "zoom to a box": press("Enter"),
    "zoom in freely": press("+"),
    pan: drag(".flame", 0.6, 0.3),
    "flame graph from the allocator": click("text=From the allocator"),
    "next snapshot in the flame graph": press("]"),
    "search in the flame graph": () => page.locator(".search").press("v"),
    "clear the search": press("Escape"),
    "call tree": press("3"),
    "close a branch": click(".tree [aria-expanded=true] .twisty"),
    "open all under a branch": press("*"),
    "scroll the tree": scroll(".tree"),
    callers: press("4"),
    "choose a function": press("ArrowDown"),
    diff: press("5"),
    source: press("6"),
    sites: press("1"),
    "brush a range": drag(".plot", 0.3, 0.8),
    "clear the range": press("Escape"),
    "search the sites": () => page.locator(".search").press("a"),
    "open a frame's menu": click(".detail >> text=Actions"),
    "ignore a function": click(".menu button:nth-of-type(4)"),
    "remove the filter": click(".chip button"),
    "treat as an allocator": async () => {
      await click(".detail >> text=Actions")();
      await click(".menu button:nth-of-type(2)")();
    },
    "compare two runs": async () => {
      await choose(page, "text=Open…", profile);
      await page.waitForSelector(".profile + .profile");
      await page.waitForSelector("main[aria-busy=false]");
      await page.waitForTimeout(READING_PAUSE_MS);
      await click(".profiles > button")();
    },
    "previous snapshot of a comparison": press("["),
  };
}

const browser = await launchChromium();
for (const profile of profilesToMeasure()) {
  const firstCharts: number[] = [];
  const timings = new Map<string, (Timing & { busy: number })[]>();
  for (let round = 0; round < ROUNDS; round++) {
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    // The main thread's own time, which other work on the machine does not lengthen.
    const devTools = await page.context().newCDPSession(page);
    await devTools.send("Performance.enable", { timeDomain: "threadTicks" });
    const busyMs = async (): Promise<number> =>
      ((await devTools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration")?.value ??
        0) * 1000;
    await page.goto(VIEWER);
    await page.evaluate(STOPWATCH);
    await choose(page, ".drop-zone", profile);
    const start = performance.now();
    await page.locator(".plot > svg").waitFor({ timeout: 300_000 });
    firstCharts.push(performance.now() - start);
    await page.waitForTimeout(READING_PAUSE_MS);
    for (const [name, interact] of Object.entries(interactions(page, profile))) {
      const busyBefore = await busyMs();
      await interact();
      const timing = await page.evaluate<Timing>("window.timing");
      timings.set(name, [...(timings.get(name) ?? []), { ...timing, busy: (await busyMs()) - busyBefore }]);
    }
    await page.close();
  }
  const [peer] = measureInTurn([["ms_print", profile]], 1);
  const firstChart = median(firstCharts);
  console.log(
    `${basename(profile)}: the first chart comes after ${Math.round(firstChart)} ms, ${rounded((peer.seconds * 1000) / firstChart, 1)} times as fast as ms_print ends`,
  );
  const rows = [...timings].map(([name, values]) => {
    const middle = (field: keyof (typeof values)[number]): number =>
      Math.round(median(values.map((each) => each[field])));
    return [
      name,
      { "drawn ms": middle("drawn"), "done ms": middle("done"), "main thread ms": middle("busy") },
    ] as const;
  });
  console.table(Object.fromEntries(rows));
  const slow = rows.filter(([, row]) => row["drawn ms"] >= BUDGET_MS).map(([name]) => name);
  console.log(`Drawn after ${BUDGET_MS} ms or more: ${slow.join(", ") || "none"}`);
}
await browser.close();
