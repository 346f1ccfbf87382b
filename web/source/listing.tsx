import type { JSX } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { Passage } from "../../src/analysis/neighbours.ts";
import type { SourceFile } from "../../src/report/embedded-report.ts";
import { useVirtualRows } from "../controls/use-virtual-rows.ts";
import { Amount } from "../frames/amounts.tsx";
import { Swatch } from "../frames/frame-name.tsx";
import { usePage } from "../state/page-context.ts";
import { colouredLines } from "./source-lines.tsx";

const ROW_REM = 1.5;

interface Props {
  readonly source: SourceFile;
  readonly chosen: number;
  /** By line number. */
  readonly passages: ReadonlyMap<number, Passage>;
}

/** A file of any length, each line with the bytes that were allocated through it. */
export function Listing({ source, chosen, passages }: Props): JSX.Element {
  const { scene, matches, openMenu } = usePage();
  const numbers = useMemo(() => Object.keys(source.lines).map(Number), [source]);
  const { scroller, onScroll, rowHeight, pageRows, indexes } = useVirtualRows(numbers.length, ROW_REM);
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: (numbers.indexOf(chosen) - Math.floor(pageRows / 3)) * rowHeight });
    onScroll();
  }, [source, chosen, pageRows > 0]);
  const coloured = colouredLines(
    source,
    indexes.map((index) => numbers[index]),
  );
  const padding = `padding-top:${indexes[0] * rowHeight}px;height:${numbers.length * rowHeight}px;--row:${rowHeight}px`;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls
    <div ref={scroller} class="listing" tabIndex={0} onScroll={onScroll}>
      <div class="code" style={padding}>
        {indexes.map((index) => {
          const number = numbers[index];
          const passage = passages.get(number);
          const site = passage && scene.siteAt(passage.frame);
          const marks = [
            passage && "holds",
            index > 0 && numbers[index - 1] !== number - 1 && "after-gap",
            passage && matches?.(passage.frame) && "match",
          ];
          return (
            // biome-ignore lint/a11y/noStaticElementInteractions: the list beside the code offers the same menu by key
            <div
              key={number}
              class={marks.filter(Boolean).join(" ")}
              aria-current={number === chosen}
              data-site={site?.id}
              onContextMenu={(event) =>
                openMenu(event, passage && { frame: passage.frame, stack: () => passage.heaviest.frames })
              }
            >
              <span class="gutter">
                {site && <Swatch site={site} />}
                {passage && <Amount of={passage} />}
              </span>
              <span class="number">{number}</span>
              <code>{coloured.get(number)}</code>
            </div>
          );
        })}
      </div>
    </div>
  );
}
