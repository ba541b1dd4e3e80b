import type { Cursor } from "./cursor.js";
import { NodeTags } from "./node-tags.js";

/** Nodes and elements are read so many at a time. */
export const RUN_LENGTH = 4096;

/** The header of $Nodes and of $Elements in format 4.1: the number of blocks and of items. */
export function readCounts(cursor: Cursor): [number, number] {
  const [blocks, items] = [0, 1, 2, 3].map(() => cursor.size());
  return [cursor.plausible(blocks), cursor.plausible(items)];
}

/** The nodes of a Gmsh file, gathered from any number of sections. */
export class GmshNodes {
  readonly tags = new NodeTags();
  private stored = new Float64Array(0);
  private readonly numbers = new Int32Array(RUN_LENGTH);

  constructor(private readonly cursor: Cursor) {}

  /** Three for each node. */
  get coordinates(): Float64Array<ArrayBuffer> {
    return this.stored.subarray(0, 3 * this.tags.size);
  }

  /** Makes room for so many further nodes. */
  private allocate(count: number): void {
    const length = 3 * (this.tags.size + this.cursor.plausible(count, 4));
    if (length <= this.stored.length) return;
    const earlier = this.stored;
    this.stored = new Float64Array(Math.max(length, 2 * earlier.length));
    this.stored.set(earlier);
  }

  /** A later section may list a node again, at the same place. */
  private readNode(tag: number): void {
    const { cursor, tags, stored } = this;
    const isNew = tags.add(tag);
    for (let at = 3 * tags.nodeOf(tag), end = at + 3; at < end; at++) {
      const value = cursor.real();
      if (isNew) stored[at] = value;
      else if (value !== stored[at]) throw cursor.error(`two nodes have the tag ${tag}; keep one mesh in a file`);
    }
  }

  readList(isParametric = false): void {
    const { cursor } = this;
    const count = cursor.textInteger();
    cursor.restOfLine();
    this.allocate(count);
    for (let node = 0; node < count; node++) {
      this.readNode(cursor.integer());
      if (!isParametric) continue;
      const [dimension] = [cursor.integer(), cursor.integer()];
      for (let parameter = 0; dimension < 3 && parameter < dimension; parameter++) cursor.real();
    }
  }

  readBlocks(): void {
    const { cursor } = this;
    const [blocks, total] = readCounts(cursor);
    this.allocate(total);
    for (let block = 0, listed = 0; block < blocks; block++) {
      const [dimension, , isParametric, count] = [
        cursor.integer(),
        cursor.integer(),
        cursor.integer(),
        cursor.plausible(cursor.size()),
      ];
      listed += count;
      if (listed > total) throw cursor.error(`there are more than the ${total} nodes that the header says`);
      // As long as the tags count up, the nodes are read in bulk.
      const first = this.tags.size;
      let plain = 0;
      for (let start = cursor.position; !isParametric && plain < count; start = cursor.position) {
        const run = this.numbers.subarray(0, Math.min(count - plain, RUN_LENGTH));
        if (cursor.smallSizes(run) && this.tags.addFollowing(run)) plain += run.length;
        else {
          cursor.position = start;
          break;
        }
      }
      const otherTags = Float64Array.from({ length: count - plain }, () => cursor.size());
      cursor.reals(this.stored.subarray(3 * first, 3 * (first + plain)));
      for (const tag of otherTags) {
        this.readNode(tag);
        for (let parameter = 0; isParametric && parameter < dimension; parameter++) cursor.real();
      }
    }
  }
}
