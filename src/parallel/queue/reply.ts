import { explainAllocation, type InputError } from "../../support/errors.js";
import type { Failure } from "../thread-job.js";
import { buffers } from "./buffer-pool.js";
import { pack } from "./packing.js";

/** A worker's answer to one request. */
export interface Reply {
  readonly body?: unknown;
  readonly failure?: Failure;
}

export function packReply(body: unknown): Buffer<ArrayBuffer> {
  return pack({ body } satisfies Reply, { allocate: buffers.take });
}

export function packFailure(error: unknown): Buffer<ArrayBuffer> {
  const { name, message, key, stack } = (
    error instanceof Error ? explainAllocation(error) : new Error(String(error))
  ) as InputError;
  return pack({ failure: { index: 0, name, message, key, stack } } satisfies Reply);
}
