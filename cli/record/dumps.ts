import type { Profile } from "../../src/profile/model.ts";
import { readProfile } from "../../src/read/read-profile.ts";
import { asFileError } from "../file-errors.ts";
import { tell } from "../output.ts";
import type { OutFiles } from "./out-files.ts";
import { processOf, type RunningProcess } from "./processes.ts";
import { DumpSeries } from "./series.ts";
import type { Vgdb } from "./vgdb.ts";

/** A process that is starting, ending or changing its user can miss a dump without anything being wrong. */
const FAILURES_BEFORE_WARNING = 3;

/** Takes the dumps of a run. No process waits for another's. */
export class Dumper {
  /** By pid, oldest first. */
  readonly series = new Map<number, DumpSeries[]>();
  private readonly pending = new Map<number, Promise<void>>();
  private readonly failures = new Map<number, number>();

  constructor(
    private readonly vgdb: Vgdb,
    private readonly outFiles: OutFiles,
    private readonly onDump: (series: DumpSeries, dump: Profile) => void,
  ) {}

  request(pid: number): void {
    if (this.pending.has(pid)) return;
    const done = this.take(pid)
      .catch((error) => this.fail(pid, error))
      .finally(() => this.pending.delete(pid));
    this.pending.set(pid, done);
  }

  update(running: readonly RunningProcess[]): void {
    for (const { pid, stackStart } of running) this.series.get(pid)?.at(-1)?.noteStack(stackStart);
  }

  /** To be called once the processes have ended. */
  async close(): Promise<void> {
    await Promise.all(this.pending.values());
    this.vgdb.remove();
  }

  private async take(pid: number): Promise<void> {
    const stackStart = processOf(pid)?.stackStart ?? 0;
    const bytes = await this.vgdb.dump(pid);
    if (!bytes) return;
    const dump = await readProfile([bytes], { name: "its dump" });
    const series = this.seriesFor(pid, stackStart, dump);
    const name = series.add(dump, bytes);
    this.failures.delete(pid);
    this.onDump(series, { ...dump, name });
  }

  private seriesFor(pid: number, stackStart: number, dump: Profile): DumpSeries {
    const all = this.series.get(pid) ?? [];
    const last = all.at(-1);
    last?.noteStack(stackStart);
    if (last?.isContinuedBy(dump)) return last;
    if (last) retire(all);
    const series = new DumpSeries(pid, this.outFiles.pathFor(pid), dump.command, stackStart);
    this.series.set(pid, [...all, series]);
    return series;
  }

  private fail(pid: number, error: unknown): void {
    const count = (this.failures.get(pid) ?? 0) + 1;
    this.failures.set(pid, count);
    if (count !== FAILURES_BEFORE_WARNING) return;
    tell(`warning: process ${pid} cannot be dumped: ${(asFileError(error, this.outFiles.folder) as Error).message}`);
  }
}

/** The plain name belongs to the program that a process ran last, so that a wrapper cannot pass for the daemon. */
export function retire(programs: readonly DumpSeries[]): void {
  const last = programs[programs.length - 1];
  last.rename(`${last.stem}.before-exec${programs.length}`);
}
