import type { Inheritance } from "../../analysis/processes.ts";
import { groupBy, largest } from "../../collections.ts";
import { baseName } from "../../profile/frames.ts";
import type { Profile } from "../../profile/model.ts";
import { describeInheritance, type OverviewRow, type ProcessOverview } from "../../report/processes.ts";
import { safeText } from "../../report/safe-text.ts";
import { formatBytes, groupDigits } from "../../units.ts";
import { clipped, joinSections, paragraph, type TextStyle, type Tone } from "./style.ts";

const TONES: Readonly<Record<OverviewRow["verdict"], Tone>> = {
  growing: "red",
  stable: "green",
  inconclusive: "yellow",
  inherited: "dim",
};
const WIDEST_PROGRAM = 20;
/** With less room than this, a finding gets a line of its own. */
const NARROWEST_FINDING = 30;

/** Stands above one of several reports. */
export function reportHeading(style: TextStyle, profile: Profile, inheritance: Inheritance | undefined): string {
  const remark = inheritance ? paragraph(style, describeInheritance(inheritance, profile.timeUnit)) : [];
  return joinSections([[style.paint("cyan", `==> ${safeText(profile.name)} <==`), ...remark]]);
}

interface Line {
  readonly process: string;
  readonly program: string;
  readonly peak: string;
  readonly verdict: string;
  readonly finding: string;
  readonly tone: Tone;
}

const HEADER: Line = {
  process: "Process",
  program: "Program",
  peak: "Peak",
  verdict: "Verdict",
  finding: "Leading finding",
  tone: "dim",
};

export function overviewText(style: TextStyle, { title, rows, note }: ProcessOverview): string {
  const folder = sharedFolder(rows.map(({ name }) => name));
  const lines = [HEADER, ...foldMinor(rows).map((group) => lineOf(style, group, folder))];
  const [process, program, peak, verdict] = (["process", "program", "peak", "verdict"] as const).map((column) =>
    largest(lines.map((line) => line[column].length)),
  );
  const room = style.width - (process + program + peak + verdict + 10);
  const table = lines.flatMap((line) => {
    const lead = `  ${line.process.padEnd(process)}  ${line.program.padEnd(program)}  ${line.peak.padStart(peak)}  `;
    const plain = (text: string): string => (line.tone === "dim" ? style.paint("dim", text) : text);
    const start = plain(lead) + style.paint(line.tone, line.verdict);
    if (line.finding === "") return start;
    if (room >= Math.min(NARROWEST_FINDING, largest(lines.map(({ finding }) => finding.length))))
      return `${start}${" ".repeat(verdict - line.verdict.length + 2)}${plain(clipped(style, line.finding, room))}`;
    return line === HEADER ? start : [start, `    ${plain(clipped(style, line.finding, style.width - 4))}`];
  });
  const remarks = [folder && `The profiles are in ${folder}`, note].flatMap((text) =>
    text ? paragraph(style, text, "  ") : [],
  );
  return joinSections([
    [
      ...paragraph(style, title).map((line) => style.paint("bold", line)),
      ...table,
      ...remarks.map((line) => style.paint("dim", line)),
    ],
  ]);
}

function programOf({ command }: OverviewRow): string {
  return baseName(command.split(" ")[0]);
}

/** The minor processes of one program share a line, after the others. */
function foldMinor(rows: readonly OverviewRow[]): OverviewRow[][] {
  const minor = groupBy(rows, (row) => (row.weight === "minor" ? programOf(row) : undefined));
  return [...rows.filter((row) => row.weight !== "minor").map((row) => [row]), ...minor.values()];
}

function lineOf(style: TextStyle, group: readonly OverviewRow[], folder: string): Line {
  const row = group.reduce((a, b) => ((b.peakBytes ?? 0) > (a.peakBytes ?? 0) ? b : a));
  const shared = {
    program: clipped(style, programOf(row), WIDEST_PROGRAM),
    peak: row.peakBytes === null ? "-" : formatBytes(row.peakBytes),
    tone: row.weight === "minor" ? "dim" : TONES[row.verdict],
  };
  if (group.length === 1) {
    const process = clipped(style, row.name.slice(folder.length), style.width / 2);
    return { ...shared, process, verdict: row.verdict, finding: row.finding };
  }
  const growing = group.filter(({ verdict }) => verdict === "growing").length;
  const finding = growing > 0 ? `${groupDigits(growing)} growing a little` : "";
  return { ...shared, process: `${groupDigits(group.length)} small processes`, verdict: "", finding };
}

/** With its final slash; empty if there is none. */
function sharedFolder(names: readonly string[]): string {
  const folder = names[0].slice(0, names[0].lastIndexOf("/") + 1);
  return names.every((name) => name.startsWith(folder)) ? folder : "";
}
