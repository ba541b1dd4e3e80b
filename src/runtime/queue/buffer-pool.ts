/** Sizes are rounded up to this, so that messages of about one size can swap buffers. */
const GRAIN = 1 << 18;
const MAX_SPARE_BUFFERS = 16;
const MAX_SPARE_BYTES = 1 << 25;

/** Reuses the memory of messages. Fresh memory for each would cost more in page faults and collections than the sending. */
class BufferPool {
  private readonly spare: ArrayBuffer[] = [];

  /** Aligned bytes with arbitrary values. */
  readonly take = (length: number): Buffer<ArrayBuffer> => {
    const at = this.spare.findLastIndex(({ byteLength }) => byteLength >= length && byteLength <= 2 * length + GRAIN);
    const buffer =
      at < 0 ? Buffer.allocUnsafeSlow(GRAIN * Math.ceil((length + 1) / GRAIN)).buffer : this.spare.splice(at, 1)[0];
    return Buffer.from(buffer, 0, length);
  };

  copy({ buffer, byteOffset, byteLength }: ArrayBufferView): Buffer<ArrayBuffer> {
    const bytes = this.take(byteLength);
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength));
    return bytes;
  }

  /** Nothing may read the bytes from now on. */
  release({ buffer }: ArrayBufferView): void {
    if (buffer.byteLength > MAX_SPARE_BYTES) return;
    if (this.spare.push(buffer as ArrayBuffer) > MAX_SPARE_BUFFERS) this.spare.shift();
  }
}

/** The pool of this thread. */
export const buffers: BufferPool = new BufferPool();
