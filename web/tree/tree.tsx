import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { StackNode } from "../../src/analysis/stacks.ts";
import { sumOf } from "../../src/collections.ts";
import type { Frame } from "../../src/profile/frames.ts";

import { Empty } from "../controls/controls.tsx";
import { handleKeys, listKeys } from "../controls/use-shortcuts.ts";
import { Amount, MenuButton, pressMenuButton, Share } from "../frames/frame-name.tsx";
import { FramePath } from "../frames/frame-path.tsx";
import { DirectionChoice, LibraryToggle } from "../frames/stack-controls.tsx";
import { usePage } from "../state/page-context.ts";
import { useDirection, useSearched, useStacks } from "../state/use-stacks.ts";

const PAGE_CHILDREN = 20;
const SHOWN_FRAMES = 4;
const DEEPEST_INDENT = 24;
/** Branches with this share of the bytes start open, until the tree has `MOST_OPENED_ROWS`. */
const OPEN_SHARE = 0.1;
const MOST_OPENED_ROWS = 50;

interface Row {
  /** Names the row across snapshots. */
  readonly id: string;
  readonly parentId: string;
  readonly level: number;
  readonly bytes: number;
  readonly before: number;
  /** An unbranched chain; empty in the row that stands for `hidden` more children. */
  readonly chain: readonly StackNode[];
  readonly hidden: number;
  /** Undefined for a leaf. */
  readonly isOpen?: boolean;
}

/** `listed` says how many children the reader asked to see of a row; 0 closes it. */
function visibleRows(root: StackNode, listed: ReadonlyMap<string, number>, isComparison: boolean): Row[] {
  const childRows = (parent: StackNode, parentId: string, level: number, count: number): Row[] => {
    const change = ({ bytes, before }: StackNode): number => Math.abs(bytes - before);
    const children = isComparison ? parent.children.toSorted((a, b) => change(b) - change(a)) : parent.children;
    const rest = children.slice(count);
    const rows = children.slice(0, count).map((node) => ({
      id: `${parentId}\n${node.key}`,
      parentId,
      level,
      bytes: node.bytes,
      before: node.before,
      chain: node.chain(),
      hidden: 0,
    }));
    const sizes = { bytes: sumOf(rest, (node) => node.bytes), before: sumOf(rest, (node) => node.before) };
    return rest.length > 0
      ? [...rows, { id: `${parentId}\n`, parentId, level, ...sizes, chain: [], hidden: rest.length }]
      : rows;
  };
  const rows: Row[] = [];
  const pending = childRows(root, "", 1, listed.get("") ?? PAGE_CHILDREN).reverse();
  // Counted apart from what the reader opened, so that opening one branch closes no other.
  let openedRows = 0;
  for (let row = pending.pop(); row; row = pending.pop()) {
    const last = row.chain.at(-1);
    if (!last || last.children.length === 0) {
      rows.push(row);
      continue;
    }
    const startsOpen = last.weight >= root.weight * OPEN_SHARE && openedRows < MOST_OPENED_ROWS;
    if (startsOpen) openedRows += Math.min(last.children.length, PAGE_CHILDREN);
    const count = listed.get(row.id) ?? (startsOpen ? PAGE_CHILDREN : 0);
    rows.push({ ...row, isOpen: count > 0 });
    if (count > 0) pending.push(...childRows(last, row.id, row.level + 1, count).reverse());
  }
  return rows;
}

export function TreeView(): JSX.Element {
  const { scene, matches } = usePage();
  const direction = useDirection("from-allocator");
  const isFromMain = direction === "from-main";
  const stacks = useSearched(useStacks());
  const root = useMemo(() => StackNode.root(stacks, direction), [stacks, direction]);
  const [listed, setListed] = useState<ReadonlyMap<string, number>>(new Map());
  const rows = useMemo(() => visibleRows(root, listed, scene.baseline !== undefined), [root, listed]);
  const list = (id: string, count: number): void => setListed(new Map(listed).set(id, count));
  const toggle = (row: Row): void => {
    if (row.hidden > 0) list(row.parentId, (listed.get(row.parentId) ?? PAGE_CHILDREN) + PAGE_CHILDREN * 3);
    else if (row.isOpen !== undefined) list(row.id, row.isOpen ? 0 : PAGE_CHILDREN);
  };
  const onRow = (action: (row: Row, element: HTMLElement) => void) => (event: KeyboardEvent) => {
    const element = (event.target as HTMLElement).closest<HTMLElement>("[role=treeitem]");
    if (element) action(rows[Number(element.dataset.row)], element);
  };
  const focusRow = (from: HTMLElement, index: number): void =>
    (from.parentElement?.children[index] as HTMLElement | undefined)?.focus();
  const keys = {
    ...listKeys("[role=treeitem]"),
    ArrowRight: onRow((row, element) => (row.isOpen ? focusRow(element, rows.indexOf(row) + 1) : toggle(row))),
    ArrowLeft: onRow((row, element) =>
      row.isOpen
        ? toggle(row)
        : focusRow(
            element,
            rows.findIndex(({ id }) => id === row.parentId),
          ),
    ),
    Enter: onRow((row, element) =>
      (element.querySelector<HTMLElement>(".unfold") ?? { click: () => toggle(row) }).click(),
    ),
    m: pressMenuButton,
  };
  return (
    <div>
      <div class="row tools">
        <DirectionChoice direction={direction} />
        <LibraryToggle />
        <span class="faint">{isFromMain ? "a › b: a calls b" : "a ‹ b: a is called by b"}</span>
        {matches && <span role="status">The stacks that match hold {scene.formatAmount(root.bytes)}.</span>}
      </div>
      {rows.length === 0 && <Empty>{matches ? "No frame matches the search." : "Nothing is allocated here."}</Empty>}
      <div class="tree" role="tree" aria-label="Call tree" onKeyDown={handleKeys(keys)}>
        {rows.map((row, index) => {
          const frames = row.chain.flatMap((node) => node.frame ?? []);
          const stack = (): readonly Frame[] => row.chain[0].stackFromAllocator(isFromMain);

          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents: the tree takes the keys
            <div
              key={row.id}
              role="treeitem"
              aria-level={row.level}
              aria-expanded={row.isOpen}
              tabIndex={index === 0 ? 0 : -1}
              data-row={index}
              onClick={() => toggle(row)}
            >
              <Amount of={row} />
              <Share share={row.bytes / (root.bytes || 1)} />
              <span class="branch" style={`--level:${Math.min(row.level - 1, DEEPEST_INDENT)}`}>
                {row.hidden > 0 ? (
                  <span class="faint">{row.hidden} more…</span>
                ) : (
                  <FramePath frames={frames} stack={stack} shown={SHOWN_FRAMES} arrow={isFromMain ? "›" : "‹"} />
                )}
              </span>
              {frames.length > 0 && <MenuButton frame={frames[0]} stack={stack} />}
            </div>
          );
        })}
      </div>
    </div>
  );
}
