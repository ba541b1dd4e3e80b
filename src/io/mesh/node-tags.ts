/** Finds nodes by their tags, which may be huge and have gaps. A chained hash table in typed arrays. */
export class NodeTags {
  private count = 0;
  private readonly tags: Float64Array;
  private readonly next: Int32Array;
  private readonly head: Int32Array;

  constructor(capacity: number) {
    this.tags = new Float64Array(capacity);
    this.next = new Int32Array(capacity);
    // With a prime length, tags in equal steps spread evenly.
    this.head = new Int32Array(primeAbove(capacity)).fill(-1);
  }

  /** Gives the next node a tag. Returns false if another node has it. */
  add(tag: number): boolean {
    if (this.nodeOf(tag) >= 0) return false;
    const bucket = Math.abs(tag) % this.head.length;
    this.tags[this.count] = tag;
    this.next[this.count] = this.head[bucket];
    this.head[bucket] = this.count++;
    return true;
  }

  /** −1 if no node has the tag. */
  nodeOf(tag: number): number {
    let node = this.head[Math.abs(tag) % this.head.length];
    while (node >= 0 && this.tags[node] !== tag) node = this.next[node];
    return node;
  }
}

function primeAbove(least: number): number {
  for (let candidate = least + 2; ; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) return candidate;
  }
}
