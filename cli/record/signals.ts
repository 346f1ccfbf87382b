import { type ChildProcess, spawn } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { ignores, processOf, type RunningProcess } from "./processes.ts";

const RELAYED = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR1", "SIGUSR2"] as const;
/** `timeout` and systemd signal us first, and the others a moment later. */
const STRAGGLER_MILLISECONDS = 50;
const GRACE_MILLISECONDS = 10_000;
const LONGEST_SHUTDOWN_MILLISECONDS = 60_000;
/** Fatal and hardly ever handled, but unlike SIGKILL it lets Massif write its profile. */
const LAST_WARNING = "SIGVTALRM";

function send(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It ended in the meantime.
  }
}

/**
 * Node does not tell who sent a signal. An idle `cat` in our process group does: if it died too, the signal went to
 * the whole group, as Ctrl-C does, and the program has it already.
 */
class Witness {
  private readonly cat = spawn("/bin/sh", ["-c", "ulimit -c 0; PATH=$PATH:/bin exec cat"], {
    stdio: ["pipe", "ignore", "ignore"],
  });
  private readonly death = new Promise<boolean>((resolve) => {
    this.cat.on("exit", (_, signal) => resolve(signal !== null)).on("error", () => resolve(false));
    this.cat.stdin.on("error", () => {});
  });

  /** Ends the witness, and tells whether a signal had done so before. */
  dismiss(): Promise<boolean> {
    this.cat.stdin.end();
    return this.death;
  }
}

/** Sees to it that each signal reaches the program once, and that a request to stop reaches what it left running. */
export class SignalRelay {
  private witness = new Witness();
  private readonly ownGroup = processOf(process.pid)?.group;
  private readonly arriving = new Set<NodeJS.Signals>();
  private isClosed = false;
  private stop?: { readonly signal: NodeJS.Signals; readonly at: number; readonly told: Set<number> };
  private force?: { readonly signal: NodeJS.Signals; readonly at: number };
  /** What had to be sent because SIGTERM did not end the run. */
  forcedBy?: NodeJS.Signals;

  constructor(
    private readonly program: ChildProcess,
    private readonly list: () => RunningProcess[],
  ) {
    for (const signal of RELAYED) process.on(signal, this.relay);
  }

  /** When the run was asked to stop. A program that outlives that by long has taken the signal for something else. */
  get stoppingSince(): number | undefined {
    return this.stop && performance.now() - this.stop.at < LONGEST_SHUTDOWN_MILLISECONDS ? this.stop.at : undefined;
  }

  /** Stops the run whatever it takes. */
  expire(): void {
    const heads = this.headsOf(this.list());
    const isHopeless = heads.length > 0 && heads.every((head) => ignores(head, "SIGTERM"));
    this.force = { signal: LAST_WARNING, at: performance.now() + (isHopeless ? 0 : GRACE_MILLISECONDS) };
    this.stop = { signal: "SIGTERM", at: performance.now(), told: new Set() };
    this.program.kill("SIGTERM");
  }

  /** To be called now and then, since processes are orphaned as their parents end. */
  update(running: readonly RunningProcess[]): void {
    const { stop, force } = this;
    if (force && performance.now() >= force.at) {
      this.forcedBy = force.signal;
      this.force = { signal: "SIGKILL", at: performance.now() + GRACE_MILLISECONDS };
      this.program.kill(force.signal);
      for (const { pid } of running) if (pid !== this.program.pid) send(pid, force.signal);
    }
    if (!stop || this.isProgramRunning) return;
    for (const head of this.headsOf(running)) {
      if (stop.told.has(head.pid)) continue;
      stop.told.add(head.pid);
      // A shell starts its background jobs with SIGINT ignored.
      send(head.pid, ignores(head, stop.signal) ? "SIGTERM" : stop.signal);
    }
  }

  close(): void {
    // A hangup is still no reason to lose the result.
    for (const signal of RELAYED) if (signal !== "SIGHUP") process.off(signal, this.relay);
    this.isClosed = true;
    void this.witness.dismiss();
  }

  get isProgramRunning(): boolean {
    return this.program.exitCode === null && this.program.signalCode === null;
  }

  /** Those without a parent in the run. The others are their parents' business. */
  private headsOf(running: readonly RunningProcess[]): RunningProcess[] {
    const pids = new Set(running.map(({ pid }) => pid));
    return running.filter(({ parent }) => !pids.has(parent));
  }

  private readonly relay = async (signal: NodeJS.Signals): Promise<void> => {
    if (this.arriving.has(signal)) return;
    const { witness } = this;
    this.arriving.add(signal);
    await sleep(STRAGGLER_MILLISECONDS);
    this.arriving.delete(signal);
    if (this.isClosed) return;
    if (witness === this.witness) this.witness = new Witness();
    const hitGroup = await witness.dismiss();
    const running = this.list();
    const reached = running.filter((one) => hitGroup && one.group === this.ownGroup && !ignores(one, signal));
    const told = new Set(reached.map(({ pid }) => pid));
    const isStop = signal === "SIGINT" || signal === "SIGTERM" || signal === "SIGQUIT";
    if (isStop) this.stop = { signal, at: performance.now(), told };
    if (this.isProgramRunning) {
      const hasLeftGroup = running.some(({ pid, group }) => pid === this.program.pid && group !== this.ownGroup);
      if (!hitGroup || hasLeftGroup) this.program.kill(signal);
    } else if (!isStop && !hitGroup) {
      for (const { pid } of this.headsOf(running)) send(pid, signal);
    }
  };
}
