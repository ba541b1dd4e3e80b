/** Every key in Redis starts with this, BullMQ's too. */
export const PREFIX = "patchfem";

/** Every key expires this long after its owner last renewed it. */
export const KEY_SECONDS = 120;

/** The ids of the workers that may be there. */
export const WORKERS_KEY = `${PREFIX}:workers`;

export const workerKey = (worker: string): string => `${PREFIX}:worker:${worker}`;

interface RunKeys {
  /** It exists for as long as the run does. */
  readonly alive: string;
  /** A hash of the parts that many tasks share, by digest. */
  readonly parts: string;
  /** A hash of what the members have left for each other. */
  readonly letters: string;
  /** The numbers of the requests whose replies are waiting. */
  readonly replies: string;
  /** BullMQ's jobs are JSON, so the bytes of a request lie beside its job. */
  request(request: number): string;
  reply(request: number): string;
}

export function runKeys(run: string): RunKeys {
  const alive = `${PREFIX}:run:${run}`;
  return {
    alive,
    parts: `${alive}:parts`,
    letters: `${alive}:letters`,
    replies: `${alive}:replies`,
    request: (request) => `${alive}:request:${request}`,
    reply: (request) => `${alive}:reply:${request}`,
  };
}

/** The rounds of a solve go to the queue of one worker, which holds its parts. */
export const taskQueue = (worker: string): string => `tasks-${worker}`;

/** The jobs of a batch go to a queue that all workers of one version share. */
export const jobQueue = (version: string): string => `jobs-${version.replace(/[^\w.]+/g, "-")}`;

export const jobKey = (queue: string, job: string): string => `${PREFIX}:${queue}:${job}`;

/** What BullMQ keeps for a queue, besides its jobs. */
export function queueKeys(queue: string): string[] {
  return ["wait", "active", "stalled", "marker", "id", "meta", "events"].map((name) => jobKey(queue, name));
}
