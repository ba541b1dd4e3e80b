import { totalmem } from "node:os";
import { isRelaxable } from "../fem/patch-solver.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import { total } from "../linalg/vector.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Plan } from "../methods/plan.js";
import { isSpread, planOf } from "../methods/plan.js";
import { type Demand, divide, type WorkerSize } from "../runtime/cluster.js";
import { addressSpaceForData, cacheBudget, usableMemory } from "../runtime/resources.js";
import type { Team } from "../runtime/team.js";
import { stepCount } from "../solvers/time/pace.js";
import { formatBytes } from "../support/bytes.js";
import type { CacheBudget } from "../support/cache.js";
import { InputError } from "../support/errors.js";
import type { Outputs } from "./memory-model.js";
import { fittedTo, footprintOf, PROCESS_BYTES, spreadFootprintOf } from "./memory-model.js";
import { countsOf } from "./outline.js";
import { spaceOf } from "./setup.js";

/** A process numbers the unknowns that it holds with 32-bit integers. */
const MAX_UNKNOWNS = 2 ** 31 - 1;

/** Caches get this share of what a budget leaves. The rest covers what the allocator loses on them. */
const CACHE_SHARE = 0.7;

function outputsOf({ output, adapt, estimate, problem, time }: ResolvedConfig): Outputs {
  const isEstimated = adapt !== undefined || Boolean(estimate ?? (output.errors && !problem.exact && !time));
  return {
    writesFields: output.fields,
    isEstimated,
    keepsIndicators: adapt !== undefined || (output.fields && isEstimated),
  };
}

function planFor(config: ResolvedConfig, mesh: Mesh, isLinear: boolean): Plan {
  const { method, time } = config;
  return planOf({ mesh, spec: spaceOf(config, mesh.dimension), method, isLinear, steps: time && stepCount(time) });
}

/** The bytes that a solve is expected to hold at its peak if no budget bounds its caches. It builds no fine data. */
export function estimateMemory(config: ResolvedConfig, workers: number, mesh = countsOf(config)): number {
  const whole = planFor(config, mesh, true);
  const plan = fittedTo(usableMemory(), whole, outputsOf(config));
  const { usual, cacheable } = footprintOf(plan, outputsOf(config), workers);
  return Math.round(usual + Math.min(cacheable, cacheBudget().bytes));
}

interface Ceiling {
  readonly bytes: number;
  readonly name: string;
  readonly remedy: string;
}

const OF_MACHINE = { name: "this machine has", remedy: "use a machine with more memory" };
const OF_JOB = { name: "the job or the container may use", remedy: "give it more memory, as with sbatch --mem" };

function lowestCeiling(budget: number | undefined, workers: number): Ceiling {
  const chosen: Ceiling =
    budget === undefined
      ? { bytes: usableMemory(), ...(usableMemory() < totalmem() ? OF_JOB : OF_MACHINE) }
      : { bytes: budget, name: "the budget is", remedy: "raise --memory" };
  const bytes = PROCESS_BYTES + addressSpaceForData(workers);
  return bytes < chosen.bytes ? { bytes, name: "`ulimit -v` leaves", remedy: "raise `ulimit -v`" } : chosen;
}

/** The changes to a config that would each make it fit. */
function remedies(config: ResolvedConfig, fits: (config: ResolvedConfig) => boolean): string[] {
  const refined = (refine: number): ResolvedConfig => ({ ...config, mesh: { ...config.mesh, refine } });
  // A power of two leaves the method free to choose its coarse mesh.
  let refine = 2 ** Math.ceil(Math.log2(config.mesh.refine) - 1);
  while (refine >= 1 && !fits(refined(refine))) refine /= 2;
  const byDefault: ResolvedConfig = { ...config, method: { name: "schwarz", tolerance: "auto", maxSweeps: 1 } };
  return [
    refine >= 1 ? `lower mesh.refine to ${refine}` : "start from a coarser mesh and let mesh.refine make it fine",
    ...(fits(byDefault) ? ["use the default method"] : []),
  ];
}

/** A plan that fits, and what it leaves for the caches. */
export interface Admitted {
  readonly plan: Plan;
  readonly caches: CacheBudget;
  /** What it takes on the workers of a cluster. */
  readonly demand?: Demand;
}

/** Why a plan does not fit, and what would help besides a smaller problem. */
interface Refusal {
  readonly cause: string;
  readonly remedy: readonly string[];
}

function cachesIn(bytesLeft: number): CacheBudget {
  return { ...cacheBudget(), bytes: CACHE_SHARE * bytesLeft };
}

const sizeOf = ({ fineUnknowns }: Plan): string =>
  `${fineUnknowns.toLocaleString("en", { maximumFractionDigits: 0 })} unknowns`;

/** The verdict on a plan that takes so many bytes of this machine. */
function onThisMachine(plan: Plan, bytes: number, ceiling: Ceiling): Admitted | Refusal {
  if (bytes > ceiling.bytes) {
    const cause = `${sizeOf(plan)} need about ${formatBytes(bytes)}, and ${ceiling.name} ${formatBytes(ceiling.bytes)}`;
    return { cause, remedy: [ceiling.remedy] };
  }
  const caches = cachesIn(ceiling.bytes - bytes);
  return { plan, caches: { ...caches, bytes: Math.min(caches.bytes, cacheBudget().bytes) } };
}

function onThreads(plan: Plan, outputs: Outputs, workers: number, budget: number | undefined): Admitted | Refusal {
  const { most } = footprintOf(plan, outputs, workers);
  if (plan.fineUnknowns > MAX_UNKNOWNS) {
    const limit = `the limit of one process is ${MAX_UNKNOWNS.toLocaleString("en")} unknowns`;
    return { cause: `${sizeOf(plan)} need about ${formatBytes(most)}, and ${limit}`, remedy: [] };
  }
  const verdict = onThisMachine(plan, most, lowestCeiling(budget, workers));
  if ("plan" in verdict || workers === 1 || "cause" in onThreads(plan, outputs, 1, budget)) return verdict;
  return { ...verdict, remedy: ["use fewer workers", ...verdict.remedy] };
}

/** Whether no step of a solve needs a whole fine vector on the coordinator, unless a stronger solver takes over. */
function staysSpread({ method, problem, output, adapt }: ResolvedConfig, plan: Plan): boolean {
  const hasFriction = "boundary" in problem && problem.boundary?.some((entry) => "friction" in entry);
  const isWhole = "glue" in method && (method.glue === "piecewise" || method.region !== undefined);
  const gathers = hasFriction || isWhole || output.streamFunction || adapt !== undefined;
  return isSpread(plan) && !gathers && ["schwarz", "expandable", "local-parallel"].includes(method.name);
}

/** The directions that a Krylov method remembers lie with the workers. Stronger solvers run on the coordinator. */
function fittedToWorkers(workers: readonly WorkerSize[], home: Plan, whole: Plan, outputs: Outputs): Plan {
  const least = { ...whole, allowance: { ...whole.allowance, history: 0 } };
  const { fixed, divided } = spreadFootprintOf(least, outputs);
  const room = total(workers.map(({ threads, memory }) => Math.max(0, memory - fixed(threads)))) - divided;
  const { history } = fittedTo(room + footprintOf(least, outputs, 1).most, whole, outputs).allowance;
  const { allowance } = home;
  const mayComeHome = allowance.direct || (allowance.algebraic && isRelaxable(home.spec));
  return {
    ...home,
    allowance: { ...allowance, history: Math.min(history, mayComeHome ? allowance.history : Infinity) },
  };
}

function onCluster(
  config: ResolvedConfig,
  whole: Plan,
  workers: readonly WorkerSize[],
  budget: number | undefined,
): Admitted | Refusal {
  const outputs = outputsOf(config);
  const home = fittedTo(budget ?? usableMemory(), whole, outputs);
  const plan = isSpread(home) ? fittedToWorkers(workers, home, whole, outputs) : home;
  const { coordinator, fixed, divided } = spreadFootprintOf(plan, outputs);
  const verdict = staysSpread(config, plan)
    ? onThisMachine(plan, coordinator, lowestCeiling(budget, 1))
    : onThreads(plan, outputs, 1, budget);
  if ("cause" in verdict || !isSpread(plan)) return verdict;
  const demand = { fixed, divided, largestShare: MAX_UNKNOWNS / plan.fineUnknowns, caches: cachesIn };
  if (divide(workers, demand)) return { ...verdict, demand };
  const memory = formatBytes(total(workers.map(({ memory }) => memory)));
  const have = workers.length === 1 ? "the one worker has" : `the ${workers.length} workers have`;
  const needed = formatBytes(divided + total(workers.map(({ threads }) => fixed(threads))));
  return workers.length * demand.largestShare < 1
    ? {
        cause: `${sizeOf(plan)} need more workers: each holds at most ${MAX_UNKNOWNS.toLocaleString("en")}`,
        remedy: ["start more"],
      }
    : {
        cause: `${sizeOf(plan)} need about ${needed}, and ${have} ${memory}`,
        remedy: ["start more workers", "raise their --memory"],
      };
}

/** Plans a solve, and refuses it if it cannot fit in `memory` bytes, or by default in the machine. Nothing large is allocated. */
export function admit(
  config: ResolvedConfig,
  outline: Mesh,
  isLinear: boolean,
  { team: { executor }, memory }: { readonly team: Pick<Team, "executor">; readonly memory?: number },
): Admitted {
  const verdictOn = (one: ResolvedConfig): Admitted | Refusal => {
    const whole = planFor(one, outline, isLinear);
    if (executor.cluster) return onCluster(one, whole, executor.cluster.workers, memory);
    return onThreads(
      fittedTo(memory ?? usableMemory(), whole, outputsOf(one)),
      outputsOf(one),
      executor.workers,
      memory,
    );
  };
  const verdict = verdictOn(config);
  if ("plan" in verdict) return verdict;
  const changes = [...remedies(config, (other) => "plan" in verdictOn(other)), ...verdict.remedy];
  throw new InputError(`${verdict.cause}. To fit, ${changes.join(", or ")}`, "mesh");
}
