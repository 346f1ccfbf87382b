import { InputError } from "../../input-error.ts";
import type { Profile, Warning } from "../../profile/model.ts";
import { explainText, isOtherToolsOutput } from "../foreign.ts";
import { LIMITS, LimitError, type Usage, use } from "../limits.ts";
import type { Line } from "../line.ts";
import { Draft } from "./draft.ts";
import { MassifReader } from "./massif.ts";
import { MsPrintReader } from "./ms-print.ts";
import { isGraphUnit } from "./ms-print-graph.ts";

const MOST_HELD_LINES = 1010;
const MASSIF_START = /^\s*(?:desc: (?:--|\(none\))|time_unit: |snapshot=\d|n\d+: \d+ \((?:heap|page) )/;
const MS_PRINT_START = /^\s*(?:Command:|Number of snapshots:|n +time\(|[\d.]{5}\^|[\d.]{5,6}% \([\d,]+B\) \()/;

interface Run {
  readonly draft: Draft;
  readonly massif: MassifReader;
  readonly msPrint: MsPrintReader;
}

/** Tells where one run ends and the next starts, and offers each run's lines to both parsers until one knows them. */
export class Runs {
  current: Run;
  private readonly profiles: Profile[] = [];
  private readonly unreadable: InputError[] = [];
  /** A second header, up to the first time after it: only that tells another run from a later dump of this one. */
  private held: Line[] = [];
  private heldBytes = 0;
  private previous: Line | undefined;
  private readonly isForeign: boolean;

  constructor(
    private readonly name: string,
    private readonly head: string,
    private readonly usage: Usage,
  ) {
    this.isForeign = isOtherToolsOutput(head);
    this.current = this.newRun();
  }

  get hasProfile(): boolean {
    return this.profiles.length > 0 || this.current.massif.recognised || this.current.msPrint.recognised;
  }

  get isInPlainTree(): boolean {
    return this.held.length === 0 && this.current.massif.inPlainTree;
  }

  /** `isIntact` promises that the line, and the rest of its tree, is as Massif wrote it. */
  read(line: Line, isIntact: boolean): void {
    const { massif, msPrint } = this.current;
    const { text } = line;
    if (this.held.length > 0 || (massif.recognised && massif.mayEndAt(text))) {
      this.hold(line, isIntact);
      return;
    }
    const startsRun = massif.recognised
      ? !isIntact && (massif.endsAt(text) || MS_PRINT_START.test(text))
      : msPrint.endsAt(text) || (msPrint.recognised && MASSIF_START.test(text));
    if (startsRun) {
      this.startRun();
      if (this.previous && isGraphUnit(this.previous.text)) this.offer(this.previous, false);
    }
    this.offer(line, isIntact);
  }

  /** Counts lines that are known to hold nothing of a profile. */
  skip(lines: readonly Line[]): void {
    if (this.hasProfile && lines.some(({ text }) => text.trim() !== ""))
      this.current.draft.warn("ignored-text", "ignored text that is not part of a profile", lines[0].number);
    this.countUnread(lines[lines.length - 1], lines.length);
  }

  finish(): Profile[] {
    this.release(false);
    this.closeRun();
    const { profiles, unreadable, name } = this;
    if (profiles.length === 0) throw unreadable[0] ?? explainText(this.head, name);
    const skipped = unreadable
      .slice(0, 10)
      .map(({ reason, line }): Warning => ({ code: "ignored-text", message: `skipped another run: ${reason}`, line }));
    return profiles.map((profile, at) => ({
      ...profile,
      name: profiles.length > 1 ? `${name}#${at + 1}` : name,
      warnings: at === 0 ? [...profile.warnings, ...skipped] : profile.warnings,
    }));
  }

  private hold(line: Line, isIntact: boolean): void {
    this.heldBytes += line.text.length;
    this.current.draft.enforce("headerBytes", this.heldBytes);
    if (this.held.push(line) > MOST_HELD_LINES || /^\s*time\s*=/.test(line.text)) this.release(isIntact);
  }

  private release(isIntact: boolean): void {
    const lines = this.held;
    this.held = [];
    this.heldBytes = 0;
    if (lines.length > 0 && !this.current.massif.goesOnWith(lines.map(({ text }) => text))) this.startRun();
    for (const line of lines) this.offer(line, isIntact);
  }

  private offer(line: Line, isIntact: boolean): void {
    const { massif, msPrint } = this.current;
    if (!isIntact && line.text.trim() !== "") this.previous = line;
    this.countUnread(line, 1);
    if (!msPrint.recognised) massif.readLine(line, isIntact);
    if (!massif.recognised && !isIntact) msPrint.readLine(line);
  }

  private countUnread({ number }: Line, count: number): void {
    const { draft } = this.current;
    draft.line = number;
    draft.unreadLines += count;
    if (draft.unreadLines <= LIMITS.unreadLines) return;
    const limit = new LimitError("unreadLines", this.name, number);
    throw this.hasProfile ? limit : explainText(this.head, this.name, limit.reason);
  }

  private startRun(): void {
    this.closeRun();
    this.current = this.newRun();
  }

  private newRun(): Run {
    const draft = new Draft(this.name, this.usage);
    return { draft, massif: new MassifReader(draft), msPrint: new MsPrintReader(draft, this.isForeign) };
  }

  private closeRun(): void {
    const { draft, massif, msPrint } = this.current;
    const profile = massif.recognised ? massif.finish() : msPrint.recognised ? msPrint.finish() : undefined;
    if (!profile) return;
    use(this.usage, "profiles", 1, this.name, draft.line);
    if (profile.snapshots.length > 0 || profile.outline) {
      this.profiles.push(profile);
      return;
    }
    const cause = draft.firstFault();
    this.unreadable.push(
      cause
        ? new InputError(`no snapshot can be read: ${cause.message}`, this.name, cause.line)
        : new InputError("the file ends after its header, before any snapshot", this.name, draft.line),
    );
  }
}
