import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Frame } from "../../src/profile/frames.ts";
import { type SourceFile, sourceKey } from "../../src/report/embedded-report.ts";
import { safeText } from "../../src/report/safe-text.ts";
import { describeAmbiguity, type SourceChoice } from "../../src/report/source-choice.ts";
import type { FoundSource } from "../input/sources.ts";
import { usePage } from "../state/page-context.ts";
import { colourLines } from "./syntax.ts";

const EXCERPT_LINES = 2;
const LONGEST_LINE = 1000;
/** Lines before the shown ones are read too, for a comment or string that began there. */
const LEAD_IN_LINES = 60;

/** The file that holds a frame's line. The last one found stays while the next is read, if it has the same name. */
export function useSource(frame: Frame): SourceChoice<FoundSource> | undefined {
  const { sources } = usePage().workspace;
  const [read, setRead] = useState<{ file: string | null; choice: SourceChoice<FoundSource> | undefined }>();
  useLayoutEffect(() => {
    let isCurrent = true;
    const keep = (choice?: SourceChoice<FoundSource>): unknown => isCurrent && setRead({ file: frame.file, choice });
    if (frame.file) sources?.(frame).then(keep, () => keep());
    return () => {
      isCurrent = false;
    };
  }, [sources, sourceKey(frame)]);
  return read?.file === frame.file ? read.choice : undefined;
}

/** These lines with their syntax coloured, by number. A report holds only stretches of a file. */
export function colouredLines({ path, lines }: SourceFile, numbers: readonly number[]): Map<number, ComponentChildren> {
  const coloured = new Map<number, ComponentChildren>();
  for (const number of numbers) {
    if (coloured.has(number)) continue;
    let [first, last] = [number, number];
    while (first > number - LEAD_IN_LINES && first - 1 in lines) first--;
    while (last < numbers[numbers.length - 1] && last + 1 in lines) last++;
    const texts = Array.from({ length: last - first + 1 }, (_, i) => lines[first + i].slice(0, LONGEST_LINE));
    colourLines(path, texts).forEach((tokens, i) => {
      const parts = tokens.map(({ type, value }) =>
        ["keyword", "string", "comment", "class"].includes(type) ? <span class={type}>{value}</span> : value,
      );
      coloured.set(first + i, parts);
    });
  }
  return coloured;
}

/** The lines around a frame, where sources were given. */
export function SourceExcerpt({ frame }: { readonly frame: Frame }): JSX.Element | null {
  const { source, ambiguous } = useSource(frame) ?? {};
  const { line } = frame;
  if (ambiguous) return <p class="faint">{safeText(describeAmbiguity(frame, ambiguous))}</p>;
  if (!source || line === null || source.lines[line] === undefined) return null;
  const numbers = Array.from({ length: EXCERPT_LINES * 2 + 1 }, (_, i) => line - EXCERPT_LINES + i).filter(
    (number) => number in source.lines,
  );
  const coloured = colouredLines(source, numbers);
  return (
    <div class="code excerpt">
      {numbers.map((number) => (
        <div key={number} aria-current={number === line}>
          <span class="number">{number}</span>
          <code>{coloured.get(number)}</code>
        </div>
      ))}
    </div>
  );
}
