import { arch, cpus, platform } from "node:os";
import type { Estimate } from "../estimate/estimate.js";
import type { Norms } from "../fem/norms.js";
import { usableCores } from "../runtime/cores.js";
import type { QueueReport } from "../runtime/queue/traffic.js";
import { usableMemory } from "../runtime/resources.js";
import type { SolverRole } from "../runtime/team.js";
import { SolveError } from "../support/errors.js";
import { packageVersion } from "../support/package.js";
import type { ResolvedConfig } from "./config/schema.js";

/** The content of result.json. Keys are only ever added; any other change raises `formatVersion`. */
export interface Result {
  readonly formatVersion: 1;
  readonly converged: boolean;
  /** If it did not converge: why, and what to try. */
  readonly failure?: string;
  readonly warnings: readonly string[];
  /** On the config's mesh and on its refinement, boundary nodes included. */
  readonly unknowns: { readonly coarse: number; readonly fine: number };
  /** The factor by which the method refined the config's mesh to get its own coarse mesh. */
  readonly coarseRefine: number;
  readonly subdomains: number;
  readonly workers: number;
  /** The traffic, if the workers were those of a queue. */
  readonly queue?: QueueReport;
  /** The solvers that did the work: on the fine and the coarse problem, and on subdomains. Older results lack it. */
  readonly solvers?: Readonly<Partial<Record<SolverRole, readonly string[]>>>;
  /** Linear problems solved on the coarse mesh and on the fine mesh, and sweeps over the subdomains. */
  readonly iterations: { readonly coarse: number; readonly fine: number; readonly sweeps: number };
  /** The norm of the fine residual, relative to that of the data. Methods that stop on an error estimate omit it. */
  readonly residual?: number;
  /** Absolute errors against the exact solution, by field. */
  readonly errors?: Readonly<Record<string, Norms>>;
  readonly norms?: Readonly<Record<string, Norms>>;
  readonly estimate?: Estimate;
  /** With `adapt`, the rest of the result speaks of the last mesh. */
  readonly adapt?: Adaptation;
  /** Of an unsteady problem. The rest of the result speaks of the time that it has reached. */
  readonly time?: TimeSummary;
  readonly probes: readonly Probe[];
  /** What the config's `output` asks for, under the names that it gives. */
  readonly forces?: Readonly<Record<string, readonly number[]>>;
  readonly fluxes?: Readonly<Record<string, number | readonly number[]>>;
  readonly nusselt?: Readonly<Record<string, number>>;
  readonly integrals?: Readonly<Record<string, number | readonly number[]>>;
  /** For each line, the extremes of each column of its CSV file. */
  readonly lines?: Readonly<Record<string, Readonly<Record<string, Extremes>>>>;
  readonly streamFunction?: Extremes;
  /** A hash of the solution's bytes. It does not depend on the number of workers. */
  readonly checksum: string;
  /** Wall time: the total, and each phase. */
  readonly seconds: { readonly total: number } & Readonly<Record<string, number>>;
  /** The most memory that the process has held. */
  readonly peakMiB: number;
  /** The files written beside result.json. */
  readonly files: readonly string[];
  readonly config: ResolvedConfig;
  readonly versions: { readonly patchfem: string; readonly node: string };
  readonly machine: {
    readonly platform: string;
    readonly processor: string;
    readonly cores: number;
    readonly memoryMiB: number;
  };
}

export interface TimeSummary {
  /** The config's `time.end`, unless the run failed. */
  readonly reached: number;
  readonly steps: number;
  /** The steps that failed or were too long, and were taken again. */
  readonly repeatedSteps: number;
  readonly shortestStep: number;
  readonly longestStep: number;
  /** The time of the checkpoint that the run went on from. Absent if it started from the beginning. */
  readonly resumedAt?: number;
  /** For each quantity of history.csv, over all steps. */
  readonly extremes: Readonly<Record<string, ExtremesInTime>>;
}

export interface ExtremesInTime {
  readonly min: number;
  readonly minAt: number;
  readonly max: number;
  readonly maxAt: number;
}

export interface Adaptation {
  readonly stoppedBy: "tolerance" | "maxUnknowns" | "maxSteps" | "memory" | "rounding" | "failure";
  /** One for each mesh, from the config's on. */
  readonly steps: readonly AdaptiveStep[];
}

export interface AdaptiveStep extends Pick<Result, "errors" | "iterations"> {
  /** Of the adapted mesh, before `mesh.refine`. */
  readonly cells: number;
  readonly vertices: number;
  /** In degrees; in 3D, the dihedral angle. */
  readonly smallestAngle: number;
  readonly unknowns: number;
  /** Absent if the method failed. */
  readonly estimate?: number;
}

export interface Extremes {
  readonly min: number;
  readonly minAt: readonly number[];
  readonly max: number;
  readonly maxAt: readonly number[];
}

/** A point, and the value of each field there. */
export type Probe = { readonly at: readonly number[] } & Readonly<Record<string, number | readonly number[]>>;

/** The method ended without meeting its tolerance. `result` holds what it had reached. */
export class ConvergenceError extends SolveError {
  override readonly name: string = "ConvergenceError";

  constructor(readonly result: Result) {
    super(result.failure);
  }
}

let processor: string | undefined;

export function provenance(): Pick<Result, "versions" | "machine"> {
  processor ??= cpus()[0]?.model ?? "unknown";
  return {
    versions: { patchfem: packageVersion(), node: process.versions.node },
    machine: {
      platform: `${platform()}-${arch()}`,
      processor,
      cores: usableCores(),
      memoryMiB: Math.round(usableMemory() / 2 ** 20),
    },
  };
}
