import { columnsOf, type Line } from "../line.ts";
import { ANCHOR, startsRecord } from "../shapes.ts";

const LONGEST_PREFIX = 400;
const NEIGHBOURS = 6;
/** Where lines ran together, the ends of labels stand in front of records, and look alike. */
const LOCATION = /\((?:in \/|\S+:\d+\)\s*[|\s]*$)/;

/** `exact` lets only the numbers of a prefix vary; `loose` its words too, such as a log level. */
interface Margin {
  readonly exact: RegExp;
  readonly loose: RegExp;
  /** It has enough punctuation that `loose` matches no line by chance. */
  readonly isDistinctive: boolean;
}

/**
 * Takes off what a log, a mail's quoting or a line count puts in front of each line. No prefix is known in advance:
 * it is whatever stands before an unmistakable line of a profile, and before its neighbours too.
 */
export class Margins {
  /** Learnt from a line that starts in the first column, so that indentation after it is kept. */
  private measured: Margin | undefined;
  /** Learnt from an indented line. */
  private guessed: Margin | undefined;

  strip(lines: readonly Line[]): Line[] {
    const stripped = [...lines];
    lines.forEach((line, at) => {
      const known = this.widthIn(line.text);
      const width = known ?? this.learn(lines, at);
      if (!width) return;
      stripped[at] = without(line, width);
      // A header or a graph may have gone by before the first line that shows the prefix.
      for (let back = at - 1; known === undefined && back >= 0 && stripped[back] === lines[back]; back--) {
        stripped[back] = without(lines[back], this.widthIn(lines[back].text) ?? 0);
      }
    });
    return stripped;
  }

  private widthIn(text: string): number | undefined {
    const { measured, guessed } = this;
    if (!measured && !guessed) return undefined;
    const widths = [measured?.exact, measured?.loose, guessed?.exact, guessed?.loose].map(
      (prefix) => prefix?.exec(text.slice(0, LONGEST_PREFIX * 2))?.[0].length,
    );
    const beforeRecord = widths.find((width) => width !== undefined && startsRecord(text.slice(width)));
    if (beforeRecord !== undefined || ANCHOR.test(text)) return beforeRecord;
    return widths[measured?.isDistinctive ? 1 : 0] ?? widths[guessed?.isDistinctive ? 3 : 2];
  }

  private learn(lines: readonly Line[], at: number): number | undefined {
    const { text } = lines[at];
    const anchor = ANCHOR.exec(text);
    if (!anchor || anchor.index > LONGEST_PREFIX) return undefined;
    const startsLine = anchor[1] !== undefined;
    const before = text.slice(0, anchor.index);
    if (startsRecord(text) && /^[|\s]*$/.test(before) && !(startsLine && before.includes("|"))) {
      if (startsLine) this.measured = this.guessed = undefined;
      return undefined;
    }
    if (startsRecord(text)) return undefined;
    const prefix = startsLine ? before : before.replace(anchor[0][0] === "-" ? /[|\s]*$/ : /\s*$/, "");
    const margin = {
      exact: patternOf(prefix, /\d+/),
      loose: patternOf(prefix, /\w+/),
      isDistinctive: prefix.replace(/[\w\s]/g, "").length > 2,
    };
    const others = lines
      .slice(Math.max(0, at - NEIGHBOURS), at + NEIGHBOURS + 1)
      .filter((other) => other !== lines[at] && other.text !== "");
    const alike = others.filter(({ text: other }) => {
      const width = margin.loose.exec(other.slice(0, LONGEST_PREFIX * 2))?.[0].length;
      return width !== undefined && (startsRecord(other.slice(width)) || margin.exact.test(other));
    });
    // Wrapped lines lack the prefix, but a record that lacks it speaks against it.
    const unlike = others.filter((other) => !alike.includes(other) && ANCHOR.test(other.text));
    if (alike.length <= unlike.length || LOCATION.test(prefix)) return undefined;
    if (startsLine) this.measured = margin;
    else this.guessed = margin;
    return prefix.length;
  }
}

function without(line: Line, width: number): Line {
  return width === 0 ? line : { ...line, text: line.text.slice(width), margin: columnsOf(line.text.slice(0, width)) };
}

/** Padding inside a prefix follows the length of its parts, and an empty line loses the spaces at its end. */
function patternOf(prefix: string, varying: RegExp): RegExp {
  const parts = prefix.trim().match(new RegExp(String.raw`${varying.source}|\s+|.`, "gs")) ?? [];
  const body = parts.map((part, at) => {
    if (varying.test(part)) return `${/\w|\s/.test(parts[at - 1] ?? " ") ? "" : " *"}${varying.source}`;
    if (part.trim() === "") return String.raw`\s+`;
    return part.replace(/\W/, "\\$&");
  });
  const padding = prefix.length - prefix.trimEnd().length;
  return new RegExp(String.raw`^\s*${body.join("")}(?:\s{${padding}}|\s*$)`);
}
