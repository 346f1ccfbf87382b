/** Everything that decides what the page shows. Each field is a URL parameter, so names here are kept for good. */
export interface ViewState {
  readonly sample: string;
  /** The index among the open profiles. */
  readonly profile: number;
  readonly join: boolean;
  readonly view: string;
  /** An id; -1 is the largest snapshot with a tree. */
  readonly snapshot: number;
  /** `FROM..TO` in the profile's time unit. */
  readonly range: string;
  /** With a range, the views show `snapshot` alone in place of the change over the range. */
  readonly single: boolean;
  /** How many sites have a band in the chart. */
  readonly bands: number;
  readonly site: string;
  readonly finding: string;
  readonly function: string;
  readonly file: string;
  readonly line: number;
  readonly search: string;
  /** A column, with `-` in front to reverse it. */
  readonly sort: string;
  /** `main` or `allocator`; each view has its own default. */
  readonly from: string;
  readonly colour: string;
  /** The path from the flame graph's root to the box that fills its width. */
  readonly zoom: readonly string[];
  /** What Diff compares with: `snapshot:ID` or `profile:INDEX`. */
  readonly before: string;
  /** The id of the snapshot in that other profile; -1 is its largest tree. */
  readonly beforeSnapshot: number;
  readonly paths: boolean;
  /** The flame graph folds no run of frames. */
  readonly unfolded: boolean;
  readonly allocFn: readonly string[];
  readonly ignoreFn: readonly string[];
  readonly focus: readonly string[];
  readonly libraries: boolean;
  readonly fullNames: boolean;
  readonly stackScan: boolean;
  readonly rawStacks: boolean;
}

/** The fields that only make sense for one profile. */
export const NO_SELECTION = {
  snapshot: -1,
  range: "",
  single: false,
  site: "",
  finding: "",
  function: "",
  file: "",
  line: 0,
  zoom: [],
  before: "",
  beforeSnapshot: -1,
};

export const NO_RANGE = { range: "", single: false };

export const DEFAULT_STATE: ViewState = {
  ...NO_SELECTION,
  sample: "",
  profile: 0,
  join: false,
  view: "sites",
  search: "",
  sort: "",
  from: "",
  colour: "site",
  bands: 8,
  paths: false,
  unfolded: false,
  allocFn: [],
  ignoreFn: [],
  focus: [],
  libraries: false,
  fullNames: false,
  stackScan: false,
  rawStacks: false,
};

const VERSION = "1";

/** Defaults are left out. */
export function formatHash(state: ViewState): string {
  const parameters = new URLSearchParams({ v: VERSION });
  for (const [name, fallback] of Object.entries(DEFAULT_STATE)) {
    const value = state[name as keyof ViewState];
    if (typeof value === "object") for (const item of value) parameters.append(name, item);
    else if (value !== fallback) parameters.set(name, value === true ? "1" : String(value));
  }
  return `#${parameters}`;
}

/** What is unknown or malformed falls back to its default. */
export function parseHash(hash: string): ViewState {
  const parameters = new URLSearchParams(hash.replace(/^#/, ""));
  const read = (name: string, fallback: unknown): unknown => {
    const text = parameters.get(name);
    if (text === null) return fallback;
    if (typeof fallback === "number") return /^\d+$/.test(text) ? Number(text) : fallback;
    if (typeof fallback === "boolean") return text === "1";
    return typeof fallback === "string" ? text : parameters.getAll(name);
  };
  const fields = Object.entries(DEFAULT_STATE).map(([name, fallback]) => [name, read(name, fallback)]);
  return Object.fromEntries(fields);
}

export function parseRange(range: string): readonly [number, number] | undefined {
  const [from, to] = range.split("..").map(Number);
  return from < to && Number.isFinite(to - from) ? [from, to] : undefined;
}
