import type { Profile } from "../profile/model.ts";
import type { Analysis } from "./analyze.ts";
import { type Growth, judgeGrowth, judgeGrowthIfTimeline } from "./growth/growth.ts";

/** What a forked child took over. A fork copies Massif's snapshots too, so both profiles start with the same ones. */
export interface Inheritance {
  /** The name of the profile that it shares its start with. */
  readonly parent: string;
  /** From when on the heap is the child's own doing. */
  readonly time: number;
  /** The heap at that moment. */
  readonly bytes: number;
  /** The most that the heap rose after that moment. */
  readonly ownRiseBytes: number;
  /** Neither history goes on after that, so they may also be two runs that did exactly the same. */
  readonly isIdentical: boolean;
}

/** All that is kept of a profile, so that any number can be compared with one in memory. */
interface History {
  readonly name: string;
  readonly times: readonly number[];
  readonly bytes: readonly number[];
}

/** Massif thins out each process's snapshots alike, but for the peak and the one next to the fork. */
const MOST_UNSHARED = 1;

/** Finds the forked children among profiles. Of two that start alike, the one that was added first is the parent. */
export class ProcessFamily {
  private readonly histories = new Map<string, History[]>();

  add(profile: Profile): Inheritance | undefined {
    if (!canHoldForks(profile)) return undefined;
    const { name, snapshots } = profile;
    const child = { name, times: snapshots.map(({ time }) => time), bytes: snapshots.map((s) => s.heapBytes) };
    const key = [profile.command, profile.options, profile.timeUnit].join("\n");
    const relatives = this.histories.get(key) ?? [];
    this.histories.set(key, relatives);
    let closest: { parent: History; index: number } | undefined;
    for (const relative of relatives) {
      const index = relative.name === name ? -1 : lastInherited(relative, child);
      if (index > (closest?.index ?? -1)) closest = { parent: relative, index };
      if (index === snapshots.length - 1) break;
    }
    relatives.push(child);
    if (!closest) return undefined;
    const { parent, index } = closest;
    const ownRiseBytes = largestRise(child.bytes.slice(index));
    // One millisecond can hold many snapshots, and the earlier ones are the parent's doing.
    const time = child.times[index] + Number(child.times[index - 1] === child.times[index]);
    const isIdentical = index === snapshots.length - 1 && parent.times.at(-1) === child.times[index];
    return { parent: parent.name, time, bytes: child.bytes[index], ownRiseBytes, isIdentical };
  }
}

/** Under a name without the pid or a counter, a child overwrites its parent's file: two such files are two runs. */
function canHoldForks({ options }: Profile): boolean {
  const outFile = /.*--massif-out-file=(.*?)(?: --[a-z]|$)/.exec(options)?.[1];
  return outFile === undefined || /%[pn]/.test(outFile);
}

/** An index into the child's snapshots, or -1. */
function lastInherited(parent: History, child: History): number {
  let [inParent, inChild] = [-1, -1];
  for (let p = 0, c = 0; p < parent.times.length && c < child.times.length; ) {
    // Past the fork, two workers on one job can agree by chance.
    if (Math.min(p - inParent, c - inChild) - 1 > MOST_UNSHARED) break;
    const order = parent.times[p] - child.times[c] || parent.bytes[p] - child.bytes[c];
    if (order === 0) [inParent, inChild] = [p++, c++];
    else if (order < 0) p++;
    else c++;
  }
  if (!child.bytes.slice(0, inChild + 1).some((bytes) => bytes > 0)) return -1;
  // A parent that ran on has thinned out the snapshots before the fork. They lie on its way to its next one.
  const [nextTime, nextBytes] = [parent.times[inParent + 1], parent.bytes[inParent + 1]];
  while (child.times[inChild + 1] < nextTime && child.bytes[inChild + 1] <= nextBytes) inChild++;
  return inChild;
}

function largestRise(values: readonly number[]): number {
  let [lowest, rise] = [Infinity, 0];
  for (const value of values) {
    lowest = Math.min(lowest, value);
    rise = Math.max(rise, value - lowest);
  }
  return rise;
}

/** The growth that a process is to be blamed for. Undefined for an xtree report. */
export function judgeOwnGrowth({ profile, table }: Analysis, inheritance: Inheritance | undefined): Growth | undefined {
  return inheritance ? judgeGrowth(profile, table, { from: inheritance.time }) : judgeGrowthIfTimeline(profile, table);
}
