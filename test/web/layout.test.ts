import { expect, test } from "vitest";
import { scratch } from "../support/cli.ts";
import { run } from "../support/profiles.ts";
import { drag, drop, pointIn, press, sample, useBrowser, VIEWER, VIEWS } from "../support/viewer.ts";

const { write } = scratch();
const visit = useBrowser();
const topOf = async (page, selector) => (await page.locator(selector).boundingBox()).y;

/** What does not fit: the page in the window, a tab or a column's title in its box. */
function overflows() {
  const { scrollWidth, scrollHeight } = document.documentElement;
  const cut = [...document.querySelectorAll("[role=tab], [role=columnheader] > *")].filter((element) => {
    const [own, room] = [element, element.parentElement].map((each) => each.getBoundingClientRect());
    return element.scrollWidth > element.clientWidth + 1 || own.left < room.left - 1 || own.right > room.right + 1;
  });
  return [
    ...(scrollWidth > innerWidth || scrollHeight > innerHeight ? ["the page"] : []),
    ...cut.map((each) => each.textContent),
  ];
}

test.each([
  [390, 844],
  [1366, 768],
  [2560, 1440],
])("at %i × %i, every view fits the window and keeps its sizes", async (width, height) => {
  const page = await visit(sample("cpp-leak"), { viewport: { width, height } });
  for (const [index, view] of VIEWS.entries()) {
    await press(page, String(index + 1));
    await page.waitForURL(index === 0 ? /./ : new RegExp(`view=${view}`));
    await expect.poll(() => page.evaluate(overflows), { message: view }).toEqual([]);
    if (view !== "flame") expect(await page.locator(".titles .size-column").first().isVisible(), view).toBe(true);
  }
});

test.each(["flame", "tree"])("at 1366 × 768, %s starts in the top third, also under a notice", async (view) => {
  const page = await visit(sample("arm-scan", `view=${view}&range=200000..300000`));
  expect((await page.locator(".notices").boundingBox()).height).toBeLessThan(30);
  expect(await topOf(page, "[role=tabpanel]")).toBeLessThan(768 / 3);
});

test("the divider is dragged, and stays where it was left", async () => {
  const page = await visit(sample("cpp-leak"));
  const before = await topOf(page, "[role=tabpanel]");
  const [x, y] = await pointIn(page, ".divider", 0.5, 0.5);
  await drag(page, [x, y], [x, y + 100]);
  await page.reload();
  await expect.poll(async () => Math.round((await topOf(page, "[role=tabpanel]")) - before)).toBe(100);
});

test("a tall window is filled with rows", async () => {
  const stacks = Object.fromEntries(Array.from({ length: 80 }, (_, i) => [`f${i} < main`, () => 1e5 + i]));
  const page = await visit(`file://${VIEWER}`, { viewport: { width: 2560, height: 1440 } });
  await drop(page, write("eighty", run(stacks, 5)));
  await page.waitForSelector(".sites");
  await expect.poll(() => topOf(page, ".sites [role=row]:last-child:not(.titles)")).toBeGreaterThan(1400);
});
