import type { Failure } from "../thread-job.js";
import { failureAt } from "../thread-job.js";
import { pack } from "./packing.js";

/** A worker's answer to one request. */
export interface Reply {
  readonly body?: unknown;
  readonly failure?: Failure;
}

export function packReply(body: unknown): Buffer<ArrayBuffer> {
  return pack({ body } satisfies Reply);
}

export function packFailure(error: unknown): Buffer<ArrayBuffer> {
  return pack({ failure: failureAt(0, error) } satisfies Reply);
}
