/** An even choice from an endless series, in bounded memory. It keeps the first, the largest and the latest. */
export class EvenSample<T> {
  private kept: { readonly index: number; readonly item: T; readonly size: number }[] = [];
  private stride = 1;
  /** How many were added. */
  count = 0;

  constructor(private readonly capacity: number) {}

  add(item: T, size: number): void {
    const latest = { index: this.count++, item, size };
    if (this.count > this.capacity * this.stride) this.stride *= 2;
    const all = [...this.kept, latest];
    const largest = all.reduce((a, b) => (b.size > a.size ? b : a));
    this.kept = all.filter((entry) => entry.index % this.stride === 0 || entry === largest || entry === latest);
  }

  get items(): T[] {
    return this.kept.map(({ item }) => item);
  }
}
