/** Finds nodes by their tags, which may be huge and have gaps. A chained hash table in typed arrays. */
export class NodeTags {
  private count = 0;
  /** While each tag is one more than the last, the table stays empty. */
  private isConsecutive = true;
  private first = 0;
  private tags = new Float64Array(0);
  private next = new Int32Array(0);
  /** One more than the latest node of each bucket. */
  private head = new Int32Array(0);

  get size(): number {
    return this.count;
  }

  /** Gives the next node a tag. Returns false if another node has it. */
  add(tag: number): boolean {
    if (this.nodeOf(tag) >= 0) return false;
    const node = this.count++;
    if (node === 0) this.first = tag;
    if (this.isConsecutive && tag === this.first + node) return true;
    if (this.isConsecutive || node === this.tags.length) this.makeTable(node);
    this.list(node, tag);
    return true;
  }

  /** A table with room for twice the first `count` nodes. */
  private makeTable(count: number): void {
    const { tags, isConsecutive, first } = this;
    [this.tags, this.next] = [new Float64Array(2 * count), new Int32Array(2 * count)];
    // With a prime length, tags in equal steps spread evenly.
    this.head = new Int32Array(primeAbove(2 * count));
    for (let node = 0; node < count; node++) this.list(node, isConsecutive ? first + node : tags[node]);
    this.isConsecutive = false;
  }

  private list(node: number, tag: number): void {
    const bucket = Math.abs(tag) % this.head.length;
    this.tags[node] = tag;
    this.next[node] = this.head[bucket] - 1;
    this.head[bucket] = node + 1;
  }

  /** −1 if no node has the tag. */
  nodeOf(tag: number): number {
    if (this.isConsecutive) return tag >= this.first && tag < this.first + this.count ? tag - this.first : -1;
    let node = this.head[Math.abs(tag) % this.head.length] - 1;
    while (node >= 0 && this.tags[node] !== tag) node = this.next[node];
    return node;
  }

  /** Gives the next nodes tags, if each is one more than the last. Otherwise it does nothing, and returns false. */
  addFollowing(tags: Int32Array): boolean {
    const first = this.count === 0 ? tags[0] : this.first + this.count;
    for (let k = 0; k < tags.length; k++) if (!this.isConsecutive || tags[k] !== first + k) return false;
    this.first = first - this.count;
    this.count += tags.length;
    return true;
  }

  /** Turns rows that each have a number of their own, and then `width` tags, into a list of nodes. Returns whether all are known. */
  toNodes(rows: Int32Array, width: number): boolean {
    const { isConsecutive, count, first } = this;
    for (let at = 0, to = 0; at < rows.length; at += width + 1) {
      for (let k = at + 1; k <= at + width; k++) {
        const node = isConsecutive ? rows[k] - first : this.nodeOf(rows[k]);
        if (!(node >= 0 && node < count)) return false;
        rows[to++] = node;
      }
    }
    return true;
  }
}

function primeAbove(least: number): number {
  for (let candidate = least + 2; ; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) return candidate;
  }
}
