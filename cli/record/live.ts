import { analyze } from "../../src/analysis/analyze.ts";
import { judgeGrowth } from "../../src/analysis/growth/growth.ts";
import { joinProfiles } from "../../src/profile/join.ts";
import { type Profile, totalBytes } from "../../src/profile/model.ts";
import { type LiveProcess, liveLines, liveStatus } from "../../src/render/text/processes-live.ts";
import { formatTime } from "../../src/units.ts";
import type { ReportFlags } from "../options.ts";
import { tell } from "../output.ts";
import { terminalStyle } from "../terminal.ts";
import { Panel } from "./panel.ts";
import type { RunningProcess } from "./processes.ts";
import { EvenSample } from "./sample.ts";
import type { DumpSeries } from "./series.ts";

/** Bounds the work for each dump, however long the recording. */
const MOST_DUMPS = 100;

interface Watched extends LiveProcess {
  readonly series: DumpSeries;
  readonly dumps: EvenSample<Profile>;
}

/** Shows what is known after each dump: in a panel on a terminal, else as one line. */
export class LiveDisplay {
  private readonly watched = new Map<number, Watched>();
  private readonly panel = new Panel((height) =>
    liveLines(terminalStyle(this.flags), [...this.watched.values()], height),
  );

  constructor(private readonly flags: ReportFlags) {}

  /** The first dump can be long in coming. */
  start(every: number): void {
    if (Panel.isPossible())
      tell(`Dumping every ${formatTime(every, "ms")}. Ctrl-C stops the program and shows the result.`);
  }

  add(series: DumpSeries, dump: Profile): void {
    const earlier = this.watched.get(series.pid);
    const dumps = earlier?.series === series ? earlier.dumps : new EvenSample<Profile>(MOST_DUMPS);
    dumps.add(dump, totalBytes(dump.snapshots[0]));
    const analysis = analyze(joinProfiles(dumps.items), this.flags);
    const growth = judgeGrowth(analysis.profile, analysis.table);
    const latest = { pid: series.pid, dumpCount: dumps.count, analysis, growth, series, dumps };
    this.watched.set(series.pid, latest);
    if (Panel.isPossible()) this.panel.draw();
    else tell(`Dumped ${dump.name}: ${liveStatus(latest)}`);
  }

  /** Forgets the processes that have ended. */
  update(running: readonly RunningProcess[]): void {
    const pids = new Set(running.map(({ pid }) => pid));
    for (const pid of this.watched.keys()) if (!pids.has(pid)) this.watched.delete(pid);
  }

  close(): void {
    this.panel.close();
  }
}
