import { closeSync, constants, existsSync, fchmodSync, fstatSync, openSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../src/input-error.ts";
import { errorCode } from "../file-errors.ts";

export const SHARED_FOLDER = "/tmp";
const DEFAULT_PREFIX = "vgdb-pipe";
const { O_RDONLY, O_RDWR, O_NONBLOCK, O_NOFOLLOW, S_IROTH, S_IWOTH } = constants;

/** The two named pipes between vgdb and one process. */
export class Pipes {
  private held: number[] = [];
  private inode?: number;

  private constructor(
    private readonly pid: number,
    readonly folder: string,
    readonly prefix: string,
    private readonly commands: string,
    private readonly replies: string,
  ) {}

  /** Also looks where a process puts them that was started with an empty environment. */
  static find(pid: number, ownFolder: string, ownPrefix: string): Pipes | undefined {
    for (const [folder, prefix] of [
      [ownFolder, ownPrefix],
      [SHARED_FOLDER, DEFAULT_PREFIX],
    ]) {
      const start = `${prefix}-from-vgdb-to-${pid}-`;
      const name = existsSync(folder) ? readdirSync(folder).find((entry) => entry.startsWith(start)) : undefined;
      if (name === undefined) continue;
      const replies = `${prefix}-to-vgdb-from-${pid}-${name.slice(start.length)}`;
      return new Pipes(pid, folder, prefix, join(folder, name), join(folder, replies));
    }
    return undefined;
  }

  /**
   * Keeps the other ends open, so that vgdb sends its whole command without waiting for the process, and the process
   * never waits for the rest of one. Throws where a dump would be its end, since it must reopen the pipes after each.
   */
  hold(user: number): void {
    if (this.areOutOfReach()) throw new InputError("it has changed its root folder");
    this.inode = this.open(this.commands, O_RDONLY, user, S_IROTH);
    this.open(this.replies, O_RDWR, user, S_IWOTH);
  }

  release(): void {
    for (const descriptor of this.held.splice(0)) closeSync(descriptor);
  }

  /** As they are by `exec`. */
  areReplaced(): boolean {
    return statSync(this.commands, { throwIfNoEntry: false })?.ino !== this.inode;
  }

  /** Makes vgdb read the end of the replies, upon which it leaves the process in good order. */
  hangUp(): void {
    this.release();
    try {
      closeSync(openSync(this.replies, O_RDWR | O_NONBLOCK | O_NOFOLLOW));
    } catch {
      // Nobody waits on a pipe that is gone.
    }
  }

  /** `right` is the one that the process needs once it has dropped root. Nobody gains the right to write a command. */
  private open(path: string, access: number, user: number, right: number): number {
    const descriptor = openSync(path, access | O_NONBLOCK | O_NOFOLLOW);
    this.held.push(descriptor);
    const stats = fstatSync(descriptor);
    if (!stats.isFIFO() || (stats.uid !== user && stats.uid !== 0))
      throw new InputError("its vgdb pipes belong to another user");
    if (stats.uid === 0 && this.prefix !== DEFAULT_PREFIX) fchmodSync(descriptor, 0o600 | right);
    else if (stats.uid !== user) throw new InputError("it has dropped root, and was started without VALGRIND_OPTS");
    return stats.ino;
  }

  private areOutOfReach(): boolean {
    const root = `/proc/${this.pid}/root`;
    try {
      statSync(root + this.commands);
      return false;
    } catch (error) {
      return errorCode(error) === "ENOENT" && existsSync(root) && existsSync(this.commands);
    }
  }
}
