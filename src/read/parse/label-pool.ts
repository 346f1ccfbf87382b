import { FIRST_CAPACITY, grown } from "../../profile/call-tree.ts";
import type { Draft } from "./draft.ts";

/** Maps the raw bytes of a label to its frame, so that each distinct label is decoded once. Label 0 is unused. */
export class LabelPool {
  frame = new Int32Array(FIRST_CAPACITY);
  /** With the line end, so that a match cannot be a mere prefix. */
  length = new Int32Array(FIRST_CAPACITY);
  private start = new Int32Array(FIRST_CAPACITY);
  private hash = new Int32Array(FIRST_CAPACITY);
  private slots = new Int32Array(FIRST_CAPACITY * 2);
  private count = 1;
  private pool = new Uint8Array(FIRST_CAPACITY * 32);
  private poolView = new DataView(this.pool.buffer);
  private poolSize = 0;

  constructor(private readonly draft: Draft) {}

  /** Whether `label` is what stands at `at`. Compares eight bytes at a time: most of reading is spent here. */
  isAt(label: number, view: DataView, at: number, end: number): boolean {
    const length = this.length[label];
    if (at + length > end) return false;
    const pool = this.poolView;
    const start = this.start[label];
    if (length < 8) {
      for (let i = 0; i < length; i++) if (view.getUint8(at + i) !== pool.getUint8(start + i)) return false;
      return true;
    }
    const last = length - 8;
    for (let i = 0; i < last; i += 8) {
      if (view.getInt32(at + i, true) !== pool.getInt32(start + i, true)) return false;
      if (view.getInt32(at + i + 4, true) !== pool.getInt32(start + i + 4, true)) return false;
    }
    return (
      view.getInt32(at + last, true) === pool.getInt32(start + last, true) &&
      view.getInt32(at + last + 4, true) === pool.getInt32(start + last + 4, true)
    );
  }

  /** The label from `at` up to and including the next line end. */
  intern(bytes: Uint8Array, view: DataView, at: number): number {
    const end = bytes.indexOf(0x0a, at) + 1;
    let hash = end - at;
    let i = at;
    for (; i + 4 <= end; i += 4) {
      hash = Math.imul(hash ^ view.getInt32(i, true), 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (; i < end; i++) hash = Math.imul(hash ^ bytes[i], 0x9e3779b1);
    hash ^= hash >>> 15;

    const mask = this.slots.length - 1;
    let slot = hash & mask;
    for (; this.slots[slot] !== 0; slot = (slot + 1) & mask) {
      const label = this.slots[slot];
      if (this.hash[label] === hash && this.isAt(label, view, at, end)) return label;
    }
    return this.add(bytes.subarray(at, end), hash, slot);
  }

  private add(text: Uint8Array, hash: number, slot: number): number {
    this.draft.enforce("lineBytes", text.length);
    this.draft.enforce("frameTextBytes", this.poolSize + text.length);
    if (this.poolSize + text.length > this.pool.length) {
      this.pool = grown(this.pool, this.poolSize + text.length);
      this.poolView = new DataView(this.pool.buffer);
    }
    const label = this.count++;
    this.pool.set(text, this.poolSize);
    this.start[label] = this.poolSize;
    this.length[label] = text.length;
    this.hash[label] = hash;
    this.frame[label] = this.draft.frameFor(this.draft.decode(text).trim());
    this.slots[slot] = label;
    this.poolSize += text.length;
    if (this.count === this.start.length) this.grow();
    return label;
  }

  private grow(): void {
    this.frame = grown(this.frame, 0);
    this.length = grown(this.length, 0);
    this.start = grown(this.start, 0);
    this.hash = grown(this.hash, 0);
    this.slots = new Int32Array(this.start.length * 2);
    const mask = this.slots.length - 1;
    for (let label = 1; label < this.count; label++) {
      let slot = this.hash[label] & mask;
      while (this.slots[slot] !== 0) slot = (slot + 1) & mask;
      this.slots[slot] = label;
    }
  }
}
