import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { Frame } from "../../src/profile/frames.ts";
import type { SourceFile } from "../../src/report/embedded-report.ts";
import type { FoundSource } from "../input/sources.ts";
import { usePage } from "../state/page-context.ts";
import { colourLines } from "./syntax.ts";

const EXCERPT_LINES = 2;
const LONGEST_LINE = 1000;
/** Lines before the shown ones are read too, for a comment or string that began there. */
const LEAD_IN_LINES = 60;

/** Undefined while it is being read, and when it is not among the sources. */
export function useSource(file: string | null | undefined): FoundSource | undefined {
  const { sources } = usePage().workspace;
  const [read, setRead] = useState<{ file: string; source: FoundSource | undefined }>();
  useLayoutEffect(() => {
    let isCurrent = true;
    const keep = (source?: FoundSource): unknown => isCurrent && file && setRead({ file, source });
    if (file) sources?.read(file).then(keep, () => keep());
    return () => {
      isCurrent = false;
    };
  }, [sources, file]);
  return read && read.file === file ? read.source : undefined;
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
export function SourceExcerpt({ frame: { file, line } }: { readonly frame: Frame }): JSX.Element | null {
  const source = useSource(file);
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
