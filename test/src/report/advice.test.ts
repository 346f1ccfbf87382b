import { expect, test } from "vitest";
import { summaryText } from "../../../src/render/text/summary.ts";
import { allNotices } from "../../../src/report/notices/notices.ts";
import { valgrindCommand } from "../../../src/report/valgrind-command.ts";
import { judged } from "../../support/charts.ts";
import { massif, run } from "../../support/profiles.ts";

const noticesOf = async (text) => allNotices(...(await judged(text)));
const STYLE = { width: 100, unicode: false, colour: false, fullNames: false, paint: (_, text) => text };
const STDIO = "_IO_file_doallocate (filedoalloc.c:101) < puts (ioputs.c:40) < main";
const POOL = "0x48FA7B9: ??? (in /usr/lib/libstdc++.so.6) < call_init (dl-init.c:74)";

test.each([
  ["the stdio buffer", [{ stacks: { [STDIO]: 4096 } }]],
  ["that and libstdc++'s pool", [{ heap: 72_704 }, { stacks: { [STDIO]: 1024, [POOL]: 72_704 } }]],
  ["the size of a buffer, without a tree", [{ heap: 1024 }]],
  ["the size of the pool and a buffer, without a tree", [{ heap: 73_728 }, { heap: 77_824 }]],
  [
    "a locale, loaded in many steps",
    Array.from({ length: 200 }, (_, i) => ({
      stacks: { "_nl_find_locale < setlocale < main": 900 * Math.min(i + 1, 15) },
    })),
  ],
  ["nothing", [{ heap: 0 }]],
])("a heap of %s points to memory that Massif cannot see", async (_, snapshots) => {
  const [notice, ...others] = await noticesOf(massif([{ heap: 0 }, ...snapshots]));
  expect(notice.command).toContain("--pages-as-heap=yes");
  expect(notice.paragraphs.join()).toContain("--soname-synonyms");
  expect(others).toEqual([]);
});

test.each([
  ["a small block of the program's", massif([{ stacks: { [STDIO]: 4096, "parse < main": 64 } }])],
  ["more between the trees", massif([{ stacks: { [STDIO]: 4096 } }, { heap: 30_000 }])],
  ["small blocks without a tree", massif([{ heap: 40 }, { heap: 4096 }])],
  ["streams that leak", run({ [STDIO]: (_, i) => 4096 * (i + 1) }, 20)],
  ["streams that leak, in a short run", run({ [STDIO]: (_, i) => 1024 * (i + 1) }, 20)],
])("a heap with %s does not", async (_, text) => {
  expect((await noticesOf(text)).map(({ code }) => code)).not.toContain("runtime-only");
});

test.each(["0x484B116: ??? < main", "strdup (strdup.c:42) < 0x484B116: ??? < 0x484B220: ??? < main"])(
  "%s is explained as unloaded code, and not as a stripped program",
  async (stack) => {
    const notices = await noticesOf(run({ [stack]: (part) => 600_000 * part }));
    expect(notices.map(({ code }) => code)).toEqual(["unloaded-code"]);
    expect(notices[0].paragraphs.join()).toContain("dlclose");
  },
);

test.each([
  ["(none)", "leak.massif", undefined],
  ["(none)", "runs/massif.out.1", "massif.out.%p.new"],
  ["--massif-out-file=leak.massif", "leak.massif", "leak.massif.%p"],
  ["--massif-out-file=leak.massif --depth=9", "(standard input)", "leak.massif.%p"],
  ["--massif-out-file=out/%q{JOB}.%p", "out/nightly.7", "out/%q{JOB}.%p.new"],
  ["--massif-out-file=massif.out.%p.new", "massif.out.1.new", "massif.out.%p.new.again"],
])("recorded with %s and read as %s, the next run goes to %s", (options, name, output) => {
  const command = valgrindCommand({ options, name, command: "./app" }, []);
  expect([...command.matchAll(/--massif-out-file=([^ ']+)/g)].map(([, file]) => file)).toEqual(output ? [output] : []);
});

test("the summary of a near-empty heap leads with the advice, and charts nothing", async () => {
  const text = summaryText(STYLE, ...(await judged(massif([{ heap: 0 }, { stacks: { [STDIO]: 4096 } }]))));
  expect(text.split("\n\n")[1]).toMatch(/^The heap holds no more than the runtime's/);
  expect(text).not.toContain("instructions executed");
});

test("but it charts the stacks of a program that has no heap", async () => {
  const text = massif([{ heap: 0 }, { heap: 0 }]).replaceAll("mem_stacks_B=0", "mem_stacks_B=9000");
  expect(summaryText(STYLE, ...(await judged(text)))).toMatch(/no allocations.*" stacks/s);
});

test("a site at an address that may never have been code is explained too", async () => {
  const [analysis, growth] = await judged(
    massif([{ stacks: { "0x484B116: ??? < main": 9000 } }]).replace(/^desc:.*/, "desc: --pages-as-heap=yes"),
  );
  expect(analysis.table.sites[0].frame.name).toBe("???");
  expect(allNotices(analysis, growth).map(({ code }) => code)).toContain("stray-addresses");
});
