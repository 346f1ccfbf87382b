/** Far above any real profile, and low enough that a broken or hostile one is refused before memory runs out. */
export const LIMITS = {
  lineBytes: 2 ** 20,
  treeDepth: 2 ** 14,
  callPaths: 8_000_000,
  distinctFrames: 1_000_000,
  frameTextBytes: 2 ** 28,
  stacks: 50_000_000,
  snapshots: 1_000_000,
  unreadLines: 2_000_000,
  decompressedBytes: 2 ** 34,
  jsonBytes: 500_000_000,
} as const;

export type Limit = keyof typeof LIMITS;

const DESCRIPTIONS: Readonly<Record<Limit, string>> = {
  lineBytes: "line length limit of # bytes",
  treeDepth: "tree depth limit of # frames",
  callPaths: "node count limit of # distinct call paths",
  distinctFrames: "limit of # distinct frames",
  frameTextBytes: "limit of # bytes of distinct frame text",
  stacks: "limit of # stacks over all snapshots",
  snapshots: "limit of # snapshots",
  unreadLines: "limit of # lines in a row that belong to no snapshot",
  decompressedBytes: "decompressed size limit of # bytes",
  jsonBytes: "JSON size limit of # bytes",
};

export function pastLimit(limit: Limit): string {
  return `the input is past the ${DESCRIPTIONS[limit].replace("#", LIMITS[limit].toLocaleString("en-US"))}`;
}
