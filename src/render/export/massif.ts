import type { Frame } from "../../profile/frames.ts";
import { MassifTree } from "../../profile/massif-tree.ts";
import { type Profile, ROOT } from "../../profile/model.ts";
import { safeLabel } from "../../report/frame-label.ts";
import { safeText } from "../../report/safe-text.ts";

const RULE = "#-----------";

/** The format has no place for trust, so a frame that was never recorded is marked as GCC marks its clones. */
function labelOf(frame: Frame): string {
  if (frame.trust !== "inferred") return safeLabel(frame);
  const { label, name, address } = frame;
  const end = (address === null ? 0 : label.indexOf(": ") + 2) + name.length;
  return safeLabel({ ...frame, label: `${label.slice(0, end)} [inferred]${label.slice(end)}` });
}

/** The profile in Massif's own format, in a form that `ms_print` accepts: whole times in `i`, `ms` or `B`. */
export function* massifText(profile: Profile): Generator<string> {
  const timeScale = profile.timeUnit === "s" ? 1000 : 1;
  const timeUnit = profile.timeUnit === "s" || profile.timeUnit === "ms" ? "ms" : profile.timeUnit === "B" ? "B" : "i";
  yield `desc: ${safeText(profile.options) || "(none)"}\ncmd: ${safeText(profile.command) || "(unknown)"}\ntime_unit: ${timeUnit}\n`;
  const tree = new MassifTree(profile.calls);
  for (const snapshot of profile.snapshots) {
    const kind = !snapshot.tree ? "empty" : snapshot.markedPeak ? "peak" : "detailed";
    yield `${RULE}\nsnapshot=${snapshot.id}\n${RULE}\ntime=${Math.round(snapshot.time * timeScale)}\n` +
      `mem_heap_B=${snapshot.heapBytes}\nmem_heap_extra_B=${snapshot.extraBytes}\nmem_stacks_B=${snapshot.stackBytes}\nheap_tree=${kind}\n`;
    if (!snapshot.tree) continue;
    tree.load(snapshot.tree);
    const pending = [{ node: ROOT, depth: 0 }];
    for (let item = pending.pop(); item; item = pending.pop()) {
      const { node, depth } = item;
      // Filters and repair merge paths, which upsets the order by size that other readers rely on.
      const children = tree.children(node).sort((a, b) => tree.bytes[b] - tree.bytes[a]);
      const label =
        node === ROOT ? safeText(snapshot.tree.rootLabel) : labelOf(profile.frames[profile.calls.frame[node]]);
      yield `${" ".repeat(depth)}n${children.length}: ${tree.bytes[node]} ${label}\n`;
      for (const child of children.reverse()) pending.push({ node: child, depth: depth + 1 });
    }
  }
}
