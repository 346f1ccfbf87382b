import { largest } from "../collections.ts";
import { measuredBy } from "../profile/facts.ts";
import type { Frame } from "../profile/frames.ts";
import { framesOf, type Profile } from "../profile/model.ts";
import { nameByContext, POOL_SIZES, START_UP_POOL } from "./context-names.ts";

/** Where the C library sets up a stream, a thread, the locale or the time zone, and where the loader runs. */
const RUNTIME_SET_UP =
  /^(?:_IO_w?file_doallocate|_IO_doallocbuf|__fopen_internal|_?_?(?:IO_)?fopen|__smakebuf|_dl_\w+|allocate_dtv|setlocale|_nl_\w+|_*tz(?:set|file|_convert)\w*)(?:64)?\b/;
/** All of that takes this much, and once the program has started, leaves the heap only a few sizes. */
const SET_UP = { mostBytes: 32 * 1024, mostHeapSizes: 8, shareOfRun: 0.1 };
/** A terminal's buffer; the others are multiples of it. */
const SMALLEST_BUFFER = 1024;

const isSetUp = ({ name, alias }: Frame): boolean =>
  RUNTIME_SET_UP.test(name) || (alias?.startsWith(START_UP_POOL) ?? false);

/** Whether the heap never holds more than what the runtime takes for itself, so the program's memory is elsewhere. */
export function holdsOnlyRuntime(profile: Profile): boolean {
  const sizes = [...new Set(profile.snapshots.map(({ heapBytes }) => heapBytes))];
  const peak = largest(sizes);
  const pool = POOL_SIZES.find((size) => sizes.includes(size)) ?? 0;
  if (peak === 0 || peak - pool > SET_UP.mostBytes || measuredBy(profile) !== "heap") return false;
  // Freeing the locale at exit takes as many steps as loading it.
  const end = largest(profile.snapshots.map(({ time }) => time));
  const running = profile.snapshots.filter(({ time }) => Math.min(time, end - time) >= end * SET_UP.shareOfRun);
  if (new Set(running.map(({ heapBytes }) => heapBytes)).size > SET_UP.mostHeapSizes) return false;
  const named = nameByContext(profile);
  let mostSetUp = 0;
  for (const { nodes, bytes } of profile.snapshots.flatMap(({ tree }) => tree ?? [])) {
    let setUp = 0;
    for (const [i, node] of nodes.entries()) {
      const frames = bytes[i] > 0 ? framesOf(named, node) : [];
      if (frames.some(isSetUp)) setUp += bytes[i];
      else if (frames.some(({ kind }) => kind === "code")) return false;
    }
    mostSetUp = Math.max(mostSetUp, setUp);
  }
  if (mostSetUp > 0 && peak - mostSetUp < SMALLEST_BUFFER) return true;
  // Where no stack accounts for the heap, it must at least come in whole buffers.
  return (
    sizes.length <= SET_UP.mostHeapSizes &&
    sizes.every((size) => (size < pool ? size : size - pool) % SMALLEST_BUFFER === 0)
  );
}
