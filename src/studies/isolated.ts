import { fork } from "node:child_process";
import type { ResolvedConfig } from "../io/config/schema.js";
import type { Result } from "../io/result.js";
import type { QueueSettings } from "../runtime/queue/address.js";
import { errorFrom, type Failure } from "../runtime/thread-job.js";
import type { Trace } from "../runtime/timeline.js";
import { MiB } from "../support/bytes.js";
import { SolveError } from "../support/errors.js";
import { packagePath } from "../support/package.js";
import { type Reusable, Standby } from "../support/standby.js";

/** What a process is asked to do. */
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

export type SolveMessage = SolveReply | { readonly failure: Failure };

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

/** A process that solves one request after another. Whatever befalls it, the promise of a solve settles. */
class SolverProcess implements Reusable {
  isGone = false;
  private readonly child = fork(packagePath("dist", "process.cjs"), [`${process.pid}`], {
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "pipe", "ipc"],
  });
  private stderr = "";
  /** Takes the answer to the request under way, or what has ended the process. */
  private settle?: (message: SolveMessage | SolveError) => void;
  private readonly ended: Promise<void>;

  /** A process never gives back its scratch memory, so it ends after a solve in which it has held more than `keptBytes`. */
  constructor(private readonly keptBytes = 0) {
    const { child } = this;
    child.stderr?.on("data", (text) => {
      this.stderr = (this.stderr + text).slice(0, KEPT_STDERR_LENGTH);
    });
    child.on("message", (message: SolveMessage) => this.settle?.(message));
    this.ended = new Promise((resolve) => {
      const end = (error: SolveError): void => {
        this.isGone = true;
        this.settle?.(error);
        resolve();
      };
      child.on("error", ({ message }) => end(new SolveError(`The solver's process could not be started: ${message}`)));
      child.on("close", (code, signal) => end(crashOf(code, signal, this.stderr)));
    });
  }

  /** If the process has to end, it is gone by the time that this settles. */
  async solve(request: SolveRequest, timeoutSeconds = Infinity, signal?: AbortSignal): Promise<SolveReply> {
    let isLate = false;
    const kill = (): void => void this.close();
    const giveUp = (): void => {
      isLate = true;
      kill();
    };
    const timer = 1000 * timeoutSeconds < MAX_MILLISECONDS ? setTimeout(giveUp, 1000 * timeoutSeconds) : undefined;
    signal?.addEventListener("abort", kill);
    this.stderr = "";
    const message = await new Promise<SolveMessage | SolveError>((resolve) => {
      this.settle = resolve;
      // A process that dies before it reads the request is reported when it closes.
      this.child.send?.(request, () => {});
    });
    clearTimeout(timer);
    signal?.removeEventListener("abort", kill);
    if (message instanceof SolveError)
      throw isLate ? new SolveError(`The solve timed out after ${timeoutSeconds} s.`) : message;
    // A failed computation may have been cut off anywhere.
    const isSpent =
      "failure" in message ? message.failure.name !== "InputError" : MiB * message.result.peakMiB > this.keptBytes;
    if (isSpent || this.isGone) await this.close();
    if ("failure" in message) throw errorFrom(message.failure);
    return message;
  }

  close(): Promise<void> {
    this.isGone = true;
    this.child.kill("SIGKILL");
    return this.ended;
  }
}

/** An idle process holds memory that no budget counts, so it waits no longer than this for its next job. */
const IDLE_SECONDS = 2;

/** With more, a job's peak memory would tell more of the jobs before it than of its own. */
const MAX_KEPT_BYTES = 320 * MiB;

/** The processes of a batch or of a queue's worker, which has so much memory for each. */
export function jobProcesses(bytesEach: number): Standby<SolverProcess> {
  return new Standby(() => new SolverProcess(Math.min(MAX_KEPT_BYTES, bytesEach)), IDLE_SECONDS);
}

/** Solves in a fresh process, which is gone by the time that this settles. */
export function solveIsolated(request: SolveRequest, timeoutSeconds?: number): Promise<SolveReply> {
  const fresh = new SolverProcess();
  return fresh.solve(request, timeoutSeconds).finally(() => fresh.close());
}
