import type { Analysis } from "../../analysis/analyze.ts";
import type { Verdict } from "../../analysis/growth/growth.ts";
import { type Growth, leadingStack, type SiteGrowth } from "../../analysis/growth/growth.ts";
import type { Judgement } from "../../analysis/growth/trend.ts";
import type { Warning } from "../../profile/model.ts";
import type { Notice } from "../notices/notice.ts";
import { allNotices } from "../notices/notices.ts";
import { describeVerdict, growingSites } from "../verdict.ts";
import {
  type FrameReport,
  frameReport,
  type PathReport,
  pathReport,
  type StacksReport,
  stacksReport,
} from "./frames.ts";

export type TrendReport = Judgement;

/** Its `stack` is the path with most of the gain. */
export interface SiteReport extends FrameReport, TrendReport, PathReport {
  /** Its part of all growth, from 0 to 1. */
  readonly share: number;
}

export interface GrowthReport {
  readonly schema: 1;
  readonly verdict: Verdict;
  readonly sentence: string;
  readonly timeUnit: string;
  /** The judged part of the run. */
  readonly from: number;
  readonly to: number;
  readonly gainBytes: number;
  readonly total: TrendReport;
  /** The growing sites by gain, then the others. */
  readonly sites: readonly SiteReport[];
  /** Bytes that no line can be blamed for. */
  readonly unattributed: readonly (TrendReport & { readonly name: string })[];
  readonly stacks: StacksReport;
  readonly notices: readonly Notice[];
  readonly warnings: readonly Warning[];
}

export type GrowthSummary = Pick<GrowthReport, "verdict" | "sentence" | "gainBytes" | "total" | "sites">;

function trendReport({ trend, startBytes, endBytes, gainBytes, rate, evidence }: TrendReport): TrendReport {
  return { trend, startBytes, endBytes, gainBytes, rate, evidence };
}

function siteReport({ profile, table }: Analysis, growth: Growth, entry: SiteGrowth, fullNames: boolean): SiteReport {
  const stack = pathReport(leadingStack(profile, table, growth.window, entry.site), fullNames);
  return { ...frameReport(entry.site.frame, fullNames), ...trendReport(entry), share: entry.share, ...stack };
}

export function growthReport(analysis: Analysis, growth: Growth, fullNames: boolean): GrowthReport {
  const { profile } = analysis;
  const isNamed = ({ site }: SiteGrowth): boolean => site.frame.kind === "code";
  return {
    schema: 1,
    verdict: growth.verdict,
    sentence: describeVerdict(profile, growth),
    timeUnit: profile.timeUnit,
    from: growth.window.startTime,
    to: growth.window.endTime,
    gainBytes: growth.gainBytes,
    total: trendReport(growth.total),
    sites: growth.sites.filter(isNamed).map((entry) => siteReport(analysis, growth, entry, fullNames)),
    unattributed: growth.sites
      .filter((entry) => !isNamed(entry))
      .map((entry) => ({ name: entry.site.frame.name, ...trendReport(entry) })),
    stacks: stacksReport(analysis),
    notices: allNotices(analysis, growth),
    warnings: profile.warnings,
  };
}

export function growthSummary(analysis: Analysis, growth: Growth, fullNames: boolean): GrowthSummary {
  return {
    verdict: growth.verdict,
    sentence: describeVerdict(analysis.profile, growth),
    gainBytes: growth.gainBytes,
    total: trendReport(growth.total),
    sites: growingSites(growth).map((entry) => siteReport(analysis, growth, entry, fullNames)),
  };
}
