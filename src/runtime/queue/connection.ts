import { once } from "node:events";
import { isIP } from "node:net";
import { type Callback, Redis, type RedisOptions } from "ioredis";
import { InputError, SolveError } from "../../support/errors.js";
import { publicAddress, type QueueSettings } from "./address.js";
import { KEY_SECONDS } from "./keys.js";

const RECONNECT_MILLISECONDS = 200;
const KEEP_ALIVE_MILLISECONDS = 10_000;

/** ioredis asks for INFO whenever it connects, and complains on the console where an ACL denies that. Nothing needs it. */
class Connection extends Redis {
  override info(...given: unknown[]): Promise<string> {
    const answer = super.info().catch((error) => (/^NOPERM/.test(error.message) ? "" : Promise.reject(error)));
    const callback = given.find((one) => typeof one === "function") as Callback<string> | undefined;
    if (callback) answer.then((text) => callback(null, text), callback);
    return answer;
  }

  override duplicate(changes?: Partial<RedisOptions>): Redis {
    return new Connection({ ...this.options, ...changes });
  }
}

/** A connection that comes back by itself. Commands wait while it is down, so the caller must bound its own waiting. */
export function openConnection({ host, port, database, isTls, username, password }: QueueSettings): Redis {
  return new Connection({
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

/** Only an error's message is ever shown, and that without a command's arguments: they may hold the password. */
export function causeOf({ message }: Error): string {
  return message.replace(/, with args.*/s, "");
}

/** Errors that waiting will not mend. */
function refusalOf(error: NodeJS.ErrnoException): string | undefined {
  const { message, name, code = "" } = error;
  if (/^NOAUTH/.test(message)) return "it wants a password. Put it in the URL or in PATCHFEM_QUEUE_PASSWORD";
  if (/^WRONGPASS/.test(message)) return "the user or the password is wrong";
  if (/CERT|UNABLE_TO_VERIFY/.test(code))
    return `its certificate is not trusted (${message}). NODE_EXTRA_CA_CERTS may name the file of your authority`;
  return name === "ReplyError" ? causeOf(error) : undefined;
}

export function unusable(settings: QueueSettings, cause: string): InputError {
  return new InputError(`--queue: cannot use Redis at ${publicAddress(settings)}: ${cause}`);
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
      if (refusal) throw unusable(settings, refusal);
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

/** Waits for tidying up, but not for a Redis that is gone. What is left there expires. */
export async function briefly(work: Promise<unknown>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work.catch(() => {}), new Promise((resolve) => (timer = setTimeout(resolve, 2000)))]);
  clearTimeout(timer);
}
