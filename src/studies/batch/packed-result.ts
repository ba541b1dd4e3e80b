import { deflateRawSync, inflateRawSync } from "node:zlib";
import type { Result } from "../../io/result.js";
import type { JobOutcome } from "../../io/studies/batch.js";

/** The results of one batch are much alike, so what the first has in common with the others is kept once. */
let dictionary: Buffer | undefined;
/** A table reads one result many times in a row. */
let latest: { packed: string; result: Result } | undefined;

function unpacked(packed: string): Result {
  if (latest?.packed !== packed)
    latest = { packed, result: JSON.parse(`${inflateRawSync(Buffer.from(packed, "latin1"), { dictionary })}`) };
  return latest.result;
}

/** An outcome whose result takes a few hundred bytes until it is read, so that memory stays level over a long batch. */
export function withPackedResult(outcome: Omit<JobOutcome, "result">, result: Result | null): JobOutcome {
  if (!result) return { ...outcome, result };
  const text = Buffer.from(JSON.stringify(result));
  dictionary ??= text;
  return withResultOf(outcome, deflateRawSync(text, { dictionary }).toString("latin1"));
}

/** Apart, so that the getter closes over nothing but the packed text. */
function withResultOf(outcome: Omit<JobOutcome, "result">, packed: string): JobOutcome {
  return {
    ...outcome,
    get result(): Result {
      return unpacked(packed);
    },
  };
}
