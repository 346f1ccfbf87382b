import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Kept between runs, and ignored by git. */
export const WORK_FOLDER = fileURLToPath(new URL("../../.bench", import.meta.url));

/** The profiles named on the command line, or else about 70 MB recorded from `cmake --help-full`. */
export function profilesToMeasure(): string[] {
  if (process.argv.length > 2) return process.argv.slice(2);
  const path = join(WORK_FOLDER, "large.massif");
  if (!existsSync(path)) {
    console.error("Recording cmake --help-full under Massif, once.");
    mkdirSync(WORK_FOLDER, { recursive: true });
    const settings = ["-q", "--tool=massif", "--threshold=0", "--detailed-freq=1", "--massif-out-file=part"];
    execFileSync("valgrind", [...settings, "cmake", "--help-full"], { cwd: WORK_FOLDER, stdio: "ignore" });
    renameSync(join(WORK_FOLDER, "part"), path);
  }
  return [path];
}
