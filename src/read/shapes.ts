// What the lines of both text formats look like. Valgrind's own test expectations mask digits with X.

export const PERCENT = String.raw`[\dX]{1,3}\.[\dX]{2}%`;
export const FIELD_NAME = "(?:snapshot|time|mem_heap_B|mem_heap_extra_B|mem_heap_admin_B|mem_stacks_B|heap_tree)";
export const REPORT_HEADING = "(?:Command|Massif arguments|ms_print arguments|Number of snapshots|Detailed snapshots):";

/** A tree line of massif.out: indentation, callers, bytes and label. */
export const NODE = /^(\s*)n(\d+):\s+(\d+)(?:\s+(.*))?$/s;
/** A tree line of ms_print up to its label: arrow, percentage and bytes. */
export const BRANCH = /(->)? ?(?<![\dX])([\dX]{1,3}\.[\dX]{2})% +\((\d[\d,]{0,24}) ?B\) /;
export const ROOT_LABEL = /^(?:\((?:heap|page) allocation|\w+ : )/;
export const TABLE_TITLE = /\btime\((\w+)\)[\s|]+total\(B\)/;

/** Text that can only be part of a profile, wherever it stands in a line. The first group always starts a line. */
export const ANCHOR = new RegExp(
  String.raw`(desc: (?:--|\(none\)|heaptrack|xtree)|time_unit: |#-{11}(?![-#@>])|snapshot=\d|mem_(?:heap|stacks)\w{0,6}_B=\d|heap_tree=[edp]|[\d.]{5}\^(?=[ :@#]|$)|` +
    String.raw`(?:Massif arguments|ms_print arguments|Number of snapshots):|(?:100|\d\d)\.\d\d% +\([\d,]+B\) +\((?:heap|page) |n\d+: +\d+ +\((?:heap|page) )|` +
    String.raw`-> ?${PERCENT}|n\d+: +\d+ +(?:0x|in \d)|\bn +time\(\w+\)`,
);

const START = new RegExp(
  String.raw`^[|\s]*(?:-> ?${PERCENT}|${PERCENT} +\()|^\s*(?:n\d+:(?:\s|$)|#-|${FIELD_NAME} ?=|desc:|cmd:|time_unit:|-{40}|${REPORT_HEADING}|n +time\(|[\d.]{5}\^)`,
);

/** Whether a line starts as a line of a profile does, with nothing in front. Table rows are known by their sum. */
export function startsRecord(text: string): boolean {
  return START.test(text);
}

/** `...`, `[snip]` and the like, which stand where lines were taken out. */
export function isElision(text: string): boolean {
  return /^[|\s]*(?:->\s*)?(?:[[(<]\s*)?(?:(?:\. ?){3}|…|⋮|snip|cut\b|\d+ (?:more |similar )?lines)[^%]{0,60}$/i.test(
    text.slice(0, 1000).replace(/\s+/g, " "),
  );
}

/** The label of a tree line of either format. */
export function labelOf(text: string): string | undefined {
  const branch = text.includes("% ") ? BRANCH.exec(text) : null;
  return (branch ? text.slice(branch.index + branch[0].length) : NODE.exec(text)?.[4])?.trim();
}
