import { InputError } from "../../support/errors.js";

/** Where Redis is, and how long to wait for it. It holds the password, so it is never logged or stored. */
export interface QueueSettings {
  readonly host: string;
  readonly port: number;
  readonly database: number;
  readonly isTls: boolean;
  readonly username?: string;
  readonly password?: string;
  /** How long Redis may stay silent, and how long a run waits for workers. */
  readonly timeoutSeconds: number;
}

const REDIS_PORT = 6379;

/** The message never quotes the URL: a malformed one may have its password anywhere. */
function badUrl(cause: string): InputError {
  return new InputError(
    `--queue: ${cause}. The form is redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], or rediss://… for TLS`,
  );
}

function decoded(text: string): string | undefined {
  try {
    return decodeURIComponent(text) || undefined;
  } catch {
    throw badUrl("a % in the user or the password must be written %25");
  }
}

/** Reads a Redis URL. The environment may add a password that the URL lacks, and turn TLS on. */
export function queueSettings(
  text: string,
  timeoutSeconds: number,
  { PATCHFEM_QUEUE_PASSWORD: password, PATCHFEM_QUEUE_TLS: tls = "" }: NodeJS.ProcessEnv = process.env,
): QueueSettings {
  if (!URL.canParse(text)) throw badUrl("this is no URL; special characters in a password must be percent-encoded");
  const url = new URL(text);
  if (url.protocol !== "redis:" && url.protocol !== "rediss:") throw badUrl("the scheme must be redis or rediss");
  if (url.hostname === "") throw badUrl("the host is missing");
  if (url.search !== "" || url.hash !== "") throw badUrl("the URL takes nothing after a ? or a #");
  if (!/^\/?\d{0,5}$/.test(url.pathname)) throw badUrl("the database must be a number");
  if (!["", "0", "1"].includes(tls)) throw new InputError("PATCHFEM_QUEUE_TLS: expected 1 or 0");
  const settings = {
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: url.port === "" ? REDIS_PORT : Number(url.port),
    database: Number(url.pathname.slice(1)),
    isTls: url.protocol === "rediss:" || tls === "1",
    username: decoded(url.username),
    password: decoded(url.password) ?? (password || undefined),
    timeoutSeconds,
  };
  if (settings.username && !settings.password) throw badUrl("there is a user but no password");
  return settings;
}

/** The URL without the user and the password. */
export function publicAddress({ host, port, database, isTls }: QueueSettings): string {
  return `redis${isTls ? "s" : ""}://${host.includes(":") ? `[${host}]` : host}:${port}${database ? `/${database}` : ""}`;
}

/** Hides the credentials of any Redis URL in a text, such as one that was given in place of another argument. */
export function withoutCredentials(text: string): string {
  return text.replace(/(rediss?:\/+).*@/gi, "$1***@");
}
