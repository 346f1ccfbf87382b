import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { leadingStack } from "../../src/analysis/growth/growth.ts";
import { findRunWindow } from "../../src/analysis/growth/run-window.ts";
import type { Site } from "../../src/analysis/sites/sites.ts";
import { sumOf } from "../../src/collections.ts";
import { ELIDED } from "../../src/profile/frames.ts";
import { describeTrend } from "../../src/report/evidence.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { approximately } from "../../src/report/site-series.ts";
import { formatBytes, formatRate, formatShare } from "../../src/units.ts";
import { Detail, DetailTitle, Figures } from "../frames/detail.tsx";
import { FrameList } from "../frames/frame-list.tsx";
import { FrameName } from "../frames/frame-name.tsx";
import { SourceExcerpt } from "../source/source-lines.tsx";
import { type MenuTarget, usePage } from "../state/page-context.ts";
import type { Scene } from "../state/scene.ts";
import { CallPaths } from "./call-paths.tsx";
import { Gain, Trend } from "./columns.tsx";
import { Series } from "./series.tsx";
import type { SiteRow } from "./site-rows.ts";

export function menuTargetOfSite({ analysis: { profile, table }, judged }: Scene, site: Site): MenuTarget {
  return {
    frame: site.frame,
    stack: () => leadingStack(profile, table, judged?.window ?? findRunWindow(profile), site),
  };
}

/** A site or a finding: its evidence, its code, its lines, the path that its growth shares, and its course. */
export function SiteDetail({ row }: { readonly row: SiteRow }): JSX.Element {
  const { scene, workspace } = usePage();
  const { site, growth, finding, parts } = row;
  const sites = parts ?? [row];
  const [shown, show] = useState(site.frame);
  const onChoose = workspace.sources && show;
  const rate = sumOf(sites, (each) => each.growth?.rate ?? 0);
  const isWholeFinding = finding?.sites.length === sites.length;
  return (
    <Detail label={isWholeFinding ? "Chosen finding" : "Chosen site"}>
      <DetailTitle {...menuTargetOfSite(scene, site)} colouredAs={parts?.[0].site} />
      {growth && (
        <p class="evidence">
          <Trend row={row} /> {safeText(describeTrend(growth))}{" "}
          {growth.trend === "growing" && (
            <span class="faint">{formatRate(rate, scene.analysis.profile.timeUnit)}.</span>
          )}
        </p>
      )}
      {growth?.trend === "growing" && <GrowthFigures row={row} />}
      <SourceExcerpt frame={shown} />
      {parts && (
        <>
          <h3>Its {parts.length} lines</h3>
          <ul class="amount-list">
            {parts.map((part) => (
              <li key={part.site.key}>
                <button
                  type="button"
                  class="plain"
                  aria-current={onChoose && part.site.frame === shown}
                  onClick={() => show(part.site.frame)}
                >
                  <FrameName frame={part.site.frame} />
                  <span class="amount">
                    <Gain row={part} />
                  </span>
                </button>
              </li>
            ))}
          </ul>
        </>
      )}
      {finding && finding.path.length > 1 && (
        <>
          <h3>All of the growth comes through</h3>
          <FrameList frames={finding.path} chosen={shown} onChoose={onChoose} />
        </>
      )}
      {finding?.via && (
        <p class="via">
          <span class="faint">Allocated through</span> <FrameName frame={finding.via} />
        </p>
      )}
      {growth && <Series site={site} colour={scene.colourOf(sites[0].site)} />}
      {site.frame.kind !== "no-stack" && site.frame.name !== ELIDED.name && <CallPaths row={row} />}
    </Detail>
  );
}

function GrowthFigures({ row }: { readonly row: SiteRow }): JSX.Element {
  const { baseline } = usePage().scene;
  const { finding, gain, parts = [row] } = row;
  const judged = parts.flatMap(({ growth }) => growth ?? []);
  const size = (end: "start" | "end"): string | false => {
    const bytes = sumOf(judged, (site) => site[`${end}Bytes`]);
    if (baseline) return false;
    return judged.every((site) => site[`${end}Certainty`] === "measured")
      ? formatBytes(bytes)
      : bytes > 0 && approximately(bytes);
  };
  return (
    <Figures
      of={{
        [baseline ? "Change" : "Gain"]: <Gain row={row} />,
        "Of the heap": finding && !baseline && formatShare((finding.heapShare * gain) / finding.gainBytes),
        From: size("start"),
        To: size("end"),
      }}
    />
  );
}
