import type { Outline } from "../../profile/model.ts";

const TOP_ROW = /(?:^|\s)([\d.X]{1,20})\^([ :@#.,]*)$/;
const AXIS = /0 \+([-@#]{3,1000})>(\w+)\s*$/;
const BYTE_UNIT = /(?:^|\s)([KMGTPEZY]?)B\s*$/;
const TIME_UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, h: 3_600_000 };
const MOST_ROWS = 1000;

function binaryScale(prefix: string): number {
  return prefix ? 1024 ** ("KMGTPEZY".indexOf(prefix.toUpperCase()) + 1) : 1;
}

/** Recovers the shape of a run from ms_print's graph, which is exact to one cell. */
export class GraphReader {
  outline: Outline | undefined;
  timeUnit: string | undefined;

  private previousLine = "";
  private rows: string[] | undefined;
  private topBytes = 0;
  private axisColumn = 0;
  private axis: { readonly width: number; readonly timeScale: number } | undefined;

  /** Returns whether the line was part of a graph. */
  readLine(line: string): boolean {
    const { previousLine } = this;
    this.previousLine = line;
    if (this.rows && this.axis) return this.finish(this.rows, this.axis.width, this.axis.timeScale, line);
    if (this.rows) return this.readRow(this.rows, line);
    const top = line.includes("^") && line.length < 2000 ? TOP_ROW.exec(line) : null;
    const unit = top && BYTE_UNIT.exec(previousLine.slice(-100));
    if (!top || !unit) return false;
    this.topBytes = Number(top[1].replaceAll("X", "0")) * binaryScale(unit[1]);
    this.axisColumn = line.lastIndexOf("^");
    this.rows = [top[2]];
    return true;
  }

  private readRow(rows: string[], line: string): boolean {
    const axis = AXIS.exec(line.slice(0, 2000));
    const bar = line.lastIndexOf("|");
    if (axis) {
      const unit = axis[2];
      const isClock = Object.hasOwn(TIME_UNITS, unit);
      this.timeUnit = isClock ? "ms" : unit.slice(-1);
      this.axis = { width: axis[1].length + 1, timeScale: isClock ? TIME_UNITS[unit] : binaryScale(unit.slice(0, -1)) };
    } else if (bar >= 0 && Math.abs(bar - this.axisColumn) <= 5 && rows.length < MOST_ROWS) {
      rows.push(line.slice(bar + 1));
    } else if (line.trim() !== "") {
      this.rows = undefined;
      return false;
    }
    return true;
  }

  private finish(rows: string[], width: number, timeScale: number, line: string): boolean {
    if (line.trim() === "") return true;
    this.rows = undefined;
    this.axis = undefined;
    const endText = /(?:^|\s)0\s+([\d.X]+)$/.exec(line.slice(0, 2000).trimEnd())?.[1];
    const endTime = Number(endText?.replaceAll("X", "0")) * timeScale;
    if (!Number.isFinite(endTime) || !Number.isFinite(this.topBytes)) return false;
    const columns = Array.from({ length: width }, (_, column) => column);
    const heightOf = (column: number): number => {
      const top = rows.findIndex((row) => (row[column] ?? " ") !== " ");
      return top < 0 ? 0 : rows.length - top;
    };
    this.outline = {
      times: columns.map((column) => Math.round((column / (width - 1)) * endTime)),
      bytes: columns.map((column) => Math.round((heightOf(column) / rows.length) * this.topBytes)),
    };
    return true;
  }
}
