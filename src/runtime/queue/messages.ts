import type { Socket } from "node:net";
import { Command, type Redis } from "ioredis";
import { formatBytes, MiB } from "../../support/bytes.js";
import { SolveError } from "../../support/errors.js";
import { KEY_SECONDS } from "./keys.js";

/** Redis drops the connection of a client that sends a longer string. */
const MAX_MESSAGE_BYTES = 512 * MiB;

export function sendable(bytes: Uint8Array): Buffer {
  if (bytes.length <= MAX_MESSAGE_BYTES) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  throw new SolveError(
    `A message of ${formatBytes(bytes.length)} is more than the ${formatBytes(MAX_MESSAGE_BYTES)} that Redis takes. ` +
      "Use more workers; or, for a job of a batch, set output.fields to false.",
  );
}

/** ioredis would copy a command's arguments into fresh memory. This SETEX sends its value from where it lies. */
class SetBytes extends Command {
  constructor(
    private readonly key: string,
    private readonly bytes: Buffer,
  ) {
    super("setex", [key]);
  }

  override toWritable(socket: object): string {
    const words = ["setex", this.key, `${KEY_SECONDS}`].map((word) => `$${word.length}\r\n${word}\r\n`);
    const stream = socket as Socket;
    stream.cork();
    stream.write(`*4\r\n${words.join("")}$${this.bytes.length}\r\n`);
    stream.write(this.bytes);
    process.nextTick(() => stream.uncork());
    return "\r\n";
  }
}

/** The bytes must stay as they are until this resolves. */
export function storeMessage(redis: Redis, key: string, bytes: Buffer): Promise<unknown> {
  return redis.sendCommand(new SetBytes(key, bytes)) as Promise<unknown>;
}

/** In a buffer of its own, where its arrays are aligned. */
export async function loadMessage(redis: Redis, key: string): Promise<Buffer<ArrayBuffer> | undefined> {
  const bytes = await redis.getBuffer(key);
  return bytes ? Buffer.from(new Uint8Array(bytes).buffer) : undefined;
}
