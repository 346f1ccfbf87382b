import type { Outline } from "../../profile/model.ts";
import { isElision } from "../shapes.ts";

const TOP_ROW = /(?:^|\s)([\d.X]{1,20})\^([ :@#.,]*)/;
const AXIS = /\+([-@#]{3,1000})>(\w+)\s*$/;
const BYTE_UNIT = /(?:^|\s)([KMGTPEZY]?)B\s*$/;
const TIME_UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, h: 3_600_000 };
const MOST_ROWS = 1000;
const USUAL_ROWS = 20;

function binaryScale(prefix: string): number {
  return prefix ? 1024 ** ("KMGTPEZY".indexOf(prefix.toUpperCase()) + 1) : 1;
}

export function isGraphUnit(line: string): boolean {
  return BYTE_UNIT.test(line.slice(-100));
}

/** Recovers the shape of a run from ms_print's graph, which is exact to one cell. */
export class GraphReader {
  outline: Outline | undefined;
  timeUnit: string | undefined;
  /** The label at the top, which holds whatever became of the rows. */
  topBytes: number | undefined;
  /** Why there is no outline although a graph has started. */
  fault = "its lower part is missing";
  /** The height that the report says it asked for. */
  statedRows: number | undefined;

  private previousLine = "";
  private rows: string[] | undefined;
  private harm: string | undefined;
  private axis: { readonly width: number; readonly timeScale: number } | undefined;

  startsAt(line: string): boolean {
    return line.includes("^") && line.length < 2000 && TOP_ROW.test(line) && isGraphUnit(this.previousLine);
  }

  /** Returns whether the line was part of a graph. */
  readLine(line: string): boolean {
    if (line.trim() === "") return this.rows !== undefined;
    const { previousLine, rows, axis } = this;
    const top = !rows && this.startsAt(line) ? TOP_ROW.exec(line) : null;
    this.previousLine = line;
    if (rows && axis) return this.finish(rows, axis.width, axis.timeScale, line.slice(0, 2000));
    if (rows) return this.readRow(rows, line.slice(0, 2000));
    const topBytes =
      Number(top?.[1].replaceAll("X", "0")) * binaryScale(BYTE_UNIT.exec(previousLine.slice(-100))?.[1] ?? "");
    if (!top || !Number.isFinite(topBytes)) return false;
    this.topBytes = topBytes;
    this.rows = [top[2]];
    return true;
  }

  private readRow(rows: string[], line: string): boolean {
    const axis = AXIS.exec(line);
    const row = /^\s*\|([ :@#.,]*)/.exec(line);
    if (axis) {
      const unit = axis[2];
      const isClock = Object.hasOwn(TIME_UNITS, unit);
      this.timeUnit = isClock ? "ms" : unit.slice(-1);
      this.axis = { width: axis[1].length + 1, timeScale: isClock ? TIME_UNITS[unit] : binaryScale(unit.slice(0, -1)) };
    } else if (isElision(line) && !/^ {5}\|/.test(line)) {
      this.harm ??= "rows were deleted";
    } else if (row && !line.includes("% (") && rows.length < MOST_ROWS) {
      rows.push(row[1]);
      if (line.includes("\t")) this.harm ??= "its spacing was lost";
    } else if (/^[ :@#.,0+-]+(?:>\w+)?$/.test(line) && !/^-{80}/.test(line)) {
      this.harm ??= "its lines were wrapped";
    } else {
      this.rows = undefined;
      this.fault = this.harm ?? this.fault;
      return false;
    }
    return true;
  }

  private finish(rows: string[], width: number, timeScale: number, line: string): boolean {
    this.rows = undefined;
    this.axis = undefined;
    const end = /^\s*0(\s+)([\d.X]+)\s*$/.exec(line);
    const endTime = Number(end?.[2].replaceAll("X", "0")) * timeScale;
    if (end && end[1].length < width / 2 - 5) this.harm ??= "its spacing was lost";
    if (rows.length < (this.statedRows ?? USUAL_ROWS)) this.harm ??= "rows were deleted";
    this.fault = this.harm ?? this.fault;
    if (this.harm || !Number.isFinite(endTime)) return end !== null;
    const columns = Array.from({ length: width }, (_, column) => column);
    const heightOf = (column: number): number => {
      const top = rows.findIndex((row) => (row[column] ?? " ") !== " ");
      return top < 0 ? 0 : rows.length - top;
    };
    this.outline = {
      times: columns.map((column) => Math.round((column / (width - 1)) * endTime)),
      bytes: columns.map((column) => Math.round((heightOf(column) / rows.length) * (this.topBytes ?? 0))),
    };
    return true;
  }
}
