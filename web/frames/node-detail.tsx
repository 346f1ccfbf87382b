import type { ComponentChildren, JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { StackNode } from "../../src/analysis/stacks.ts";
import { groupBy, sumOf } from "../../src/collections.ts";
import { selfBytes } from "../../src/report/tree-table.ts";
import { plural } from "../../src/units.ts";
import { SourceExcerpt } from "../source/source-lines.tsx";
import { type MenuTarget, usePage } from "../state/page-context.ts";
import { Amount, Size, shareText } from "./amounts.tsx";
import { Detail, DetailTitle, Figures } from "./detail.tsx";
import { FrameList } from "./frame-list.tsx";
import { FrameName } from "./frame-name.tsx";

const MOST_SITES = 8;

export function menuTargetOf(node: StackNode, isFromMain: boolean): MenuTarget | undefined {
  return node.frame && { frame: node.frame, stack: () => node.stackFromAllocator(isFromMain) };
}

interface Props {
  readonly node: StackNode;
  readonly isFromMain: boolean;
  /** Takes the place of the frame's name and path. */
  readonly title?: ComponentChildren;
  readonly children?: ComponentChildren;
}

/** A box of the flame graph or a row of the call tree: its sizes, its code, its sites and its path. */
export function NodeDetail({ node, isFromMain, title, children }: Props): JSX.Element {
  const { scene } = usePage();
  const target = title ? undefined : menuTargetOf(node, isFromMain);
  const path = node.path().flatMap(({ frame }) => frame ?? []);
  const self = target ? selfBytes(node, isFromMain) : 0;
  return (
    <Detail label="Chosen frame">
      {target ? <DetailTitle {...target} /> : <h2>{title}</h2>}
      <Figures
        of={{
          Total: <Size bytes={node.bytes} />,
          Change: scene.baseline && <Amount of={node} />,
          Share: !scene.baseline && shareText(scene.shareOf(node.bytes)),
          Self: self > 0 && scene.formatAmount(self),
        }}
      />
      {children}
      {target && <SourceExcerpt frame={target.frame} />}
      <SitesUnder node={node} />
      {target && path.length > 1 && (
        <>
          <h3>{isFromMain ? "Called from" : "Calls, on the way to the allocator"}</h3>
          <FrameList frames={path.slice(0, -1).reverse()} />
        </>
      )}
    </Detail>
  );
}

function SitesUnder({ node }: { readonly node: StackNode }): JSX.Element {
  const { scene, update } = usePage();
  const sites = useMemo(
    () =>
      [...groupBy(node.stacks, (stack) => stack.site)]
        .map(([frame, stacks]) => ({
          frame,
          bytes: sumOf(stacks, (stack) => stack.bytes),
          before: scene.baseline ? sumOf(stacks, (stack) => stack.before) : 0,
        }))
        .sort((a, b) => Math.abs(b.bytes - b.before) - Math.abs(a.bytes - a.before)),
    [node],
  );
  // The root has no path to show under them.
  const most = node.parent ? MOST_SITES : MOST_SITES * 3;
  return (
    <>
      <h3>{sites.length > most ? `The largest of its ${plural(sites.length, "site")}` : "Charged to"}</h3>
      <ul class="amount-list">
        {sites.slice(0, most).map((site, index) => (
          <li key={index}>
            <button
              type="button"
              class="plain"
              onClick={() =>
                update({ view: "sites", site: scene.siteAt(site.frame)?.key ?? "", finding: "", zoom: [] })
              }
            >
              <FrameName frame={site.frame} />
              <Amount of={site} />
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
