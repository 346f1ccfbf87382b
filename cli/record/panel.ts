import { isTerminal, STDERR, STDOUT } from "../output.ts";
import { processOf } from "./processes.ts";

const SAVE_CURSOR = "\x1b7";
const RESTORE_CURSOR = "\x1b8";
/** Down a line, scrolling if need be, in the same column. */
const INDEX = "\x1bD";
const SCROLL_ALL = "\x1b[r";
const ERASE_BELOW = "\x1b[J";
const FEWEST_ROWS = 12;
const TALLEST = 22;

/**
 * The foot of the terminal, kept out of its scrolling. The program goes on writing to the terminal itself, above,
 * and its cursor is put back within the same write.
 */
export class Panel {
  private isOpen = false;

  /** `compose` gives at most `height` lines. */
  constructor(private readonly compose: (height: number) => readonly string[]) {}

  static isPossible(): boolean {
    if (!isTerminal(STDOUT) || !isTerminal(STDERR) || process.env.TERM === "dumb") return false;
    const own = processOf(process.pid);
    return process.stderr.rows >= FEWEST_ROWS && own?.group === own?.foregroundGroup;
  }

  draw(): void {
    const { rows } = process.stderr;
    const height = Math.min(TALLEST, Math.floor(rows * 0.65));
    const lines = this.compose(height);
    const painted = Array.from(
      { length: height },
      (_, i) => `\x1b[${rows - height + 1 + i};1H\x1b[2K${lines[i] ?? ""}`,
    );
    const room = this.isOpen ? "" : this.open(rows, height);
    // Without wrapping, a line that is too long cannot scroll anything.
    process.stderr.write(`${room}${SAVE_CURSOR}\x1b[m\x1b[?7l${painted.join("")}\x1b[?7h${RESTORE_CURSOR}`);
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    process.stderr.write(SAVE_CURSOR + SCROLL_ALL + RESTORE_CURSOR + ERASE_BELOW);
    process.stderr.off("resize", this.onResize);
    process.off("SIGTSTP", this.onSuspend).off("exit", this.onExit);
  }

  private open(rows: number, height: number): string {
    this.isOpen = true;
    process.stderr.on("resize", this.onResize);
    process.on("SIGTSTP", this.onSuspend).on("exit", this.onExit);
    return `${INDEX.repeat(height)}\x1b[${height}A${SAVE_CURSOR}\x1b[1;${rows - height}r${RESTORE_CURSOR}`;
  }

  private readonly onExit = (): void => this.close();

  private readonly onResize = (): void => {
    this.close();
    if (Panel.isPossible()) this.draw();
  };

  private readonly onSuspend = (): void => {
    this.close();
    process.kill(process.pid, "SIGTSTP");
  };
}
