import { readdirSync, readFileSync } from "node:fs";
import { constants } from "node:os";

/** What Linux tells of a running process. */
export interface RunningProcess {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
  /** The process group that its terminal listens to. */
  readonly foregroundGroup: number;
  /** Where its stack starts, which `exec` changes; 0 if that is kept from us. */
  readonly stackStart: number;
  readonly ignoredSignals: number;
}

const EXITING_OR_KERNEL_THREAD = 0x4 | 0x200000;
/** Waits that Linux takes up again after a debugger has looked in. Others, `epoll_wait` for one, fail with EINTR. */
const RESUMABLE_WAIT = /pause|sigsuspend|nanosleep|futex|do_wait|pipe_read|do_select|do_sys_poll|poll_schedule/;

/** Empty once the process has ended, and on a system without /proc. */
function read(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

function numbersIn(folder: string): number[] {
  try {
    return readdirSync(folder).map(Number).filter(Boolean);
  } catch {
    return [];
  }
}

export function processOf(pid: number): RunningProcess | undefined {
  const stat = read(pid, "stat");
  // The fields of proc(5), which counts from 1. The second is a name that may hold anything.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  const field = (number: number): number => Number(fields[number - 3]);
  if (!stat || fields[0] === "Z" || field(9) & EXITING_OR_KERNEL_THREAD) return undefined;
  return {
    pid,
    parent: field(4),
    group: field(5),
    foregroundGroup: field(8),
    stackStart: field(28),
    ignoredSignals: field(33),
  };
}

export function ignores({ ignoredSignals }: RunningProcess, signal: NodeJS.Signals): boolean {
  return (ignoredSignals & (1 << (constants.signals[signal] - 1))) !== 0;
}

export function hasEnded(pid: number): boolean {
  return processOf(pid) === undefined;
}

/** The effective one. */
export function userOf(pid: number): number | undefined {
  const uid = /^Uid:\s+\d+\s+(\d+)/m.exec(read(pid, "status"))?.[1];
  return uid === undefined ? undefined : Number(uid);
}

/** Whether it can be woken for a dump without noticing. */
export function sleepsSoundly(pid: number): boolean {
  const threads = numbersIn(`/proc/${pid}/task`);
  return threads.length > 0 && threads.every((thread) => RESUMABLE_WAIT.test(read(pid, `task/${thread}/wchan`)));
}

/**
 * The processes of one run, known by a word on Valgrind's command line. It stays there through `fork`, `exec`,
 * `setsid` and a change of user, none of which can be said of a parent, a process group or a vgdb pipe.
 */
export class RunProcesses {
  /** Every process that was ever seen, with the program that it last ran. */
  readonly seen = new Map<number, string>();
  /** Another run writes its profiles under the same name. */
  hasRival = false;
  /** A process was in the middle of `exec` at the last look, and may turn out to be ours. */
  isUnsure = false;
  private strangers = new Set<number>();

  constructor(
    private readonly marker: string,
    private readonly outFileOption: string,
  ) {}

  list(): RunningProcess[] {
    const strangers = new Set<number>();
    const found: RunningProcess[] = [];
    this.isUnsure = false;
    for (const pid of numbersIn("/proc")) {
      const words = this.strangers.has(pid) ? undefined : read(pid, "cmdline").split("\0");
      const running = words && processOf(pid);
      if (words?.length === 1 && running) {
        this.isUnsure = true;
        if (this.seen.has(pid)) found.push(running);
      } else if (words?.includes(this.marker) && running) {
        this.seen.set(pid, words.slice(words.indexOf(this.marker)).find((word) => !word.startsWith("-")) ?? "");
        found.push(running);
      } else {
        this.hasRival ||= Boolean(running && words.includes(this.outFileOption));
        // It has become a program that is not traced.
        if (running) this.seen.delete(pid);
        strangers.add(pid);
      }
    }
    this.strangers = strangers;
    return found;
  }
}
