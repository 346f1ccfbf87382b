import { CallTreeBuilder } from "./call-tree.ts";
import { type Frame, FrameTable } from "./frames.ts";
import { framesOf, type Profile, ROOT, type Snapshot } from "./model.ts";

/** How stacks change as they are copied. Each is given a node of the source. */
export interface StackChanges {
  /** Other frames for the stack that ends at this node, from the allocator outward. */
  readonly replacementFor?: (node: number) => readonly Frame[] | undefined;
  /** Whether the frames before this node are cut off. */
  readonly startsAt?: (node: number) => boolean;
}

/** Copies snapshots of any number of profiles into one new call tree. Every byte keeps exactly one stack. */
export class ProfileMerger {
  private readonly table = new FrameTable();
  private readonly indexes = new Map<Frame, number>();
  private readonly calls = new CallTreeBuilder();

  copy(source: Profile, snapshots: readonly Snapshot[], { replacementFor, startsAt }: StackChanges = {}): Snapshot[] {
    const { parent, frame } = source.calls;
    const copied = new Int32Array(parent.length).fill(-1);
    copied[ROOT] = ROOT;
    const copyPath = (end: number): number => {
      const pending: number[] = [];
      for (let node = end; copied[node] < 0; node = startsAt?.(node) ? ROOT : parent[node]) pending.push(node);
      for (const node of pending.reverse()) {
        copied[node] = this.calls.child(
          startsAt?.(node) ? ROOT : copied[parent[node]],
          this.indexOf(source.frames[frame[node]]),
        );
      }
      return copied[end];
    };
    const moved = new Int32Array(parent.length).fill(-1);
    const move = (node: number): number => {
      const frames = replacementFor?.(node);
      moved[node] = frames ? this.calls.path(frames.map((each) => this.indexOf(each))) : copyPath(node);
      return moved[node];
    };
    return snapshots.map((snapshot) => {
      if (!snapshot.tree) return snapshot;
      const nodes = snapshot.tree.nodes.slice();
      for (let i = 0; i < nodes.length; i++) nodes[i] = moved[nodes[i]] < 0 ? move(nodes[i]) : moved[nodes[i]];
      return { ...snapshot, tree: { ...snapshot.tree, nodes } };
    });
  }

  build(like: Profile, snapshots: readonly Snapshot[]): Profile {
    return { ...like, snapshots, frames: this.table.frames, calls: this.calls.build() };
  }

  private indexOf(frame: Frame): number {
    let index = this.indexes.get(frame);
    if (index === undefined) {
      index = this.table.add(frame);
      this.indexes.set(frame, index);
    }
    return index;
  }
}

/** A new profile in which each distinct stack has been through `rewrite` once, from the allocator outward. */
export function rewriteStacks(profile: Profile, rewrite: (frames: Frame[]) => readonly Frame[]): Profile {
  const merger = new ProfileMerger();
  return merger.build(
    profile,
    merger.copy(profile, profile.snapshots, { replacementFor: (node) => rewrite(framesOf(profile, node)) }),
  );
}
