import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Passage } from "../../src/analysis/neighbours.ts";
import type { Frame } from "../../src/profile/frames.ts";
import type { SourceFile } from "../../src/report/embedded-report.ts";
import { clip } from "../../src/report/safe-text.ts";
import { Amount, Swatch } from "../frames/frame-name.tsx";
import { usePage } from "../state/page-context.ts";

const EXCERPT_LINES = 2;
const LONGEST_LINE = 1000;

/** Undefined while it is being read, and when it is not among the sources. */
export function useSource(file: string | null | undefined): SourceFile | undefined {
  const { sources } = usePage().workspace;
  const [read, setRead] = useState<{ file: string; source: SourceFile | undefined }>();
  useEffect(() => {
    let isCurrent = true;
    const keep = (source?: SourceFile): unknown => isCurrent && file && setRead({ file, source });
    if (file) sources?.read(file).then(keep, () => keep());
    return () => {
      isCurrent = false;
    };
  }, [sources, file]);
  return read && read.file === file ? read.source : undefined;
}

interface LinesProps {
  readonly source: SourceFile;
  readonly numbers: readonly number[];
  readonly chosen: number;
  /** With these, each line has its bytes beside it. */
  readonly passages?: ReadonlyMap<number, Passage>;
}

export function SourceLines({ source, numbers, chosen, passages }: LinesProps): JSX.Element {
  const { scene, matches, openMenu } = usePage();
  return (
    <div class="code">
      {numbers.map((number, index) => {
        const passage = passages?.get(number);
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
              passage && openMenu(event, { frame: passage.frame, stack: () => passage.heaviest.frames })
            }
          >
            {passages && (
              <span class="gutter">
                {site && <Swatch site={site} />}
                {passage && <Amount of={passage} />}
              </span>
            )}
            <span class="number">{number}</span>
            <code>{clip(source.lines[number] ?? "", LONGEST_LINE)}</code>
          </div>
        );
      })}
    </div>
  );
}

/** The lines around a frame, where sources were given. */
export function SourceExcerpt({ frame: { file, line } }: { readonly frame: Frame }): JSX.Element | null {
  const source = useSource(file);
  if (!source || line === null || source.lines[line] === undefined) return null;
  const numbers = Array.from({ length: EXCERPT_LINES * 2 + 1 }, (_, i) => line - EXCERPT_LINES + i);
  return <SourceLines source={source} numbers={numbers.filter((number) => number in source.lines)} chosen={line} />;
}
