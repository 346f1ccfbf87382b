import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { BIN, massifView, reportOf, scratch } from "../support/cli.ts";
import { fixture, fixtureText, massif, realMsPrint } from "../support/profiles.ts";

const SENSORD = fixture("sensord.massif");
const { write, folder } = scratch();
const exported = (format, ...words) => massifView(["export", "--format", format, ...words]).stdout;
const summaryOf = (...words) => ({ ...reportOf(words), file: "" });

test("folded is one line a stack, outermost first", () => {
  const file = write(
    "folded.massif",
    massif([{ stacks: { "a < mid < main": 300, "0x9000: a (app.c:99) < mid < main": 1, "b < main": 100 } }]),
  );
  expect(exported("folded", file)).toBe("main;b 100\nmain;mid;a 301\n");
});

test("csv is the site series, and a formula stays text", () => {
  const file = write(
    "csv.massif",
    massif([10, 20].map((bytes) => ({ stacks: { "0x10: =cmd (@a,b.c:7) < main": bytes } }))),
  );
  expect(exported("csv", file)).toBe(
    `function,file,line,trend,snapshot,time,bytes\n'=cmd,"'@a,b.c",7,unknown,0,0,10\n'=cmd,"'@a,b.c",7,unknown,1,1000,20\n`,
  );
});

test.each([
  [[SENSORD]],
  [[fixture("arm/pasted-excerpt.txt")]],
  [[fixture("arm/app1-scan.massif"), "--binary", fixture("arm/programs/app1")]],
])("json %# reads back to the same summary", (words) => {
  expect(summaryOf(write("export.json", exported("json", ...words)))).toEqual(summaryOf(...words));
});

test.each([
  ["filters", [SENSORD, "--alloc-fn", "x*", "--ignore-fn", "load_config"]],
  ["repair", [fixture("arm/app1-scan.massif"), "--binary", fixture("arm/programs/app1")]],
  ["ms_print text", [write("pasted.txt", realMsPrint(SENSORD))]],
  ["an excerpt", [fixture("arm/pasted-excerpt.txt")]],
  ["heaptrack", [fixture("heaptrack.massif")]],
  ["a command with a newline", [fixture("odd-arguments.massif")]],
])("the real ms_print accepts massif from %s", (_, words) => {
  const file = write("export.massif", exported("massif", ...words));
  const { snapshots, peak } = reportOf(words);
  expect(realMsPrint(file)).toContain(`Number of snapshots: ${snapshots.length}\n`);
  expect(reportOf([file])).toMatchObject({ peak, warnings: [] });
});

test("svg has a band and a legend entry for each large site, and escapes markup", () => {
  const svg = exported(
    "svg",
    write("markup.massif", fixtureText("sensord.massif").replace("./sensord", "./a <script>&")),
  );
  expect(svg.match(/data-band/g)).toHaveLength(11);
  expect(svg).toContain("record_event (sensord.c:26)");
  expect(svg).toContain("./a &#60;script&#62;&#38;");
});

test.each([[["export", "--format", "json"]], [["html"]]])("%j never overwrites an input, under any name", (words) => {
  const input = write(`input-${words[0]}`, fixtureText("sensord.massif"));
  symlinkSync(input, `${input}.link`);
  expect(massifView([...words, input, "-o", `${input}.link`])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("also an input"),
  });
  expect(readFileSync(input, "utf8")).toBe(fixtureText("sensord.massif"));
});

test("a failed write leaves the old file, and nothing beside it", () => {
  const output = write("kept.html", "old");
  const script = 'ulimit -f 8; trap "" XFSZ; exec "$0" "$1" html "$2" -o "$3"';
  const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, BIN, SENSORD, output], {
    encoding: "utf8",
  });
  expect([status, readFileSync(output, "utf8")]).toEqual([2, "old"]);
  expect(stderr).toContain("kept.html: cannot write");
  expect(readdirSync(folder).filter((name) => name.startsWith("kept"))).toEqual(["kept.html"]);
});

test("folded stacks mark a frame that was inferred", () => {
  const words = [fixture("arm/hub-scan.massif"), "--binary", fixture("arm/programs/hub")];
  expect(exported("folded", ...words)).toContain("main;serve;run_timers~;on_timer ");
});
