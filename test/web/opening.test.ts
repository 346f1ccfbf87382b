import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, statSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { massifView, scratch } from "../support/cli.ts";
import { fixture, fixtureText, run } from "../support/profiles.ts";
import {
  CHOSEN,
  drop,
  paste,
  pick,
  press,
  sample,
  serve,
  textOf,
  textsOf,
  useBrowser,
  VIEWER,
} from "../support/viewer.ts";

const { write, path, folder } = scratch();
const SENSORD = fixture("sensord.massif");
const [VERDICT] = /^Memory grows.*/m.exec(massifView([SENSORD]).stdout);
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
    await textOf(page, ".verdict").toMatch(VERDICT);
    await textOf(page, CHOSEN).toMatch(/sensord\.c:\d+.*growing/);
    expect((await page.locator(CHOSEN).boundingBox()).y).toBeLessThan(500);
  });

  test("a dropped gzip file opens; a bad one names its cause and keeps what was open", async () => {
    const page = await visit(viewer);
    await drop(page, write("packed", gzipSync(fixtureText("sensord.massif"))));
    await textOf(page, ".verdict").toMatch(VERDICT);
    await drop(page, write("log.txt", "==1== Memcheck, a memory error detector\n"));
    await textOf(page, "[role=alert]").toContain("log.txt: this is Memcheck output");
    await textOf(page, ".verdict").toMatch(VERDICT);
  });

  test("pasted ms_print text gets its diagnosis, with a command to copy", async () => {
    const page = await visit(viewer);
    await paste(page, fixtureText("arm/pasted-excerpt.txt"));
    await textOf(page, ".notices").toContain("have no stack");
    await textOf(page, ".sites .titles").not.toContain("peak");
    await page.getByRole("button", { name: "Copy" }).click();
    await expect
      .poll(() => page.evaluate(() => navigator.clipboard.readText()))
      .toMatch(/^valgrind .*--unw-stack-scan-thresh=5/);
  });

  test("a dropped folder of sources shows the code, and one of other sources says so", async () => {
    const page = await visit(report);
    await drop(page, fixture("demo/shop.cpp"));
    await textOf(page, "[role=alert]").toContain("shop.cpp: this profile names no such source file");
    await drop(page, fixture("programs"));
    await textOf(page, ".message.info").toContain("programs: found 1 source file");
    await textOf(page, ".detail .code [aria-current=true]").toContain("SITE static void");
  });
});

test.each([
  ["A C++ leak", "led by Shop::session_for"],
  ["ARM, empty stacks", "no site can be blamed"],
  ["ARM, stack scan", "ARM stack scan"],
])("the sample %s opens, and survives a reload", async (title, words) => {
  const page = await visit(`file://${VIEWER}`);
  await page.getByRole("button", { name: title }).click();
  await textOf(page, ".headline, .notices").toContain(words);
  await page.waitForURL(/sample=/);
  await page.reload();
  await textOf(page, ".headline, .notices").toContain(words);
});

test("?profile=URL is fetched", async () => {
  const page = await visit(`${origin}/viewer.html?profile=sensord.massif`, { fetches: ["/sensord.massif"] });
  await textOf(page, ".verdict").toMatch(VERDICT);
});

test("pasted junk is refused in words", async () => {
  const page = await visit(`file://${VIEWER}`);
  await paste(page, "see you at lunch");
  await textOf(page, "[role=alert]").toMatch(/^pasted text: .*Massif profile/);
});

test("a dropped source file is code, not a bad profile", async () => {
  const page = await visit(sample("cpp-leak"));
  await drop(page, fixture("programs/srv.cpp"));
  await textOf(page, ".detail .code [aria-current=true]").toContain("rememberOrder");
  await textsOf(page, "[role=alert]").toEqual([]);
});

test("a folder with a profile and its sources opens both", async () => {
  const page = await visit(`file://${VIEWER}`);
  await drop(page, fixture("demo"));
  await textOf(page, ".detail .code [aria-current=true]").toContain("try_emplace");
});

test("every profile in a folder or an archive opens, whatever its name, and other files are skipped", async () => {
  const page = await visit(`file://${VIEWER}`);
  mkdirSync(path("sent"));
  write("sent/notes.txt", "It grows overnight.\n");
  write("sent/monday", fixtureText("sensord.massif"));
  write("sent/more.zip", zipSync({ README: Buffer.from("Hello"), shop: readFileSync(fixture("cpp-shop.massif")) }));
  await drop(page, path("sent"));
  await textsOf(page, ".profile .clipped").toEqual(["monday", "more.zip/shop"]);
  await textsOf(page, "[role=alert]").toEqual([]);
});

test("an xz file opens under the page's policy, which allows no eval", async () => {
  write("run.xz", execFileSync("xz", ["-c", SENSORD]));
  const page = await visit(`file://${VIEWER}`);
  await drop(page, path("run.xz"));
  await textOf(page, ".verdict").toMatch(VERDICT);
  expect(await page.locator("meta[http-equiv]").getAttribute("content")).not.toContain("'unsafe-eval'");
});

test("dumps of one process open joined, and can be taken apart and closed", async () => {
  const page = await visit(`file://${VIEWER}`);
  await pick(
    page,
    [1, 2, 3, 4, 5, 6].map((n) => fixture(`vgdb/dump.${n}`)),
  );
  await textOf(page, ".verdict").toContain("log_request");
  await page.getByLabel("Profile", { exact: true }).selectOption("dump.6");
  await textOf(page, ".verdict").toContain("Inconclusive");
  await page.getByRole("button", { name: "Close dump.6" }).click();
  await textsOf(page, ".profile-list option").toEqual(["dump.1", "dump.2", "dump.3", "dump.4", "dump.5"]);
});

test("many processes open on one table, with the one that grows first", async () => {
  mkdirSync(path("ranks"));
  for (let rank = 0; rank < 256; rank++) {
    const stacks = { "load < main": () => 1e5 + rank, "queue < main": (t) => (rank === 170 ? 1e6 * t : 5000) };
    write(`ranks/massif.out.${rank}`, run(stacks, 12, { command: `./solver ${rank}` }));
  }
  const page = await visit(`file://${VIEWER}`);
  await drop(page, path("ranks"));
  await page.waitForSelector(".processes", { timeout: 60_000 });
  await textOf(page, "[role=tabpanel] h2").toMatch(/^256 processes: 1 growing/);
  await textOf(page, ".processes [aria-rowindex='2']").toMatch(/massif\.out\.170.*growing.*queue/);
  await press(page, "ArrowDown", "ArrowUp", "Enter");
  await textOf(page, ".sites [aria-selected=true]").toContain("queue");
});

test("a dropped binary repairs a scan, a wrong one is refused, and a switch shows the raw stacks", async () => {
  const page = await visit(sample("arm-scan", "view=tree"));
  const count = (trust) => expect.poll(() => page.locator(`.tree .frame.${trust}`).count());
  await count("guessed").toBeGreaterThan(0);
  await drop(page, fixture("arm/programs/app2"));
  await textOf(page, "[role=alert]").toMatch(/^app2: .*does not match/);
  await count("verified").toBe(0);
  await drop(page, fixture("arm/programs/app1"));
  await count("verified").toBeGreaterThan(0);
  await count("stale").toBe(0);
  await page.getByRole("button", { name: /notice/i }).click();
  await page.getByLabel("Raw stacks").check();
  await count("stale").toBeGreaterThan(0);
});

test("a dropped build names a stripped program's frames, and gives the command that adds lines", async () => {
  const inFolder = (program, ...words) => spawnSync(program, words, { cwd: folder });
  inFolder("gcc", "-g", fixture("programs/sensord.c"), "-o", "build");
  inFolder("strip", "build", "-o", "sensord");
  inFolder("valgrind", "--tool=massif", "--massif-out-file=board.massif", "./sensord");
  const page = await visit(`file://${VIEWER}`);
  await drop(page, path("board.massif"));
  await textOf(page, CHOSEN).toMatch(/^0x/);
  await drop(page, path("build"));
  await textOf(page, ".sites").toContain("record_event");
  await page.getByRole("button", { name: /notice/i }).click();
  await textOf(page, ".notices .command").toContain("massif-view open board.massif --binary build");
});

test("a pasted branch is shown as its share of the heap, not as the peak", async () => {
  const page = await visit(`file://${VIEWER}`);
  await paste(
    page,
    "->25.00% (10,485,760B) 0x401200: decode (sprite.c:88)\n  ->25.00% (10,485,760B) 0x401400: main (game.c:7)\n",
  );
  await textOf(page, CHOSEN).toMatch(/^decode.*10.0 MiB25%/);
  await textOf(page, ".headline, .titles").not.toMatch(/peak|snapshot 0/i);
});

test("an xtree report has measures and no chart", async () => {
  const page = await visit(`file://${VIEWER}`);
  await drop(page, fixture("xtree-report.ms"));
  await page.getByLabel("Snapshot", { exact: true }).selectOption("1");
  await textOf(page, ".sites").toMatch(/\d blocks/);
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

test("the page is under 600 KB with its samples", () => expect(statSync(VIEWER).size).toBeLessThan(600_000));
