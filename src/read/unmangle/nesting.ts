export interface CountedNode {
  readonly callers: number;
  readonly bytes: number;
}

/**
 * The depth of each line of a massif.out tree, from the number of callers that it announces. `isWhole` says that the
 * counts and the bytes fit exactly, which proves the depths whatever became of the indentation.
 */
export function depthsByCounts(nodes: readonly CountedNode[]): { depths: number[]; isWhole: boolean } {
  const path: { callers: number; bytes: number }[] = [];
  let isWhole = true;
  const depths = nodes.map(({ callers, bytes }, at) => {
    while (path.length > 0 && (path[path.length - 1].callers <= 0 || path[path.length - 1].bytes < bytes)) {
      if (path.pop()?.callers !== 0) isWhole = false;
    }
    const callee = path.at(-1);
    if (callee) {
      callee.callers--;
      callee.bytes -= bytes;
    } else if (at > 0) isWhole = false;
    return path.push({ callers, bytes }) - 1;
  });
  return { depths, isWhole: isWhole && path.every(({ callers }) => callers === 0) };
}

export interface BarredNode {
  readonly bytes: number;
  /** A line has a bar for each frame above it that has another sibling to come. */
  readonly bars: number;
  /** The bars of the spacer that ms_print puts after a leaf, where the text has one before this line. */
  readonly spacerBars: number | undefined;
  /** A spacer's bars may have run into this line's own. */
  readonly isRunOn: boolean;
  /** The frame is one at which stacks end. */
  readonly isOutermost: boolean;
}

/** One way to nest the lines so far, known by where it puts the last. */
interface Reading {
  readonly node: BarredNode;
  readonly bars: number;
  readonly depth: number;
  readonly callee: Reading | undefined;
  /** What the callee has left for later siblings. */
  readonly siblingBytes: number;
  readonly before: Reading | undefined;
  readonly faults: number;
}

const MOST_READINGS = 16;
/** A reading with this many more faults than the best is given up. */
const HOPELESS = 4;
/** Decides between readings that break no rule. */
const UNUSUAL = 0.01;
/** No real stack is this deep, and a search further up would make a hostile one slow. */
const MOST_LEVELS = 400;

/**
 * The depth of each arrow line of an ms_print tree that has lost its spaces, from 1: the reading that breaks the fewest
 * rules of bytes, bars and spacers. `isGuessed` says that another was as good.
 */
export function depthsByBars(
  nodes: readonly BarredNode[],
  rootBytes: number | undefined,
  isCut: boolean,
): { depths: number[]; isGuessed: boolean } {
  const [first, ...rest] = nodes;
  const keepsSpacers = nodes.some(({ spacerBars = 0 }) => spacerBars > 0);
  const siblingBytes = (rootBytes ?? Infinity) - first.bytes;
  let readings: Reading[] = [
    { node: first, bars: first.bars, depth: 1, callee: undefined, siblingBytes, before: undefined, faults: 0 },
  ];
  for (const node of rest) {
    const next = readings.flatMap((reading) => placesFor(node, reading, keepsSpacers)).sort(byFaults);
    readings = next.slice(0, MOST_READINGS).filter(({ faults }) => faults < next[0].faults + HOPELESS);
  }
  const [best, second] = readings
    .map((reading) => ({ ...reading, faults: reading.faults + (isCut ? 0 : faultsOfEnding(reading)) }))
    .sort(byFaults);
  const depths: number[] = [];
  for (let reading: Reading | undefined = best; reading; reading = reading.before) depths.push(reading.depth);
  return { depths: depths.reverse(), isGuessed: second !== undefined && second.faults - best.faults < 0.5 };
}

function byFaults(a: Reading, b: Reading): number {
  return a.faults - b.faults;
}

function weight(isBroken: boolean, faults: number): number {
  return isBroken ? faults : 0;
}

/** Whether the bars of a frame's caller say that the frame has a sibling to come. */
function promisesSibling(frame: Reading, caller: Reading | undefined): boolean | undefined {
  return caller && caller.bars > frame.bars;
}

/** What speaks against `frame` being the last of its siblings. */
function faultsOfBeingLast(frame: Reading, caller: Reading | undefined): number {
  return (
    weight(frame.siblingBytes > 0 && frame.siblingBytes < Infinity, 1) +
    weight(promisesSibling(frame, caller) === true, 2)
  );
}

function faultsOfEnding(last: Reading): number {
  let faults = 0;
  for (
    let frame: Reading | undefined = last, caller: Reading | undefined;
    frame;
    caller = frame, frame = frame.callee
  ) {
    faults += faultsOfBeingLast(frame, caller);
  }
  return faults;
}

/** A line is the first caller of the line above, or the next sibling of that line or of a frame that it hangs on. */
function placesFor(node: BarredNode, above: Reading, keepsSpacers: boolean): Reading[] {
  const { bytes, bars, spacerBars, isRunOn, isOutermost } = node;
  const callerFaults =
    weight(bytes > above.node.bytes, 20) +
    weight(bars !== above.bars && bars !== above.bars + 1, 2) +
    weight(keepsSpacers && !isRunOn && Boolean(spacerBars), 3) +
    weight(bars === above.bars && above.siblingBytes > 0 && above.siblingBytes < Infinity, 1) +
    weight(above.node.isOutermost && !isOutermost, bytes === above.node.bytes ? 3 * UNUSUAL : 1) +
    weight(bytes === 0 && above.node.bytes > 0, 1) +
    weight(bytes !== above.node.bytes, 2 * UNUSUAL);
  const siblingBytes = above.node.bytes - bytes;
  const places: Reading[] = [
    {
      node,
      bars,
      depth: above.depth + 1,
      callee: above,
      siblingBytes,
      before: above,
      faults: above.faults + callerFaults,
    },
  ];
  let faults = above.faults + UNUSUAL + weight(keepsSpacers && !isRunOn && spacerBars === undefined, 2);
  // Two stacks of one size are rarer than one stack that goes on.
  faults += weight(bytes === above.node.bytes && !above.node.isOutermost, 0.6);
  let caller: Reading | undefined;
  for (let elder: Reading | undefined = above; elder && above.depth - elder.depth < MOST_LEVELS; elder = elder.callee) {
    const own =
      weight(bars !== elder.bars && !(isRunOn && bars === 2 * elder.bars + 1), 2) +
      weight(promisesSibling(elder, caller) === false, 2) +
      // Callers come largest first, except for the line that sums up the small ones.
      weight(bytes > elder.node.bytes && !isOutermost, 1);
    if (bytes <= elder.siblingBytes) {
      places.push({ ...elder, node, siblingBytes: elder.siblingBytes - bytes, before: above, faults: faults + own });
    }
    faults += faultsOfBeingLast(elder, caller);
    caller = elder;
  }
  // An empty line changes no figure, wherever it goes.
  return bytes === 0 ? places.sort(byFaults).slice(0, 1) : places;
}
