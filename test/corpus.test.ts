// Runs where a folder of further profiles lies beside the checkout, or MASSIF_VIEW_CORPUS names one.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { ratesOf, scoreGrowth } from "../bench/growth/score.ts";
import { findGrowth, readProfile, summarize } from "../src/index.ts";
import { massifView } from "./support/cli.ts";
import { REPOSITORY, totalsOf } from "./support/profiles.ts";

const CORPUS = process.env.MASSIF_VIEW_CORPUS ?? join(REPOSITORY, "../shared/profiles");
const files = existsSync(CORPUS)
  ? readdirSync(CORPUS, { recursive: true, withFileTypes: true })
      .filter(
        (entry) => entry.isFile() && !entry.parentPath.endsWith("programs") && !/\.(json|md|tsv)$/.test(entry.name),
      )
      .map((entry) => relative(CORPUS, join(entry.parentPath, entry.name)))
  : [];
const read = (file) => readProfile(readFileSync(join(CORPUS, file)), { name: file });

describe.skipIf(files.length === 0)("the corpus", () => {
  test.each(files)("%s has the numbers that its text gives, and is called scanned only if it is", async (file) => {
    const text = readFileSync(join(CORPUS, file), "latin1");
    const profile = await read(file);
    const written = [...text.matchAll(/^mem_heap_B=(\d+)|^ *\d+ +[\d,X]+ +[\d,X]+ +([\d,]+) +[\d,X]+ +[\d,]+$/gm)].map(
      ([, raw, printed]) => Number(raw ?? printed.replaceAll(",", "")),
    );
    if (written.length > 0) expect(profile.snapshots.map(({ heapBytes }) => heapBytes)).toEqual(written);
    expect(profile.snapshots.length).toBeGreaterThan(0);
    expect(summarize(profile).stacks.quality === "scanned").toBe(/^arm\/(app\d|sqlite)-scan/.test(file));
  });

  test.for(files)("%s prints as in ms_print, and that text reads back", async (file, { skip }) => {
    const path = join(CORPUS, file);
    const real = spawnSync("ms_print", [path], { encoding: "latin1", maxBuffer: 2 ** 30 });
    if (real.status !== 0) skip("ms_print refuses it");
    const ours = massifView(["print", path], { encoding: "latin1" }).stdout;
    const cutAtHash = (text) => text.replace(/(B\) [^#\n]*)#.*/g, "$1");
    expect(cutAtHash(ours) === real.stdout).toBe(true);
    const profile = await read(file);
    if (profile.warnings.length === 0)
      expect(totalsOf(await readProfile(Buffer.from(real.stdout, "latin1")))).toEqual(totalsOf(profile));
  });

  test("growth is found with the promised precision and recall", async () => {
    const { precision, recall, named } = ratesOf((await scoreGrowth(join(CORPUS, "growth"))).tallies["massif-view"]);
    expect(precision).toBeGreaterThanOrEqual(0.95);
    expect(recall).toBeGreaterThanOrEqual(0.9);
    expect(named).toBeGreaterThanOrEqual(0.9);
  });

  test.each(["cpp-shop-inlined", "cpp-shop-longer"])("%s has exactly its two growing functions", async (name) => {
    const { sites } = findGrowth(await read(`recorded/${name}.massif`));
    expect(sites.filter(({ trend }) => trend === "growing").map((site) => site.function.split("::").at(-1))).toEqual([
      "rememberOrder",
      "subscribe",
    ]);
  });
});
