import { type CallTree, ROOT, type SnapshotTree } from "./model.ts";

/**
 * One snapshot as Massif's own tree: nodes in file order, each with the bytes of all stacks through it.
 * The columns are indexed by node and reused from one snapshot to the next; 0 ends a list of siblings.
 */
export class MassifTree {
  readonly bytes: Float64Array;
  readonly firstChild: Int32Array;
  readonly nextSibling: Int32Array;
  private readonly lastChild: Int32Array;
  private readonly loadedIn: Int32Array;
  /** The nodes of this snapshot, children before their parents when read backward. */
  private readonly order: Int32Array;
  private readonly parent: Int32Array;
  private loads = 0;

  constructor({ parent }: CallTree) {
    this.parent = parent;
    this.bytes = new Float64Array(parent.length);
    this.firstChild = new Int32Array(parent.length);
    this.nextSibling = new Int32Array(parent.length);
    this.lastChild = new Int32Array(parent.length);
    this.loadedIn = new Int32Array(parent.length);
    this.order = new Int32Array(parent.length);
  }

  load(tree: SnapshotTree): void {
    const { parent, bytes, order, loadedIn } = this;
    const load = ++this.loads;
    this.reset(ROOT);
    let count = 0;
    for (let i = 0; i < tree.nodes.length; i++) {
      let fresh = 0;
      for (let node = tree.nodes[i]; loadedIn[node] !== load; node = parent[node]) fresh++;
      for (let node = tree.nodes[i], slot = count + fresh; slot > count; node = parent[node]) order[--slot] = node;
      for (; fresh > 0; fresh--) this.append(order[count++]);
      bytes[tree.nodes[i]] += tree.bytes[i];
    }
    while (count > 0) {
      const node = order[--count];
      bytes[parent[node]] += bytes[node];
    }
  }

  children(node: number): number[] {
    const children: number[] = [];
    for (let child = this.firstChild[node]; child !== 0; child = this.nextSibling[child]) children.push(child);
    return children;
  }

  private reset(node: number): void {
    this.loadedIn[node] = this.loads;
    this.bytes[node] = 0;
    this.firstChild[node] = 0;
    this.nextSibling[node] = 0;
  }

  private append(node: number): void {
    const parent = this.parent[node];
    this.reset(node);
    if (this.firstChild[parent] === 0) this.firstChild[parent] = node;
    else this.nextSibling[this.lastChild[parent]] = node;
    this.lastChild[parent] = node;
  }
}
