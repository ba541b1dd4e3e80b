import { once } from "node:events";
import { isIP, type Socket } from "node:net";
import { Command, Redis } from "ioredis";
import { formatBytes, MiB } from "../../support/bytes.js";
import { InputError, SolveError } from "../../support/errors.js";
import { publicAddress, type QueueSettings } from "./address.js";
import { KEY_SECONDS } from "./keys.js";

const RECONNECT_MILLISECONDS = 200;
const KEEP_ALIVE_MILLISECONDS = 10_000;

/** Redis drops the connection of a client that sends a longer string. */
const MAX_MESSAGE_BYTES = 512 * MiB;

/** A connection that comes back by itself. Commands wait while it is down, so the caller must bound its own waiting. */
export function openConnection({ host, port, database, isTls, username, password }: QueueSettings): Redis {
  return new Redis({
    host,
    port,
    db: database,
    username,
    password,
    tls: isTls ? { servername: isIP(host) ? undefined : host } : undefined,
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
    keepAlive: KEEP_ALIVE_MILLISECONDS,
    disconnectTimeout: 0,
  }).on("error", () => {});
}

/** Errors that waiting will not mend. Only an error's message is ever shown: the rest of it may hold the password. */
function refusalOf({ message, name, code = "" }: NodeJS.ErrnoException): string | undefined {
  if (/^NOAUTH/.test(message)) return "it wants a password. Put it in the URL or in PATCHFEM_QUEUE_PASSWORD";
  if (/^WRONGPASS/.test(message)) return "the user or the password is wrong";
  if (/CERT|UNABLE_TO_VERIFY/.test(code))
    return `its certificate is not trusted (${message}). NODE_EXTRA_CA_CERTS may name the file of your authority`;
  return name === "ReplyError" ? message.replace(/, with args.*/s, "") : undefined;
}

/** The first connection: it tells of a wrong address or password. */
export async function connect(settings: QueueSettings): Promise<Redis> {
  const redis = openConnection(settings);
  const signal = AbortSignal.timeout(1000 * settings.timeoutSeconds);
  let cause = "no answer";
  for (;;) {
    try {
      await once(redis, "ready", { signal });
      return redis;
    } catch (error) {
      const refusal = refusalOf(error as Error);
      if (!signal.aborted) cause = (error as NodeJS.ErrnoException).code ?? (error as Error).message;
      if (!refusal && !signal.aborted) continue;
      redis.disconnect();
      if (refusal) throw new InputError(`--queue: cannot use Redis at ${publicAddress(settings)}: ${refusal}`);
      throw new SolveError(
        `Redis at ${publicAddress(settings)} could not be reached within ${settings.timeoutSeconds} s (${cause}). ` +
          "Check that it runs, and whether it wants TLS; or raise --queue-timeout.",
      );
    }
  }
}

/** Gives those of the keys that exist their full time to live. */
export function renew(redis: Redis, keys: readonly string[]): Promise<unknown> {
  const script = "for _, key in ipairs(KEYS) do redis.call('expire', key, ARGV[1]) end";
  return redis.eval(script, keys.length, [...keys, `${KEY_SECONDS}`] as never);
}

/** ioredis would copy a command's arguments into one new buffer. This sends the last one from where it lies. */
class BulkCommand extends Command {
  override toWritable(socket: object): string {
    const words = [this.name, ...this.args] as (string | Buffer)[];
    const bytes = words.pop() as Buffer;
    const opening = words.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`).join("");
    const stream = socket as Socket;
    stream.cork();
    stream.write(`*${words.length + 1}\r\n${opening}$${bytes.length}\r\n`);
    stream.write(bytes);
    process.nextTick(() => stream.uncork());
    return "\r\n";
  }
}

/** The bytes must stay as they are until Redis has answered. */
export function sendBytes(redis: Redis, command: string, words: readonly string[], bytes: Buffer): Promise<unknown> {
  return redis.sendCommand(new BulkCommand(command, [...words, bytes])) as Promise<unknown>;
}

export function sendable(bytes: Uint8Array): Buffer {
  if (bytes.length <= MAX_MESSAGE_BYTES) return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  throw new SolveError(
    `A message of ${formatBytes(bytes.length)} is more than the ${formatBytes(MAX_MESSAGE_BYTES)} that Redis takes. ` +
      "Use more subdomains; or, for a job of a batch, set output.fields to false.",
  );
}

/** Waits for tidying up, but not for a Redis that is gone. What is left there expires. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work.catch(() => {}), new Promise((resolve) => (timer = setTimeout(resolve, 2000)))]);
  clearTimeout(timer);
}
