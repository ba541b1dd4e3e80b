import { fork } from "node:child_process";
import type { ResolvedConfig } from "../io/config/schema.js";
import type { Result } from "../io/result.js";
import type { QueueSettings } from "../runtime/queue/address.js";
import { errorFrom, type Failure } from "../runtime/thread-job.js";
import type { Trace } from "../runtime/timeline.js";
import { SolveError } from "../support/errors.js";
import { packagePath } from "../support/package.js";

/** What a fresh process is asked to do. */
export interface SolveRequest {
  readonly config: ResolvedConfig;
  readonly workers: number;
  /** If given, the workers are threads of this queue. */
  readonly queue?: QueueSettings;
  /** The folder for the files and the report, and the name that the report gives the run. */
  readonly output?: { readonly folder: string; readonly name: string };
  /** Whether to send back the HTML of the pictures. */
  readonly sendsPictures?: boolean;
}

export interface SolveReply {
  readonly result: Result;
  readonly trace: Trace;
  /** Of all threads of the process, during the solve. */
  readonly cpuSeconds: number;
  readonly pictures?: string;
}

export type SolveMessage = SolveReply | { readonly failure: Omit<Failure, "index"> };

/** The longest delay that a timer takes. */
const MAX_MILLISECONDS = 2 ** 31 - 1;
const KEPT_STDERR_LENGTH = 20_000;

function crashOf(code: number | null, signal: string | null, stderr: string): SolveError {
  const cause = stderr.match(/^.*error.*$/im)?.[0];
  return new SolveError(
    `The solver's process ended with ${signal ? `the signal ${signal}` : `exit code ${code}`}${cause ? `: ${cause}` : ""}.` +
      (signal === "SIGKILL" ? " The system may have run out of memory." : ""),
  );
}

/** Solves in a fresh process. Whatever befalls that process, the promise settles, and only once the process is gone. */
export function solveIsolated(
  request: SolveRequest,
  timeoutSeconds = Infinity,
  signal?: AbortSignal,
): Promise<SolveReply> {
  return new Promise((resolve, reject) => {
    const child = fork(packagePath("dist", "process.cjs"), [`${process.pid}`], {
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let message: SolveMessage | undefined;
    let stderr = "";
    let isLate = false;
    const giveUp = (): void => {
      isLate = true;
      child.kill("SIGKILL");
    };
    const timer = 1000 * timeoutSeconds < MAX_MILLISECONDS ? setTimeout(giveUp, 1000 * timeoutSeconds) : undefined;
    signal?.addEventListener("abort", () => child.kill("SIGKILL"));
    child.stderr?.on("data", (text) => {
      stderr = (stderr + text).slice(0, KEPT_STDERR_LENGTH);
    });
    child.on("message", (received: SolveMessage) => {
      message = received;
    });
    child.on("error", (error) => {
      clearTimeout(timer);
      reject(new SolveError(`The solver's process could not be started: ${error.message}`));
    });
    child.on("close", (code, fatalSignal) => {
      clearTimeout(timer);
      if (message && "result" in message) resolve(message);
      else if (message) reject(errorFrom({ ...message.failure, index: 0 }));
      else if (isLate) reject(new SolveError(`The solve timed out after ${timeoutSeconds} s.`));
      else reject(crashOf(code, fatalSignal, stderr));
    });
    // A process that dies before it reads the request is reported when it closes.
    child.send?.(request, () => {});
  });
}
