import { baseName, type Frame, symbolName, UNNAMED } from "../../profile/frames.ts";
import type { Profile } from "../../profile/model.ts";
import type { SiteTable } from "../sites/sites.ts";
import { isStandardFile } from "../sites/standard-library.ts";
import { namesARefill, wordsOf } from "../sites/vocabulary.ts";
import type { SiteGrowth } from "./growth.ts";
import type { SplitStack } from "./growth-paths.ts";

/** A reason why a profile cannot hold the line to fix, with the frame that shows it. */
export type BlindSpot =
  | { readonly kind: "interpreter"; readonly language: Language; readonly frame: Frame }
  | { readonly kind: "no-lines" | "inlined-header" | "pool"; readonly frame: Frame };

/** The evaluation loop of each interpreter, or the file that it is installed as. */
const INTERPRETERS = {
  Python: /^_PyEval_EvalFrame|^(?:lib)?python\d/,
  Perl: /^Perl_runops|^(?:lib)?perl(?:[\d.]|$)/,
  Ruby: /^(?:rb_)?vm_exec|^(?:lib)?ruby(?:[-\d.]|$)/,
  PHP: /^(?:zend_execute|execute_ex)$/,
  Lua: /^luaV_execute$|^lua_(?:p?callk?|resume)$/,
  Tcl: /^TclNRRunCallbacks$|^Tcl_Eval/,
  JavaScript: /^v8::internal::Execution::|^JS_(?:CallInternal|Eval)$|^duk_p?(?:call|eval)/,
} as const;

export type Language = keyof typeof INTERPRETERS;

const POOL_WORD = /^(?:(?:mem|p)?pool|slice|slab|arena|region|obstack|palloc)$/;
/** A pool takes memory in chunks of at least this size, and hands it out in pieces. */
const SMALLEST_CHUNK = 256;

export function findBlindSpots(
  profile: Profile,
  table: SiteTable,
  sites: readonly SiteGrowth[],
  stacks: readonly SplitStack[],
): BlindSpot[] {
  const { frame } = sites[0].site;
  const interpreter = findInterpreter(stacks[0]);
  if (interpreter) return [interpreter];
  const spots: BlindSpot[] = [];
  if (frame.line === null && frame.name !== UNNAMED && frame.object !== null) spots.push({ kind: "no-lines", frame });
  if (frame.file !== null && isStandardFile(frame.file) && !table.libraryFrames.has(frame))
    spots.push({ kind: "inlined-header", frame });
  const pool = findPool(profile, table, sites);
  return pool ? [...spots, { kind: "pool", frame: pool }] : spots;
}

/** A native extension with lines of its own is the answer, even though a script calls it. */
function findInterpreter({ inner, outer }: SplitStack): BlindSpot | undefined {
  for (const frame of outer[0].line === null ? [...inner, ...outer] : inner) {
    const isIt = (sign: RegExp): boolean => sign.test(frame.name) || sign.test(baseName(frame.object ?? ""));
    const language = (Object.keys(INTERPRETERS) as Language[]).find((name) => isIt(INTERPRETERS[name]));
    if (language) return { kind: "interpreter", language, frame };
  }
  return undefined;
}

/** A frame inside the site that is named like a pool, and under which every size is a whole number of chunks. */
function findPool(
  { calls, frames }: Profile,
  { series, blamed }: SiteTable,
  sites: readonly SiteGrowth[],
): Frame | undefined {
  const chunks = new Map<Frame, number>();
  for (const stack of sites.flatMap(({ site }) => site.stacks)) {
    for (let node = calls.parent[blamed[stack]]; node > 0; node = calls.parent[node]) {
      const frame = frames[calls.frame[node]];
      if (!namesAPool(frame)) continue;
      let chunk = chunks.get(frame) ?? 0;
      for (let at = series.start[stack]; at < series.start[stack + 1]; at++)
        chunk = commonDivisor(chunk, series.bytes[at]);
      chunks.set(frame, chunk);
    }
  }
  return [...chunks].find(([, chunk]) => chunk >= SMALLEST_CHUNK)?.[0];
}

function namesAPool(frame: Frame): boolean {
  const isRustSlice = /^(?:alloc|core)::/.test(symbolName(frame)) || frame.file?.endsWith(".rs");
  return (
    frame.kind === "code" &&
    !isRustSlice &&
    (namesARefill(frame) ||
      wordsOf(frame).some((word) => POOL_WORD.test(word)) ||
      /(?:Pool|Arena)\w*::/.test(symbolName(frame)))
  );
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}
