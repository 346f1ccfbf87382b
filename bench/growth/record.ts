// Usage: npm run record:growth -- DIR [FIRST_SEED] [COUNT]. Needs gcc and valgrind.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { generateProgram, MASSIF_SETTINGS, type Truth } from "./programs.ts";

const [folder, firstSeed = "1", count = "60"] = process.argv.slice(2);
if (!folder) throw new Error("usage: npm run record:growth -- DIR [FIRST_SEED] [COUNT]");
mkdirSync(folder, { recursive: true });

const truths: Record<string, Truth> = {};
for (let seed = Number(firstSeed); seed < Number(firstSeed) + Number(count); seed++) {
  const { source, truth } = generateProgram(seed);
  const profile = `run-${seed}.massif`;
  const settings = MASSIF_SETTINGS[seed % MASSIF_SETTINGS.length];
  writeFileSync(join(folder, "app.c"), source);
  execFileSync("gcc", ["-g", "-w", "-o", "app", "app.c"], { cwd: folder });
  execFileSync("valgrind", ["-q", "--tool=massif", `--massif-out-file=${profile}`, ...settings, "./app"], {
    cwd: folder,
  });
  truths[profile] = truth;
}
writeFileSync(join(folder, "truth.json"), JSON.stringify(truths));
