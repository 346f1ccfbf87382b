import { readFileSync, statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { massifView, scratch } from "../support/cli.ts";
import { fixture, fixtureText, run } from "../support/profiles.ts";
import { drop, pick, serve, textOf, textsOf, useBrowser, VIEWER } from "../support/viewer.ts";

const { write, path, folder } = scratch();
const SENSORD = fixture("sensord.massif");
const VERDICT = "4 sites grow, +1.26 MiB, led by record_event";
massifView(["html", SENSORD, "-o", path("report.html")]);
const origin = await serve([VIEWER, SENSORD, path("report.html")]);
const visit = useBrowser();

describe.each([
  ["from disk", `file://${VIEWER}`, `file://${path("report.html")}`],
  ["over HTTP", `${origin}/viewer.html`, `${origin}/report.html`],
])("%s", (_, viewer, report) => {
  test("a report shows the answer on its first screen", async () => {
    const page = await visit(report);
    await textOf(page, ".headline").toMatch(/\.\/sensord.*Peak 1\.92 MiB/);
    await textsOf(page, ".verdict").toEqual([VERDICT]);
    expect(await page.locator("[data-band]").count()).toBe(10);
    const row = page.locator(".sites tbody tr").first();
    expect(await row.textContent()).toContain("record_event sensord.c:26");
    expect((await row.boundingBox()).y).toBeLessThan(700);
  });

  test("a dropped gzip file opens; a bad one names its cause and keeps what was open", async () => {
    const page = await visit(viewer);
    await drop(page, write("packed", gzipSync(fixtureText("sensord.massif"))));
    await textsOf(page, ".verdict").toEqual([VERDICT]);
    await drop(page, write("log.txt", "==1== Memcheck, a memory error detector\n"));
    await textOf(page, "[role=alert]").toContain("log.txt: this is Memcheck output");
    await textsOf(page, ".verdict").toEqual([VERDICT]);
  });

  test("pasted ms_print text gets its diagnosis, with a command to copy", async () => {
    const page = await visit(viewer);
    await page.evaluate((text) => navigator.clipboard.writeText(text), fixtureText("arm/pasted-excerpt.txt"));
    await page.keyboard.press("ControlOrMeta+v");
    await textOf(page, ".notices").toMatch(/5 of 89 snapshots.*have no stack/);
    await page.getByRole("button", { name: "Copy" }).click();
    await expect
      .poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toMatch(/^valgrind .*--unw-stack-scan-thresh=5/);
  });

  test.each([
    ["A C++ leak", "2 sites grow"],
    ["ARM, empty stacks", "The heap grows"],
    ["ARM, stack scan", "ARM stack scan"],
  ])("the sample %s opens, and survives a reload", async (title, words) => {
    const page = await visit(viewer);
    await page.getByRole("button", { name: title }).click();
    await textOf(page, ".headline, .notices").toContain(words);
    await page.reload();
    await textOf(page, ".headline, .notices").toContain(words);
  });
});

test("?profile=URL is fetched", async () => {
  await textsOf(
    await visit(`${origin}/viewer.html?profile=sensord.massif`, { fetches: ["/sensord.massif"] }),
    ".verdict",
  ).toEqual([VERDICT]);
});

test("several profiles are switched between, joined, compared and closed", async () => {
  const page = await visit(`file://${VIEWER}`);
  await pick(
    page,
    [1, 2, 3, 4, 5, 6].map((n) => fixture(`vgdb/dump.${n}`)),
  );
  await textOf(page, ".verdict").toContain("Inconclusive");
  await page.getByLabel("Join").check();
  await textOf(page, ".verdict").toContain("log_request");
  await page.getByRole("button", { name: "dump.6", exact: true }).click();
  await page.getByRole("button", { name: "Compare" }).click();
  const { sites } = JSON.parse(massifView(["diff", fixture("vgdb/dump.1"), fixture("vgdb/dump.6"), "--json"]).stdout);
  await textsOf(page, ".changes tbody .name").toEqual(sites.map((site) => site.function));
  await page.getByRole("button", { name: "Close dump.6" }).click();
  await textsOf(page, ".profile[data-shown=true] .clipped").toEqual(["dump.1"]);
});

test("a dropped binary repairs a scan, a wrong one is refused, and a switch shows the raw stacks", async () => {
  const page = await visit(`file://${VIEWER}#v=1&sample=arm-scan&view=tree`);
  const count = (trust) => expect.poll(() => page.locator(`.tree .frame.${trust}`).count());
  await count("guessed").toBeGreaterThan(0);
  await drop(page, fixture("arm/programs/app2"));
  await textOf(page, "[role=alert]").toContain("app2: this binary does not match");
  await count("verified").toBe(0);
  await drop(page, fixture("arm/programs/app1"));
  await count("verified").toBeGreaterThan(0);
  await count("stale").toBe(0);
  await page.getByLabel("Raw stacks").check();
  await count("stale").toBeGreaterThan(0);
});

test("an xtree report has measures and no chart", async () => {
  const page = await visit(`file://${VIEWER}`);
  await drop(page, fixture("xtree-report.ms"));
  await page.getByLabel("Snapshot", { exact: true }).selectOption("1");
  await textOf(page, ".sites tbody").toMatch(/\d blocks/);
  expect(await page.locator(".chart").count()).toBe(0);
});

test("markup stays text and long names break nothing, in every view and at 400 px", async () => {
  const markup = "</script><img src=x onerror=alert(1)><!--";
  write("app.c", `${markup}\n`);
  const stacks = { [`0x10: ${"long".repeat(500)} (app.c:1) < 0x20: ${markup} (app.c:1) < main`]: (t) => 1e6 * t };
  const file = write(`${"n".repeat(200)}`, run(stacks, 10, { command: `./app ${markup}` }));
  massifView(["html", file, "--full-names", "--source", folder, "-o", path("markup.html")]);
  const page = await visit(`file://${path("markup.html")}`, { viewport: { width: 400, height: 800 } });
  await textsOf(page, "h1").toEqual([`./app ${markup}`]);
  for (const tab of await page.getByRole("tab").all()) {
    await tab.click();
    await textOf(page, "[role=tabpanel]").toContain("longlong");
    expect(
      await page.evaluate(() => [document.images.length, document.documentElement.scrollWidth <= innerWidth]),
      await tab.textContent(),
    ).toEqual([0, true]);
  }
  await textOf(page, ".code").toContain(markup);
});

test("a report embedded as version 1 still opens whole", async () => {
  const stored = readFileSync(fixture("stored/embedded-report-v1.html"), "utf8");
  const page = await visit(`file://${write("old.html", readFileSync(VIEWER, "utf8") + stored)}`);
  await textOf(page, ".chip").toContain("Ignore: load_config");
  await textOf(page, ".detail .code").toContain("record_event");
});

test("the page is under 400 KB without its samples", () =>
  expect(statSync(path("report.html")).size).toBeLessThan(400_000));
