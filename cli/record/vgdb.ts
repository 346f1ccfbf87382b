import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../../src/input-error.ts";
import { asFileError } from "../file-errors.ts";
import { findExecutable } from "../search-path.ts";
import { Pipes, SHARED_FOLDER } from "./pipes.ts";
import { hasEnded, sleepsSoundly, userOf } from "./processes.ts";

const PREFIX = "pipe";
const WATCH_MILLISECONDS = 100;
/** How long a sleeping process is given to answer by itself. */
const WAKE_MILLISECONDS = 100;

/**
 * Talks to the Valgrind in each process. Valgrind ends a process that cannot make, remove or reopen its pipes, so
 * under root their folder is open to any user the program may become. It is safe from the others because its name
 * is secret: it cannot be listed, and travels in the environment, never on a command line.
 */
export class Vgdb {
  private readonly isRoot = process.geteuid?.() === 0;
  private readonly folder = makeFolder();
  private readonly pipeFolder = join(this.folder, randomUUID());

  constructor() {
    fs.mkdirSync(this.pipeFolder);
    if (!this.isRoot) return;
    fs.chmodSync(this.pipeFolder, 0o777);
    fs.chmodSync(this.folder, 0o711);
  }

  get environment(): NodeJS.ProcessEnv {
    const option = `--vgdb-prefix=${join(this.pipeFolder, PREFIX)}`;
    return { ...process.env, VALGRIND_OPTS: `${process.env.VALGRIND_OPTS ?? ""} ${option}`.trim() };
  }

  /**
   * One snapshot with its tree. Undefined if the process is not listening, as during `exec`.
   * One that waits where waking it would show is dumped when it next runs, however long that takes.
   */
  async dump(pid: number): Promise<Buffer | undefined> {
    const user = userOf(pid);
    const pipes = Pipes.find(pid, this.pipeFolder, PREFIX);
    if (!pipes || user === undefined) return undefined;
    const scratch = join(this.folder, `dump-${randomUUID()}`);
    try {
      pipes.hold(user);
      fs.writeFileSync(scratch, "", { mode: 0o600 });
      if (this.isRoot) fs.chownSync(scratch, user, -1);
      const complaint = await ask(pid, user, pipes, ["detailed_snapshot", scratch]);
      const dump = fs.readFileSync(scratch);
      if (complaint || dump.length === 0) throw new InputError(complaint || "it wrote nothing");
      return dump;
    } finally {
      pipes.release();
      fs.rmSync(scratch, { force: true });
    }
  }

  remove(): void {
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}

/** Not under TMPDIR: Valgrind splits a path at spaces, and a worker that dropped root may not get in there. */
function makeFolder(): string {
  try {
    return fs.mkdtempSync(join(SHARED_FOLDER, "massif-view-"));
  } catch (error) {
    if (/\s/.test(tmpdir())) throw asFileError(error, SHARED_FOLDER, "cannot write: ");
    return fs.mkdtempSync(join(tmpdir(), "massif-view-"));
  }
}

/** Valgrind answers only a vgdb that it may signal, so vgdb takes on the process's user as its real one. */
function vgdbFor(user: number): string[] {
  if (user === process.geteuid?.()) return ["vgdb"];
  if (!findExecutable("setpriv"))
    throw new InputError("it has changed its user, and setpriv (util-linux) is not installed");
  return ["setpriv", `--ruid=${user}`, "vgdb"];
}

/** Runs a monitor command, and resolves to vgdb's last words if it fails. */
async function ask(pid: number, user: number, pipes: Pipes, command: readonly string[]): Promise<string | undefined> {
  const [file, ...words] = [
    ...vgdbFor(user),
    `--vgdb-prefix=./${pipes.prefix}`,
    `--pid=${pid}`,
    `--max-invoke-ms=${sleepsSoundly(pid) ? WAKE_MILLISECONDS : 0}`,
    ...command,
  ];
  // Detached, so that Ctrl-C cannot end it while it holds the process.
  const vgdb = spawn(file, words, { cwd: pipes.folder, detached: true, stdio: ["ignore", "ignore", "pipe"] });
  let said = "";
  vgdb.stderr.on("data", (text) => {
    said += text;
  });
  // vgdb would wait for ever for an answer that can no longer come.
  const watch = setInterval(() => {
    if (hasEnded(pid)) vgdb.kill("SIGKILL");
    else if (userOf(pid) !== user || pipes.areReplaced()) pipes.hangUp();
  }, WATCH_MILLISECONDS);
  const [status] = await once(vgdb, "close").finally(() => clearInterval(watch));
  return status === 0 ? undefined : said.trim().split("\n").at(-1) || "vgdb failed";
}
