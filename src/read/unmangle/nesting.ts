/** No real tree is this deep, and a search further up would make a hostile one slow. */
const MOST_LEVELS = 1000;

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

interface OpenNode {
  readonly node: BarredNode | undefined;
  bars: number;
  bytesLeft: number;
}

/**
 * The depth of each arrow line of an ms_print tree that has lost its spaces, from 1. Each line is tried under every
 * open frame, and the bytes, bars and spacers strike out places in turn. `isGuessed` says that two were left.
 */
export function depthsByBars(
  nodes: readonly BarredNode[],
  rootBytes: number = Infinity,
): { depths: number[]; isGuessed: boolean } {
  const keepsSpacers = nodes.some(({ spacerBars = 0 }) => spacerBars > 0);
  const path: OpenNode[] = [{ node: undefined, bars: nodes[0]?.bars ?? 0, bytesLeft: rootBytes }];
  let isGuessed = false;
  const depths = nodes.map((node) => {
    const top = path.length - 1;
    const above = path[top].node;
    const hasBarsOfSibling = (at: number): boolean => {
      const { bars } = path[at + 1];
      return node.bars === bars || (node.isRunOn && node.bars === 2 * bars + 1);
    };
    const firstUnfinished = path.findLastIndex(({ bytesLeft }, at) => at < top && bytesLeft > 0);
    const siblingIsDue = top > 0 && path[top - 1].bytesLeft > 0 && path[top - 1].bytesLeft < Infinity;
    const tests: ((parent: number) => boolean)[] = [
      (at) => path[at].bytesLeft >= node.bytes,
      (at) => at < top || !keepsSpacers || !node.spacerBars,
      (at) => (at < top ? hasBarsOfSibling(at) : [0, 1].includes(node.bars - path[top].bars)),
      (at) => at === top || !keepsSpacers || node.spacerBars !== undefined,
      (at) => at < top || node.isRunOn || !siblingIsDue || node.bars > path[top].bars,
      (at) => at >= firstUnfinished,
      // Callers come largest first, and the first of them is never empty.
      (at) => (at < top ? (path[at + 1].node?.bytes ?? 0) >= node.bytes : node.bytes > 0 || above?.bytes === 0),
      (at) => at < top || !above?.isOutermost || node.isOutermost,
      (at) => at === top || !node.isOutermost || above?.isOutermost === true,
    ];
    let parents = Array.from({ length: Math.min(path.length, MOST_LEVELS) }, (_, up) => top - up);
    for (const test of tests) {
      const passing = parents.filter(test);
      if (passing.length > 0) parents = passing;
    }
    // Empty lines change no figure, wherever they go.
    isGuessed ||= parents.length > 1 && node.bytes > 0;
    const parent = parents[0] === top && node.bytes !== above?.bytes ? (parents[1] ?? top) : parents[0];
    const bars = parent < top && node.isRunOn ? path[parent + 1].bars : node.bars;
    path[parent].bytesLeft -= node.bytes;
    path.length = parent + 1;
    return path.push({ node, bars, bytesLeft: node.bytes }) - 1;
  });
  return { depths, isGuessed };
}
