export interface ScanInfo {
  readonly evidence: string;
  /** Share of the bytes on stacks with a stale frame. */
  readonly share: number;
  /** The ELF files that the frames were checked against. */
  readonly binaries: readonly string[];
}
