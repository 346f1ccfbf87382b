import type { Profile } from "../../profile/model.ts";
import { JSON_FORMAT, JSON_VERSION } from "../../read/parse/json.ts";
import { safeJson } from "../../report/safe-text.ts";

/** The whole profile as `read/parse/json.ts` reads it, in pieces so that no one string has to hold it. */
export function* profileJson(profile: Profile): Generator<string> {
  const { command, options, timeUnit, warnings, outline, excerpt, joinedDumps, scan, calls } = profile;
  const head = {
    format: JSON_FORMAT,
    version: JSON_VERSION,
    source: profile.format,
    command,
    options,
    timeUnit,
    warnings,
    outline,
    excerpt,
    joinedDumps,
    scan,
  };
  yield `${safeJson(head).slice(0, -1)},\n`;
  yield `"frames":${safeJson(profile.frames.map(({ label, trust }) => ({ label, trust })))},\n`;
  yield `"nodes":{"parent":[${calls.parent.subarray(1).join(",")}],"frame":[${calls.frame.subarray(1).join(",")}]},\n"snapshots":[`;
  for (const [index, { tree, ...totals }] of profile.snapshots.entries()) {
    const lists = tree && { rootLabel: tree.rootLabel, nodes: Array.from(tree.nodes), bytes: Array.from(tree.bytes) };
    yield `${index > 0 ? "," : ""}\n${safeJson({ ...totals, tree: lists })}`;
  }
  yield "]}\n";
}
