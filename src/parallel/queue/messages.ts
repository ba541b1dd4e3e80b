import type { Socket } from "node:net";
import { Command, type Redis } from "ioredis";
import { formatBytes, MiB } from "../../support/bytes.js";
import { SolveError } from "../../support/errors.js";
import { buffers } from "./buffer-pool.js";
import { KEY_SECONDS } from "./keys.js";

/**
 * A message lies in Redis as a list of short pieces. The client's parser passes most of those on as they came from the
 * socket, whereas it would copy a long string into fresh memory.
 */
const PIECE_BYTES = 16_000;

/** Redis drops the connection of a client that sends a longer string. Lists are held to the same. */
const MAX_MESSAGE_BYTES = 512 * MiB;

export function sendable(bytes: Uint8Array): Buffer {
  if (bytes.length <= MAX_MESSAGE_BYTES) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  throw new SolveError(
    `A message of ${formatBytes(bytes.length)} is more than the ${formatBytes(MAX_MESSAGE_BYTES)} that Redis takes. ` +
      "Use more subdomains; or, for a job of a batch, set output.fields to false.",
  );
}

/** RPUSH of a message's pieces. ioredis would spell the command out in fresh memory; this uses the pool's. */
class PushPieces extends Command {
  constructor(
    private readonly key: string,
    private readonly bytes: Buffer,
  ) {
    super("rpush", [key]);
  }

  override toWritable(socket: object): string {
    const { key, bytes } = this;
    const pieces = Math.ceil(bytes.length / PIECE_BYTES);
    const opening = `*${pieces + 2}\r\n$5\r\nrpush\r\n$${key.length}\r\n${key}`;
    const command = buffers.take(opening.length + pieces * `\r\n$${PIECE_BYTES}\r\n`.length + bytes.length);
    let end = command.write(opening);
    for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
      end += command.write(`\r\n$${Math.min(PIECE_BYTES, bytes.length - start)}\r\n`, end);
      end += bytes.copy(command, end, start, start + PIECE_BYTES);
    }
    (socket as Socket).write(command.subarray(0, end), () => buffers.release(command));
    return "\r\n";
  }
}

/**
 * The bytes must stay as they are until this resolves. A message that is stored twice is there twice over, whole each
 * time, and `unpack` reads only the first.
 */
export function storeMessage(redis: Redis, key: string, bytes: Buffer): Promise<unknown> {
  return Promise.all([redis.sendCommand(new PushPieces(key, bytes)), redis.expire(key, KEY_SECONDS)]);
}

/** In a buffer of the pool. */
export async function loadMessage(redis: Redis, key: string): Promise<Buffer<ArrayBuffer> | undefined> {
  const pieces = await redis.lrangeBuffer(key, 0, -1);
  if (pieces.length === 0) return undefined;
  const bytes = buffers.take(pieces.reduce((length, piece) => length + piece.length, 0));
  let end = 0;
  for (const piece of pieces) end += piece.copy(bytes, end);
  return bytes;
}
