// Usage: npm run record:arm -- DIR SCAN_ROOT EXACT_ROOT [FIRST_SEED] [COUNT]. docs/arm.md says what the roots hold.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { SCAN_FLAGS } from "../../src/report/valgrind-command.ts";
import { BUILDS, generateProgram } from "./programs.ts";

const [folder, scanRoot, exactRoot, firstSeed = "1", count = "32"] = process.argv.slice(2);
if (!exactRoot) throw new Error("usage: npm run record:arm -- DIR SCAN_ROOT EXACT_ROOT [FIRST_SEED] [COUNT]");
const programs = resolve(folder, "programs");
mkdirSync(programs, { recursive: true });

function compile(source: string, output: string, flags: readonly string[], cpp: boolean | undefined): void {
  const file = `${output}.${cpp ? "cpp" : "c"}`;
  writeFileSync(join(programs, file), source);
  const words = ["-g", "-Wno-psabi", `-ffile-prefix-map=${programs}=.`, "-o", output, file, ...flags];
  execFileSync(`arm-linux-gnueabihf-${cpp ? "g++" : "gcc"}`, words, { cwd: programs });
}

/** With bytes as the time unit, two runs of one program have the same snapshots. */
function record(name: string, root: string, kind: string, flags: readonly string[]): void {
  const tools = resolve(root, "usr/libexec/valgrind");
  const env = { PATH: process.env.PATH, VALGRIND_LIB: tools, VALGRIND_LAUNCHER: resolve(root, "usr/bin/valgrind.bin") };
  const options = ["--time-unit=B", "--detailed-freq=1", "--max-snapshots=10", ...flags];
  const massif = [join(tools, "massif-arm-linux"), "--tool=massif", "-q", ...options];
  const words = ["-L", resolve(root), ...massif, `--massif-out-file=../${name}-${kind}.massif`, `./${name}`];
  execFileSync("qemu-arm", words, { cwd: programs, env });
  const file = join(folder, `${name}-${kind}.massif`);
  writeFileSync(file, readFileSync(file, "utf8").replaceAll(resolve(root), "").replaceAll(programs, "/opt"));
}

for (let seed = Number(firstSeed); seed < Number(firstSeed) + Number(count); seed++) {
  const build = BUILDS[seed % BUILDS.length];
  const name = `${build.name}-${seed}`;
  const { program, library } = generateProgram(seed, build);
  if (build.library) compile(library, `lib${name}.so`, [...build.flags, "-shared", "-fPIC"], build.cpp);
  const linked = build.library ? ["-L.", `-l${name}`, "-Wl,-rpath,$ORIGIN"] : [];
  compile(program, name, [...build.flags, ...linked], build.cpp);
  record(name, scanRoot, "scan", [...SCAN_FLAGS, "--threshold=0.1"]);
  record(name, exactRoot, "exact", ["--threshold=0", "--depth=100"]);
}
