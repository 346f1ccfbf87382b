import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const DUMP_TIMEOUT_MILLISECONDS = 60_000;

/** The pipes through which `vgdb` talks to Valgrind. In a folder of their own, they list one run's processes. */
export class VgdbPipes {
  private readonly folder = mkdtempSync(join(tmpdir(), "massif-view-vgdb-"));
  readonly option = `--vgdb-prefix=${join(this.folder, "pipe")}`;

  /** Includes forked children, also those that have outlived their parent. */
  livePids(): number[] {
    const pids = readdirSync(this.folder).flatMap((name) => /^pipe-from-vgdb-to-(\d+)-/.exec(name)?.[1] ?? []);
    return pids.map(Number).filter(isAlive);
  }

  /** Resolves to the reason for a failure, if there is one. */
  dump(pid: number, path: string): Promise<string | undefined> {
    return new Promise((resolve) => {
      const words = [this.option, `--pid=${pid}`, "detailed_snapshot", path];
      execFile("vgdb", words, { timeout: DUMP_TIMEOUT_MILLISECONDS }, (error, _, stderr) => {
        resolve(error ? stderr.trim().split("\n").at(-1) || error.message : undefined);
      });
    });
  }

  /** A Massif monitor command splits at spaces, so dumps are first written here. */
  get scratchPath(): string {
    return join(this.folder, "dump");
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed orphan leaves its pipes behind, and in a container nobody may ever reap it.
    return process.platform !== "linux" || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "utf8"));
  } catch {
    return false;
  }
}
