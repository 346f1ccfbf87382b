import { InputError } from "../input-error.ts";

/** Far above any real profile, and low enough that a broken or hostile one is refused before memory runs out. */
export const LIMITS = {
  lineBytes: 2 ** 20,
  headerBytes: 2 ** 22,
  treeDepth: 2 ** 14,
  callPaths: 8_000_000,
  distinctFrames: 1_000_000,
  frameTextBytes: 2 ** 28,
  treeStacks: 8_000_000,
  pastedTreeLines: 1_000_000,
  stacks: 50_000_000,
  snapshots: 1_000_000,
  profiles: 10_000,
  unreadLines: 2_000_000,
  decompressedBytes: 2 ** 34,
  expansion: 200,
  windowBytes: 2 ** 27,
  archiveFiles: 50_000,
  packingDepth: 8,
  jsonBytes: 500_000_000,
  jsonStrayValues: 1_000_000,
} as const;

/** A profile repeats itself so much that only large outputs are held to `expansion`. */
export const FREELY_EXPANDED_BYTES = 2 ** 29;

export type Limit = keyof typeof LIMITS;

const DESCRIPTIONS: Readonly<Record<Limit, string>> = {
  lineBytes: "line length limit of # bytes",
  headerBytes: "limit of # bytes of command and options",
  treeDepth: "tree depth limit of # frames",
  callPaths: "node count limit of # distinct call paths",
  distinctFrames: "limit of # distinct frames",
  frameTextBytes: "limit of # bytes of distinct frame text",
  treeStacks: "limit of # stacks in one tree",
  pastedTreeLines: "limit of # lines in one tree of ms_print or edited text",
  stacks: "limit of # stacks over all snapshots",
  snapshots: "limit of # snapshots",
  profiles: "limit of # profiles in one file",
  unreadLines: "limit of # lines in a row that belong to no snapshot",
  decompressedBytes: "decompressed size limit of # bytes",
  expansion: "decompressed size limit of # times its own size; if it is sound, unpack it first",
  windowBytes: "limit of # bytes for a zstd window; unpack it first",
  archiveFiles: "limit of # files in an archive",
  packingDepth: "limit of # layers of archives and compression",
  jsonBytes: "JSON size limit of # bytes",
  jsonStrayValues: "limit of # JSON values that belong to no frame, node or snapshot",
};

/** Ends the reading of the whole input, where another fault would only skip one file of an archive. */
export class LimitError extends InputError {
  constructor(limit: Limit, file: string, line?: number) {
    super(
      `the input is past the ${DESCRIPTIONS[limit].replace("#", LIMITS[limit].toLocaleString("en-US"))}`,
      file,
      line,
    );
  }
}

export function enforce(limit: Limit, value: number, file: string): void {
  if (value > LIMITS[limit]) throw new LimitError(limit, file);
}

/** What one input has used so far. All of its profiles are in memory together, so they share the limits. */
export type Usage = Partial<Record<Limit, number>>;

export function use(usage: Usage, limit: Limit, amount: number, file: string, line?: number): void {
  usage[limit] = (usage[limit] ?? 0) + amount;
  if (usage[limit] > LIMITS[limit]) throw new LimitError(limit, file, line);
}
