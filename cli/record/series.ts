import { existsSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { largest } from "../../src/collections.ts";
import { type Profile, totalBytes } from "../../src/profile/model.ts";
import { EvenSample } from "./sample.ts";

/** As many as Massif itself keeps at most. Every dump stays on the disk. */
const MOST_JOINED = 1000;
/** Massif's own default. */
const PEAK_INACCURACY = 0.01;

/** The dumps of one program in one process. `exec` keeps the pid, but starts a new heap and a new clock. */
export class DumpSeries {
  peakBytes = 0;
  private readonly numbers = new EvenSample<number>(MOST_JOINED);
  /** Of the latest dump, by Massif's clock and by ours. */
  private time = 0;
  private arrival = 0;
  private isReplaced = false;

  /** `stem` is what the names of its files start with. */
  constructor(
    readonly pid: number,
    public stem: string,
    private readonly command: string,
    private readonly stackStart: number,
  ) {}

  /** The dumps to make a timeline of. */
  get paths(): string[] {
    return this.numbers.items.map((number) => pathOf(this.stem, number));
  }

  /** A stack that has moved shows an `exec`, also of the very same command. */
  noteStack(stackStart: number): void {
    if (this.stackStart && stackStart && stackStart !== this.stackStart) this.isReplaced = true;
  }

  /** Whether `profile` was written later by the same program. */
  isContinuedBy({ command, snapshots }: Profile): boolean {
    // The profile at exit ends with the last allocation, which can lie before the last dump.
    const isInOrder = snapshots.length > 1 || snapshots.every(({ time }) => time === 0 || time >= this.time);
    return command === this.command && !this.isReplaced && isInOrder;
  }

  /** Returns the path that it is saved under. */
  add(dump: Profile, bytes: Uint8Array): string {
    const [snapshot] = dump.snapshots;
    const number = this.numbers.count + 1;
    const path = pathOf(this.stem, number);
    writeFileSync(path, bytes);
    this.numbers.add(number, totalBytes(snapshot));
    this.peakBytes = Math.max(this.peakBytes, totalBytes(snapshot));
    this.time = snapshot.time;
    this.arrival = performance.now();
    return path;
  }

  /** A slow shutdown would make a leak look as if it had levelled off. It is kept as far as it sets a new peak. */
  withoutShutdown(atExit: Profile, stoppingSince: number | undefined): Profile {
    if (stoppingSince === undefined || atExit.timeUnit !== "ms") return atExit;
    const stopTime = this.time + stoppingSince - this.arrival;
    const totals = atExit.snapshots.map(totalBytes);
    const peak = largest(totals);
    const nearPeak = totals.findIndex((bytes) => bytes >= peak * (1 - PEAK_INACCURACY));
    return { ...atExit, snapshots: atExit.snapshots.filter(({ time }, i) => time <= stopTime || i <= nearPeak) };
  }

  rename(stem: string): void {
    const { count } = this.numbers;
    for (let number = 1; number <= count; number++) {
      if (existsSync(pathOf(this.stem, number))) renameSync(pathOf(this.stem, number), pathOf(stem, number));
    }
    // What is left of an earlier, longer run under this name would pass for the end of this one.
    for (let number = count + 1; existsSync(pathOf(stem, number)); number++) rmSync(pathOf(stem, number));
    this.stem = stem;
  }
}

function pathOf(stem: string, number: number): string {
  return `${stem}.dump.${String(number).padStart(4, "0")}`;
}
