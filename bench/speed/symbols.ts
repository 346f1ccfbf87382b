// Usage: npm run bench:symbols. Names 100,000 distinct addresses of a stripped program; needs gcc, binutils and GNU time.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findLineTool } from "../../cli/symbols/line-tool.ts";
import { HEAP_ROOT_LABEL } from "../../src/profile/model.ts";
import { MASSIF_VIEW, measureInTurn, rounded } from "./measure.ts";

const FUNCTIONS = 2000;
const CALLS_EACH = 50;
const LOAD_ADDRESS = 0x108000;
const ROUNDS = 3;

const folder = mkdtempSync(join(tmpdir(), "massif-view-bench-"));
const path = (name: string): string => join(folder, name);
const run = (command: string, ...words: string[]): string =>
  execFileSync(command, words, { cwd: folder, encoding: "utf8", maxBuffer: 2 ** 30 });

/** The address of each call to `malloc`, as linked and as Massif would print it: the return address less one. */
function buildProgram(): number[] {
  const body = "  kept = malloc(16);\n".repeat(CALLS_EACH);
  const functions = Array.from({ length: FUNCTIONS }, (_, i) => `void step${i}(void) {\n${body}}\n`);
  writeFileSync(path("app.c"), `#include <stdlib.h>\nvoid *kept;\n${functions.join("")}int main(void) {}\n`);
  run("gcc", "-g", "-pie", "-fPIE", "app.c", "-o", "app");
  const listing = run("objdump", "-d", "--no-show-raw-insn", "-j", ".text", "app");
  return [...listing.matchAll(/<malloc@plt>\n +([0-9a-f]+):/g)].map(([, next]) => Number.parseInt(next, 16) - 1);
}

function strippedProfile(addresses: readonly number[]): string {
  const bytes = 16 * addresses.length;
  return [
    "desc: --threshold=0 --depth=1\ncmd: ./app\ntime_unit: i\n#-----------\nsnapshot=0\n#-----------\ntime=1",
    `mem_heap_B=${bytes}\nmem_heap_extra_B=0\nmem_stacks_B=0\nheap_tree=peak`,
    `n${addresses.length}: ${bytes} ${HEAP_ROOT_LABEL}`,
    ...addresses.map(
      (address) => ` n0: 16 0x${(address + LOAD_ADDRESS).toString(16).toUpperCase()}: ??? (in /opt/app)`,
    ),
    "",
  ].join("\n");
}

try {
  const addresses = buildProgram();
  writeFileSync(path("app.massif"), strippedProfile(addresses));
  writeFileSync(path("addresses"), addresses.map((address) => `0x${address.toString(16)}\n`).join(""));
  const rows = [...new Set([findLineTool() ?? "addr2line", "addr2line"])].map((tool) => {
    const plain = [...MASSIF_VIEW, "export", "--format", "massif", path("app.massif")];
    const naming = [...plain, "--binary", path("app"), "--addr2line", tool];
    const alone = ["sh", "-c", '"$0" -a -f -i -C -e "$1" < "$2"', tool, path("app"), path("addresses")];
    const named = new Set(run(naming[0], ...naming.slice(1)).match(/ step\d+ \(app\.c:\d+\)/g)).size;
    const [withNames, without, toolAlone] = measureInTurn([naming, plain, alone], ROUNDS);
    return {
      tool,
      addresses: addresses.length,
      "lines named": named,
      seconds: rounded(withNames.seconds, 1),
      "without --binary": rounded(without.seconds, 1),
      "tool alone": rounded(toolAlone.seconds, 1),
      MB: rounded(withNames.megabytes, 0),
    };
  });
  console.table(rows);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
