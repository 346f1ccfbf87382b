import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { StackNode, weighStacks } from "../../src/analysis/stacks.ts";
import { largest } from "../../src/collections.ts";
import { matchingStacks } from "../../src/report/search.ts";
import {
  type Opening,
  selfBytes,
  type TreeOrder,
  type TreeTableRow,
  treeTableRows,
} from "../../src/report/tree-table.ts";
import { type Column, Grid, Twisty } from "../controls/grid.tsx";
import { atSnapshot, Change, changeBarColumn, estimateMark, Size, shareColumns } from "../frames/amounts.tsx";
import { FrameName } from "../frames/frame-name.tsx";
import { menuTargetOf, NodeDetail } from "../frames/node-detail.tsx";
import { DirectionChoice, LibraryToggle } from "../frames/stack-controls.tsx";
import { usePage } from "../state/page-context.ts";
import { useDirection, useStacks } from "../state/use-stacks.ts";

export function TreeView(): JSX.Element {
  const { scene, matches, openMenu } = usePage();
  const { analysis, baseline, snapshot, hiddenAtMost } = scene;
  const direction = useDirection("from-allocator");
  const isFromMain = direction === "from-main";
  // Without a range, the change is counted from the first tree.
  const [first] = analysis.table.series.trees;
  const since = baseline ?? (scene.timeline && first !== snapshot ? first : undefined);
  const weighed = useMemo(
    () => (since === baseline ? scene.stacks() : weighStacks(analysis, snapshot, since)),
    [scene],
  );
  const stacks = useStacks(useMemo(() => (matches ? matchingStacks(weighed, matches) : weighed), [weighed, matches]));
  const root = useMemo(() => StackNode.root(stacks, direction), [stacks, direction]);
  const [openings, setOpenings] = useState<ReadonlyMap<string, Opening>>(new Map());
  const [askedOrder, setOrder] = useState<TreeOrder>();
  const order = askedOrder ?? (baseline ? "change" : "total");
  const rows = useMemo(() => treeTableRows(root, { isFromMain, order, openings, matches }), [root, order, openings]);
  const [chosenId, setChosenId] = useState("");
  const chosen = Math.max(
    0,
    rows.findIndex(({ id }) => id === chosenId),
  );

  const open = ({ id, isOpen }: TreeTableRow, opening: Opening): void => {
    const kept = [...openings].filter(([other]) => opening !== "all" || !other.startsWith(`${id}\n`));
    if (isOpen !== undefined) setOpenings(new Map(kept).set(id, opening));
  };
  const sorting = (by: TreeOrder): Pick<Column<never>, "onSort" | "sorted"> => ({
    onSort: () => setOrder(by),
    sorted: order === by ? "descending" : undefined,
  });
  const changeOf = ({ node }: TreeTableRow): number => node.bytes - node.before;
  const change: Column<TreeTableRow> | undefined = since && {
    name: "gain",
    title: "Change",
    caption: `since snapshot ${since.id}`,
    ...sorting("change"),
    cell: (row) => (
      <Change bytes={changeOf(row)} mark={estimateMark(row.node, hiddenAtMost(since), hiddenAtMost(snapshot))} />
    ),
  };
  return (
    <div class="split with-detail">
      <div class="pane">
        <div class="row tools">
          <DirectionChoice direction={direction} />
          <LibraryToggle />
        </div>
        <Grid<TreeTableRow>
          label="Call tree"
          class={baseline ? "tree" : "tree calm"}
          columns={[
            {
              name: "frame",
              title: "Function",
              caption: isFromMain ? "each above what it calls" : "each above its callers",
              cell: ({ node }) => (
                <>
                  <Twisty level={node.depth} />
                  {node.frame && <FrameName frame={node.frame} />}
                </>
              ),
            },
            {
              name: "self",
              title: "Self",
              caption: "directly",
              ...sorting("self"),
              cell: ({ node }) => selfBytes(node, isFromMain) > 0 && scene.formatAmount(selfBytes(node, isFromMain)),
            },
            {
              name: "size",
              title: "Total",
              caption: atSnapshot(scene),
              ...sorting("total"),
              cell: ({ node }) => <Size bytes={node.bytes} />,
            },
            ...(baseline
              ? [change, changeBarColumn(changeOf, largest(rows.map((row) => Math.abs(changeOf(row)))))]
              : [...shareColumns<TreeTableRow>(({ node }) => scene.shareOf(node.bytes), "of heap"), change]),
          ]}
          rows={rows}
          traitsOf={({ node, isOpen, position, siblings }) => ({ level: node.depth, isOpen, position, siblings })}
          chosen={rows.length > 0 ? chosen : -1}
          onChoose={({ id }) => setChosenId(id)}
          onToggle={(row) => open(row, row.isOpen ? "closed" : "open")}
          onMenu={({ node }, event) => openMenu(event, menuTargetOf(node, isFromMain))}
          keys={{ "*": () => rows[chosen] && open(rows[chosen], "all") }}
          empty={matches ? "No frame matches the search." : "Nothing is allocated here."}
        />
      </div>
      {rows.length > 0 && <NodeDetail node={rows[chosen].node} isFromMain={isFromMain} />}
    </div>
  );
}
