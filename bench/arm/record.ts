// Usage: npm run record:arm -- DIR ARM_ROOT [FIRST_SEED] [COUNT]. docs/arm.md says what ARM_ROOT must hold.
import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { SCAN_FLAGS } from "../../src/report/valgrind-command.ts";
import { BUILDS, generateProgram } from "./programs.ts";

const [folder, armRoot, firstSeed = "1", count = "32"] = process.argv.slice(2);
if (!armRoot) throw new Error("usage: npm run record:arm -- DIR ARM_ROOT [FIRST_SEED] [COUNT]");
const root = resolve(armRoot);
const tools = join(root, "usr/libexec/valgrind");
const programs = join(folder, "programs");
mkdirSync(programs, { recursive: true });

function run(command: string, ...words: string[]): void {
  const env = { PATH: process.env.PATH, VALGRIND_LIB: tools, VALGRIND_LAUNCHER: join(root, "usr/bin/valgrind.bin") };
  execFileSync(command, words, { cwd: programs, env });
}

for (let seed = Number(firstSeed); seed < Number(firstSeed) + Number(count); seed++) {
  const build = BUILDS[seed % BUILDS.length];
  const name = `${build.name}-${seed}`;
  const { program, library, calls } = generateProgram(seed, build);
  const compile = (source: string, output: string, ...flags: string[]): void => {
    writeFileSync(join(programs, `${output}.c`), source);
    run(
      `arm-linux-gnueabihf-${build.cpp ? "g++" : "gcc"}`,
      "-g",
      `-ffile-prefix-map=${resolve(programs)}=.`,
      ...build.flags,
      "-o",
      output,
      `${output}.c`,
      ...flags,
    );
  };
  if (build.library) compile(library, `lib${name}.so`, "-shared", "-fPIC");
  compile(program, name, ...(build.library ? ["-L.", `-l${name}`, "-Wl,-rpath,$ORIGIN"] : []));
  const massif = [
    join(tools, "massif-arm-linux"),
    "--tool=massif",
    "-q",
    ...SCAN_FLAGS,
    `--massif-out-file=../${name}-scan.massif`,
  ];
  run("qemu-arm", "-L", root, ...massif, `./${name}`);
  writeFileSync(join(folder, `${name}-calls.json`), `${JSON.stringify(calls)}\n`);
}
