import { CallTreeBuilder } from "./call-tree.ts";
import { type Frame, FrameTable } from "./frames.ts";
import { framesOf, type Profile, type Snapshot } from "./model.ts";

/** Takes and returns frames from the allocator outward. */
export type StackRewrite = (frames: Frame[]) => readonly Frame[];

/** Copies snapshots of any number of profiles into one new call tree. Every byte keeps exactly one stack. */
export class ProfileMerger {
  private readonly table = new FrameTable();
  private readonly indexes = new Map<Frame, number>();
  private readonly calls = new CallTreeBuilder();

  copy(source: Profile, snapshots: readonly Snapshot[], rewrite: StackRewrite = (frames) => frames): Snapshot[] {
    const moved = new Int32Array(source.calls.parent.length).fill(-1);
    const move = (node: number): number => {
      if (moved[node] < 0) {
        moved[node] = this.calls.path(rewrite(framesOf(source, node)).map((frame) => this.indexOf(frame)));
      }
      return moved[node];
    };
    return snapshots.map((snapshot) => {
      const { tree } = snapshot;
      return tree ? { ...snapshot, tree: { ...tree, nodes: tree.nodes.map(move) } } : snapshot;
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

/** A new profile in which each distinct stack has been through `rewrite` once. */
export function rewriteStacks(profile: Profile, rewrite: StackRewrite): Profile {
  const merger = new ProfileMerger();
  return merger.build(profile, merger.copy(profile, profile.snapshots, rewrite));
}
