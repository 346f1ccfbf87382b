import { largest } from "../collections.ts";
import { measuredBy } from "../profile/facts.ts";
import type { Frame } from "../profile/frames.ts";
import { framesOf, type Profile } from "../profile/model.ts";
import { nameByContext, START_UP_POOL } from "./context-names.ts";

/** Where the C library sets up a stream or a thread, and where the loader runs. */
const RUNTIME_SET_UP =
  /^(?:_IO_w?file_doallocate|_IO_doallocbuf|__fopen_internal|_?_?(?:IO_)?fopen|__smakebuf|_dl_\w+|allocate_dtv)(?:64)?\b/;
/** libstdc++'s pool with 64-bit pointers, before and since GCC 13, and with 32-bit ones. */
const POOL_SIZES = [72_704, 73_728, 18_944];
/** Three standard streams and a file or two. */
const MOST_STREAM_BYTES = 32 * 1024;
/** A terminal's buffer; that of a file or a pipe is four times as large. */
const SMALLEST_BUFFER = 1024;
const MOST_UNSEEN_BUFFERS = 8 * SMALLEST_BUFFER;

const isSetUp = ({ name, alias }: Frame): boolean =>
  RUNTIME_SET_UP.test(name) || (alias?.startsWith(START_UP_POOL) ?? false);

/** Whether the heap never holds more than what the runtime takes for itself, so the program's memory is elsewhere. */
export function holdsOnlyRuntime(profile: Profile): boolean {
  const heaps = profile.snapshots.map(({ heapBytes }) => heapBytes);
  const peak = largest(heaps);
  if (measuredBy(profile) !== "heap" || peak === 0 || peak > largest(POOL_SIZES) + MOST_STREAM_BYTES) return false;
  const named = nameByContext(profile);
  let mostSetUp = 0;
  for (const { tree } of profile.snapshots) {
    let setUp = 0;
    for (const [i, node] of tree?.nodes.entries() ?? []) {
      const frames = tree?.bytes[i] ? framesOf(named, node) : [];
      if (frames.some(isSetUp)) setUp += tree?.bytes[i] ?? 0;
      else if (frames.some(({ kind }) => kind === "code")) return false;
    }
    mostSetUp = Math.max(mostSetUp, setUp);
  }
  // What no stack accounts for must at least have the size of a few buffers.
  const pool = POOL_SIZES.find((size) => heaps.includes(size)) ?? 0;
  const unexplained = peak - Math.max(mostSetUp, pool);
  if (mostSetUp > 0 && unexplained < SMALLEST_BUFFER) return peak - pool <= MOST_STREAM_BYTES;
  return (
    unexplained <= MOST_UNSEEN_BUFFERS &&
    heaps.every((bytes) => (bytes < pool ? bytes : bytes - pool) % SMALLEST_BUFFER === 0)
  );
}
