/** Input that cannot be used. The message is one line: file, line where known, and cause. */
export class InputError extends Error {
  override readonly name = "InputError";

  constructor(
    readonly reason: string,
    readonly file?: string,
    readonly line?: number,
  ) {
    super(file === undefined ? reason : located(reason, file, line));
  }
}

/** `file:line: message`, the form that editors follow. */
export function located(message: string, file: string, line: number | undefined): string {
  return `${file}${line === undefined ? "" : `:${line}`}: ${message}`;
}
