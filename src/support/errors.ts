/** The user's input is wrong. The message names the place and the cause; the command exits with code 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(
    message: string,
    /** The dotted config key at fault, such as `problem.boundary.0.on`. */
    readonly key?: string,
  ) {
    super(message);
  }
}

/** A computation on valid input failed. The message says what to try; the command exits with code 1. */
export class SolveError extends Error {
  override readonly name: string = "SolveError";
}

/** Turns a failed allocation into an error that says what to do. Any other error passes through. */
export function explainAllocation(error: unknown): unknown {
  if (!(error instanceof RangeError) || !/allocation failed|could not allocate/i.test(error.message)) return error;
  return new SolveError(
    "Memory ran out. Lower mesh.refine, use fewer workers, set --memory to what is really free, or raise `ulimit -v`.",
  );
}

/** Blames `key` for an input error that does not yet name a key. */
export function blamedOn(key: string, error: unknown): unknown {
  return error instanceof InputError && error.key === undefined ? new InputError(error.message, key) : error;
}

/** Runs `action`, and blames `key` for its input errors that name none. */
export function atKey<T>(key: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw blamedOn(key, error);
  }
}
