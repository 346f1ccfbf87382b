// biome-ignore-all lint/a11y/useSemanticElements: rows that are drawn only while in sight cannot be a <table>
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid keeps the focus, and names its active row
// biome-ignore-all lint/a11y/useKeyWithClickEvents: the grid takes the keys
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect } from "preact/hooks";
import { handleKeys, type KeyActions } from "./use-shortcuts.ts";
import { useVirtualRows } from "./use-virtual-rows.ts";

export interface Column<Row> {
  /** Also the class of its cells, as `NAME-column`. */
  readonly name: string;
  readonly title: string;
  /** Says what the title is measured at or over. */
  readonly caption?: string;
  readonly cell: (row: Row) => ComponentChildren;
  readonly onSort?: () => void;
  readonly sorted?: "ascending" | "descending";
}

/** How a row stands in the grid. */
export interface RowTraits {
  /** Makes it the title of the rows that follow; it cannot be chosen. */
  readonly heading?: ComponentChildren;
  readonly level?: number;
  readonly isOpen?: boolean;
  readonly position?: number;
  readonly siblings?: number;
  readonly siteId?: number;
  readonly class?: string;
}

interface Props<Row> {
  readonly label: string;
  readonly class: string;
  readonly columns: readonly (Column<Row> | false | undefined)[];
  readonly rows: readonly Row[];
  readonly traitsOf?: (row: Row) => RowTraits;
  /** An index, or -1. */
  readonly chosen: number;
  readonly onChoose: (row: Row, by: "key" | "pointer") => void;
  /** Enter, or a double click. */
  readonly onActivate?: (row: Row) => void;
  /** Makes it a tree grid. */
  readonly onToggle?: (row: Row) => void;
  readonly onMenu?: (row: Row, event: Event) => void;
  readonly keys?: KeyActions;
  /** Stands in place of the rows when there are none. */
  readonly empty?: ComponentChildren;
}

const ROW_REM = 1.85;

/** A table that fills its box, draws only the rows in sight, and is one stop for Tab. */
export function Grid<Row>(props: Props<Row>): JSX.Element {
  const { rows, chosen, onChoose, onToggle, onMenu, onActivate = onToggle, traitsOf = (): RowTraits => ({}) } = props;
  const columns = props.columns.filter((column) => !!column);
  const id = useId();
  const { scroller, onScroll, rowHeight, pageRows, indexes } = useVirtualRows(rows.length, ROW_REM);
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || chosen < 0 || pageRows === 0) return;
    const room = element.clientHeight - (element.firstElementChild?.clientHeight ?? 0);
    // The row above comes along, since it may be the heading.
    const top = Math.min(Math.max(element.scrollTop, (chosen + 1) * rowHeight - room), (chosen - 1) * rowHeight);
    const isJump = Math.abs(Math.max(0, top) - element.scrollTop) > 2 * rowHeight;
    element.scrollTop = isJump ? chosen * rowHeight - room / 2 : top;
    onScroll();
  }, [chosen, rowHeight, pageRows > 0]);

  const go = (wanted: number, step: 1 | -1): void => {
    const at = Math.max(0, Math.min(rows.length - 1, wanted));
    const index = [at, at + step, at - step].find((each) => rows[each] && !traitsOf(rows[each]).heading);
    if (index !== undefined) onChoose(rows[index], "key");
  };
  const onChosen = (action?: (row: Row, event: Event) => void) => (event: Event) => {
    if (rows[chosen]) action?.(rows[chosen], event);
  };
  const treeKeys: KeyActions = {
    ArrowRight: onChosen((row) => {
      const { isOpen } = traitsOf(row);
      if (isOpen) go(chosen + 1, 1);
      else if (isOpen === false) onToggle?.(row);
    }),
    ArrowLeft: onChosen((row) => {
      const { isOpen, level = 1 } = traitsOf(row);
      if (isOpen) onToggle?.(row);
      else if (level > 1)
        go(
          rows.findLastIndex((each, i) => i < chosen && traitsOf(each).level === level - 1),
          -1,
        );
    }),
  };
  // In a row that is no part of a tree, left and right still step through the snapshots.
  const { isOpen, level = 1 } = rows[chosen] ? traitsOf(rows[chosen]) : {};
  const keys: KeyActions = {
    ArrowDown: () => go(chosen + 1, 1),
    ArrowUp: () => go(chosen - 1, -1),
    PageDown: () => go(chosen + pageRows - 2, 1),
    PageUp: () => go(chosen - pageRows + 2, -1),
    Home: () => go(0, 1),
    End: () => go(rows.length - 1, -1),
    Enter: onChosen(onActivate),
    m: onChosen(onMenu),
    ContextMenu: onChosen(onMenu),
    ...((isOpen !== undefined || level > 1) && treeKeys),
    ...props.keys,
  };

  const drawRow = (index: number): JSX.Element => {
    const row = rows[index];
    const traits = traitsOf(row);
    const place = { role: "row", "aria-rowindex": index + 2, style: `top:${index * rowHeight}px` } as const;
    if (traits.heading) {
      return (
        <div key={index} {...place} class="heading">
          <div role="gridcell" aria-colspan={columns.length}>
            {traits.heading}
          </div>
        </div>
      );
    }
    const isIn = ({ target }: Event, selector: string): boolean => (target as Element).closest(selector) !== null;
    return (
      // biome-ignore lint/a11y/noStaticElementInteractions lint/a11y/useAriaPropsSupportedByRole: it is a row
      <div
        key={index}
        {...place}
        id={`${id}-${index}`}
        class={traits.class}
        aria-selected={index === chosen}
        aria-level={traits.level}
        aria-expanded={traits.isOpen}
        aria-posinset={traits.position}
        aria-setsize={traits.siblings}
        data-site={traits.siteId}
        onClick={(event) => {
          if (isIn(event, ".menu-button")) return onMenu?.(row, event);
          onChoose(row, "pointer");
          if (isIn(event, ".twisty")) onToggle?.(row);
        }}
        onDblClick={(event) => isIn(event, ".twisty") || onActivate?.(row)}
        onContextMenu={(event) => onMenu?.(row, event)}
      >
        {columns.map(({ name, cell }, at) => (
          <div key={name} role="gridcell" class={`${name}-column`}>
            {cell(row)}
            {onMenu && at === 0 && (
              <span class="menu-button" title="Actions (m)" aria-hidden="true">
                ⋯
              </span>
            )}
          </div>
        ))}
      </div>
    );
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions lint/a11y/useAriaPropsSupportedByRole: either role is a widget
    <div
      ref={scroller}
      class={`grid ${props.class}`}
      role={onToggle ? "treegrid" : "grid"}
      aria-label={props.label}
      aria-rowcount={rows.length + 1}
      aria-activedescendant={indexes.includes(chosen) ? `${id}-${chosen}` : undefined}
      tabIndex={0}
      style={`--row:${rowHeight}px`}
      data-view-focus
      onScroll={onScroll}
      onKeyDown={(event) => event.target === event.currentTarget && handleKeys(keys)(event)}
    >
      <div role="row" class="titles" aria-rowindex={1}>
        {columns.map((column) => (
          <Title key={column.name} {...column} />
        ))}
      </div>
      <div role="rowgroup" style={`height:${Math.max(1, rows.length) * rowHeight}px`}>
        {indexes.map(drawRow)}
        {rows.length === 0 && (
          <div role="row" class="faint">
            <div role="gridcell">{props.empty}</div>
          </div>
        )}
      </div>
    </div>
  );
}

function Title({ name, title, caption, onSort, sorted }: Omit<Column<never>, "cell">): JSX.Element {
  const text = (
    <>
      <span>
        {title}
        {sorted && (sorted === "ascending" ? " ↑" : " ↓")}
      </span>{" "}
      {caption && <small>{caption}</small>}
    </>
  );
  return (
    <div role="columnheader" class={`${name}-column`} aria-sort={sorted}>
      {onSort ? (
        <button type="button" onClick={onSort}>
          {text}
        </button>
      ) : (
        <span>{text}</span>
      )}
    </div>
  );
}

/** The indent of a row in a tree grid, with the arrow that opens it. */
export function Twisty({ level }: { readonly level: number }): JSX.Element {
  return <span class="twisty" style={`--level:${level - 1}`} />;
}

/** A share as a bar in a column of its own, so that it never runs through digits. */
export function Bar({ share, tone = "" }: { readonly share: number; readonly tone?: string }): JSX.Element | null {
  return share > 0 ? <span class={`bar ${tone}`} style={`width:${Math.min(1, share) * 100}%`} /> : null;
}
