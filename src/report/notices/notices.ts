import type { Analysis } from "../../analysis/analyze.ts";
import type { Growth } from "../../analysis/growth/growth.ts";
import { growthNotices } from "./growth.ts";
import type { Notice, Reader } from "./notice.ts";
import { emptinessNotice } from "./profile.ts";
import { stackNotice } from "./stacks.ts";

export function allNotices(analysis: Analysis, growth: Growth | undefined, reader: Reader = "terminal"): Notice[] {
  const emptiness = emptinessNotice(analysis);
  if (emptiness) return [emptiness];
  const stacks = stackNotice(analysis, reader);
  return [...(stacks ? [stacks] : []), ...(growth ? growthNotices(analysis, growth) : [])];
}
