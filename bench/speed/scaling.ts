// Usage: npm run bench:scaling. What ten times the snapshots, paths, depth, or trees and sites together, costs, as a ratio.
import { closeSync, mkdirSync, openSync, readFileSync, rmSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { readProfile } from "../../src/read/read-profile.ts";
import { seededRandom } from "../random.ts";
import { MASSIF_VIEW, measureInTurn, rounded } from "./measure.ts";
import { WORK_FOLDER } from "./profiles.ts";

interface Size {
  readonly snapshots: number;
  readonly paths: number;
  readonly depth: number;
}

const SCAN = "fixtures/arm/app1-scan.massif";
const BINARY = "fixtures/arm/programs/app1";
const BASE: Size = { snapshots: 40, paths: 1000, depth: 20 };
const DIAGONAL = 2000;
const PATHS_PER_SITE = 10;

/** Every path is a chain of frames named by `labelAt`. A tenth of them grow. */
function writeProfile(
  path: string,
  { snapshots, paths, depth }: Size,
  labelAt: (site: number, level: number, random: () => number) => string,
): void {
  const random = seededRandom(1);
  const chains = Array.from({ length: paths }, (_, i) =>
    Array.from({ length: depth }, (_, level) => labelAt(Math.floor(i / PATHS_PER_SITE), level, random)),
  );
  const file = openSync(path, "w");
  writeSync(file, "desc: (none)\ncmd: ./scaling\ntime_unit: i\n");
  for (let id = 0; id < snapshots; id++) {
    const sizes = chains.map((_, i) => 5000 + (i % 100 < 10 ? id * 500 : (id * i) % 700));
    const heap = sizes.reduce((a, b) => a + b);
    writeSync(
      file,
      `snapshot=${id}\ntime=${id * 1000}\nmem_heap_B=${heap}\nmem_heap_extra_B=0\nmem_stacks_B=0\nheap_tree=detailed\nn${paths}: ${heap} (heap allocation functions)\n`,
    );
    chains.forEach((chain, i) => {
      writeSync(
        file,
        chain
          .map((label, level) => `${" ".repeat(level + 1)}n${level + 1 < depth ? 1 : 0}: ${sizes[i]} ${label}\n`)
          .join(""),
      );
    });
  }
  closeSync(file);
}

/** Each tree holds one site that no other has, so a table of every site in every tree would grow with the square. */
function writeDiagonal(path: string, count: number): void {
  const snapshots = Array.from(
    { length: count },
    (_, id) =>
      `snapshot=${id}\ntime=${id * 1000}\nmem_heap_B=100\nmem_heap_extra_B=0\nmem_stacks_B=0\nheap_tree=detailed\n` +
      `n1: 100 (heap allocation functions)\n n1: 100 0x${(id + 16).toString(16)}: f${id} (a.c:${id})\n  n0: 100 0x2: main (a.c:2)\n`,
  );
  writeFileSync(path, `desc: (none)\ncmd: ./scaling\ntime_unit: i\n${snapshots.join("")}`);
}

const scanLabels = (await readProfile(readFileSync(SCAN))).frames
  .filter(({ kind }) => kind === "code")
  .map(({ label }) => label);
const plain = join(WORK_FOLDER, "plain.massif");
const scanned = join(WORK_FOLDER, "scanned.massif");
const jobs = {
  read: ["print", "--threshold=100", plain],
  summary: ["summary", plain],
  growth: ["growth", "--json", plain],
  diff: ["diff", "--json", plain, plain],
  "ARM repair": ["summary", "--stack-scan", "--binary", BINARY, scanned],
};

type Costs = ReturnType<typeof measureInTurn>;

function costsAt(size: Size): Costs {
  writeProfile(plain, size, (site, level, random) => {
    const id = level === 0 ? site : 1e6 + Math.floor(random() * 2000);
    return `0x${(0x400000 + id * 16).toString(16)}: f${id} (app.c:${id + 1})`;
  });
  writeProfile(scanned, size, (_site, _level, random) => scanLabels[Math.floor(random() * scanLabels.length)]);
  return measure(Object.values(jobs));
}

function diagonalCostsAt(count: number): Costs {
  writeDiagonal(plain, count);
  // No binary has a function for each tree, so there is nothing to repair.
  return measure(Object.values(jobs).filter((words) => words.includes(plain)));
}

function measure(commands: readonly string[][]): Costs {
  const [bare, ...costs] = measureInTurn(
    [["--version"], ...commands].map((words) => [...MASSIF_VIEW, ...words]),
    3,
  );
  return costs.map(({ seconds, megabytes }) => ({
    seconds: seconds - bare.seconds,
    megabytes: megabytes - bare.megabytes,
  }));
}

function row(title: string, from: number, small: Costs, large: Costs): [string, object] {
  const ratios = large.map(({ seconds, megabytes }, i) => [
    Object.keys(jobs)[i],
    `${rounded(seconds / small[i].seconds, 1)} / ${rounded(megabytes / small[i].megabytes, 1)}`,
  ]);
  return [`${title} ${from} to ${from * 10}`, Object.fromEntries(ratios)];
}

mkdirSync(WORK_FOLDER, { recursive: true });
const base = costsAt(BASE);
const rows = [
  ...Object.entries(BASE).map(([dimension, value]) =>
    row(dimension, value, base, costsAt({ ...BASE, [dimension]: value * 10 })),
  ),
  row("trees and sites", DIAGONAL, diagonalCostsAt(DIAGONAL), diagonalCostsAt(DIAGONAL * 10)),
];
for (const path of [plain, scanned]) rmSync(path);
console.log("Times the time / times the memory, both less Node's start-up");
console.table(Object.fromEntries(rows));
