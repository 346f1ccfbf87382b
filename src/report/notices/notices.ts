import type { Analysis } from "../../analysis/analyze.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import { excerptNotice } from "./excerpts.ts";
import { growthNotices } from "./growth.ts";
import type { Notice, Reader } from "./notice.ts";
import { emptinessNotice, unloadedNotice } from "./profile.ts";
import { stackNotice } from "./stacks.ts";

export function allNotices(analysis: Analysis, growth: Growth | undefined, reader: Reader = "terminal"): Notice[] {
  const emptiness = emptinessNotice(analysis);
  if (emptiness) return [emptiness];
  const excerpt = excerptNotice(analysis.source);
  const unloaded = unloadedNotice(analysis, growth);
  return (
    [excerpt, unloaded, stackNotice(analysis, reader), ...(growth ? growthNotices(analysis, growth) : [])]
      .filter((notice) => notice !== undefined)
      // A paste lacks text, not a longer recording.
      .filter(({ code }) => !(excerpt && code === "inconclusive"))
  );
}
