/** Finds nodes by their tags, which may be huge and have gaps. A chained hash table in typed arrays. */
export class NodeTags {
  private count = 0;
  /** While each tag is one more than the last, the table stays empty. */
  private isConsecutive = true;
  private readonly tags: Float64Array;
  private readonly next: Int32Array;
  /** One more than the latest node of each bucket. */
  private readonly head: Int32Array;

  constructor(capacity: number) {
    this.tags = new Float64Array(capacity);
    this.next = new Int32Array(capacity);
    // With a prime length, tags in equal steps spread evenly.
    this.head = new Int32Array(primeAbove(capacity));
  }

  /** Gives the next node a tag. Returns false if another node has it. */
  add(tag: number): boolean {
    if (this.nodeOf(tag) >= 0) return false;
    const node = this.count++;
    this.tags[node] = tag;
    if (this.isConsecutive && tag === this.tags[0] + node) return true;
    for (let unlisted = this.isConsecutive ? 0 : node; unlisted <= node; unlisted++) {
      const bucket = Math.abs(this.tags[unlisted]) % this.head.length;
      this.next[unlisted] = this.head[bucket] - 1;
      this.head[bucket] = unlisted + 1;
    }
    this.isConsecutive = false;
    return true;
  }

  /** −1 if no node has the tag. */
  nodeOf(tag: number): number {
    if (this.isConsecutive) return tag >= this.tags[0] && tag < this.tags[0] + this.count ? tag - this.tags[0] : -1;
    let node = this.head[Math.abs(tag) % this.head.length] - 1;
    while (node >= 0 && this.tags[node] !== tag) node = this.next[node];
    return node;
  }

  /** Finds the nodes of rows that each have a number of their own, and then `width` tags. Returns whether all are known. */
  nodesOfRows(rows: Float64Array, width: number, nodes: Int32Array): boolean {
    const { isConsecutive, count } = this;
    const first = this.tags[0];
    for (let at = 0, to = 0; at < rows.length; at += width + 1) {
      for (let k = at + 1; k <= at + width; k++) {
        const node = isConsecutive ? rows[k] - first : this.nodeOf(rows[k]);
        if (!(node >= 0 && node < count)) return false;
        nodes[to++] = node;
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
