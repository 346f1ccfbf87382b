import type { Analysis } from "../../analysis/analyze.ts";
import type { Finding } from "../../analysis/growth/findings.ts";
import type { Verdict } from "../../analysis/growth/growth.ts";
import { type Growth, leadingStack, type SiteGrowth } from "../../analysis/growth/growth.ts";
import type { Judgement } from "../../analysis/growth/trend.ts";
import type { Warning } from "../../profile/model.ts";
import { describeTrend } from "../evidence.ts";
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

export interface TrendReport extends Omit<Judgement, "basis"> {
  readonly evidence: string;
}

/** One cause of growth. Its frame is the place to look first. */
export interface FindingReport extends FrameReport {
  readonly gainBytes: number;
  /** The gain as a share of the largest heap, from 0 to 1. */
  readonly heapShare: number;
  /** Under a twentieth of the heap. */
  readonly minor: boolean;
  /** The program's own frames that all of the growth passes through, from this place outward. */
  readonly path: readonly FrameReport[];
  /** The library function or helper through which the memory is allocated. */
  readonly via: FrameReport | null;
  readonly sites: readonly (FrameReport & { readonly gainBytes: number })[];
}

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
  /** The named growth by cause, largest first. */
  readonly findings: readonly FindingReport[];
  /** The growing sites by gain, then the others. */
  readonly sites: readonly SiteReport[];
  /** Bytes that no line can be blamed for. */
  readonly unattributed: readonly (TrendReport & { readonly name: string })[];
  readonly stacks: StacksReport;
  readonly notices: readonly Notice[];
  readonly warnings: readonly Warning[];
}

export type GrowthSummary = Pick<GrowthReport, "verdict" | "sentence" | "gainBytes" | "total" | "findings" | "sites">;

function trendReport(judged: Judgement): TrendReport {
  const { trend, startBytes, endBytes, startCertainty, endCertainty, gainBytes, rate } = judged;
  return {
    trend,
    startBytes,
    endBytes,
    startCertainty,
    endCertainty,
    gainBytes,
    rate,
    evidence: describeTrend(judged),
  };
}

export function findingReport(finding: Finding, fullNames: boolean): FindingReport {
  const { place, gainBytes, heapShare, isMinor, path, via, sites } = finding;
  return {
    ...frameReport(place, fullNames),
    gainBytes,
    heapShare,
    minor: isMinor,
    path: path.map((frame) => frameReport(frame, fullNames)),
    via: via && frameReport(via, fullNames),
    sites: sites.map(({ site, gainBytes }) => ({ ...frameReport(site.frame, fullNames), gainBytes })),
  };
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
    findings: growth.findings.map((finding) => findingReport(finding, fullNames)),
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
    findings: growth.findings.map((finding) => findingReport(finding, fullNames)),
    sites: growingSites(growth).map((entry) => siteReport(analysis, growth, entry, fullNames)),
  };
}
