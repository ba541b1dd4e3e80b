import { totalmem } from "node:os";
import type { ResolvedConfig } from "../io/config/schema.js";
import type { Mesh } from "../mesh/mesh.js";
import type { Plan } from "../methods/plan.js";
import { planOf } from "../methods/plan.js";
import { addressSpaceForData, cacheBudget, usableMemory } from "../runtime/resources.js";
import type { Team } from "../runtime/team.js";
import { formatBytes } from "../support/bytes.js";
import type { CacheBudget } from "../support/cache.js";
import { InputError } from "../support/errors.js";
import { alone, type Work } from "../support/loops.js";
import type { Outputs } from "./memory-model.js";
import { fittedTo, footprintOf, PROCESS_BYTES } from "./memory-model.js";
import { makeMesh, spaceOf } from "./setup.js";

/** Unknowns are numbered with 32-bit integers. */
const MAX_UNKNOWNS = 1e9;

/** Caches get this share of what a budget leaves. The rest covers what the allocator loses on them. */
const CACHE_SHARE = 0.7;

/** The counts of a box's entities, as a mesh that serves for counting only. A box may be too large to build. */
function outlineOfBox(cells: readonly number[]): Mesh {
  const dimension = cells.length;
  const vertices = cells.reduce((product, count) => product * (count + 1), 1);
  const cubes = cells.reduce((product, count) => product * count, 1);
  const cellCount = (dimension === 2 ? 2 : 6) * cubes;
  // A tetrahedron has four faces, shared but for two on each square of the walls. Euler's formula gives the edges.
  const faces = 2 * cellCount + cells.reduce((sum, count) => sum + (2 * cubes) / count, 0);
  const counts =
    dimension === 2
      ? [vertices, vertices + cellCount - 1, cellCount]
      : [vertices, vertices + faces - cellCount - 1, faces, cellCount];
  const entityStart = [0];
  for (const [k, count] of counts.entries()) entityStart.push(entityStart[k] + count);
  return { dimension, topology: { cellCount, entityStart } } as unknown as Mesh;
}

export function* outlineOf(config: ResolvedConfig): Work<Mesh> {
  return config.mesh.cells ? outlineOfBox(config.mesh.cells) : yield* makeMesh(config);
}

function planFor(config: ResolvedConfig, mesh: Mesh, isLinear: boolean, budget: number): Plan {
  const plan = planOf({ mesh, spec: spaceOf(config, mesh.dimension), method: config.method, isLinear });
  return fittedTo(budget, plan, outputsOf(config));
}

function outputsOf({ output, adapt, estimate, problem }: ResolvedConfig): Outputs {
  const isEstimated = adapt !== undefined || Boolean(estimate ?? (output.errors && !problem.exact));
  return {
    writesFields: output.fields,
    isEstimated,
    keepsIndicators: adapt !== undefined || (output.fields && isEstimated),
  };
}

/** The bytes that a solve is expected to hold at its peak if no budget bounds its caches. It builds no fine data. */
export function estimateMemory(config: ResolvedConfig, workers: number): number {
  const plan = planFor(config, alone(outlineOf(config)), true, usableMemory());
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
function remedies(
  config: ResolvedConfig,
  workers: number,
  fits: (config: ResolvedConfig, workers: number) => boolean,
): string[] {
  const refined = (refine: number): ResolvedConfig => ({ ...config, mesh: { ...config.mesh, refine } });
  // A power of two leaves the method free to choose its coarse mesh.
  let refine = 2 ** Math.ceil(Math.log2(config.mesh.refine) - 1);
  while (refine >= 1 && !fits(refined(refine), workers)) refine /= 2;
  const byDefault: ResolvedConfig = { ...config, method: { name: "schwarz", tolerance: "auto", maxSweeps: 1 } };
  return [
    refine >= 1 && `lower mesh.refine to ${refine}`,
    refine < 1 && "start from a coarser mesh and let mesh.refine make it fine",
    workers > 1 && fits(config, 1) && "use fewer workers",
    fits(byDefault, workers) && "use the default method",
  ].filter((remedy) => remedy !== false);
}

/** A plan that fits, and what it leaves for the workers' caches. */
export interface Admitted {
  readonly plan: Plan;
  readonly caches: CacheBudget;
}

/** Plans a solve, and refuses it if it cannot fit in `memory` bytes, or by default in the machine. Nothing large is allocated. */
export function admit(
  config: ResolvedConfig,
  outline: Mesh,
  isLinear: boolean,
  { team: { executor }, memory }: { readonly team: Pick<Team, "executor">; readonly memory?: number },
): Admitted {
  // The threads of a queue are on other machines.
  const workers = executor.queue ? 1 : executor.workers;
  const ceiling = lowestCeiling(memory, workers);
  const planned = (one: ResolvedConfig): Plan => planFor(one, outline, isLinear, memory ?? usableMemory());
  const plan = planned(config);
  const { most } = footprintOf(plan, outputsOf(config), workers);
  const fits = (other: ResolvedConfig, threads: number): boolean => {
    const otherPlan = other === config ? plan : planned(other);
    return (
      otherPlan.fineUnknowns <= MAX_UNKNOWNS && footprintOf(otherPlan, outputsOf(other), threads).most <= ceiling.bytes
    );
  };
  if (!fits(config, workers)) {
    const changes = remedies(config, workers, fits);
    const size = `${plan.fineUnknowns.toLocaleString("en", { maximumFractionDigits: 0 })} unknowns need about ${formatBytes(most)}`;
    throw new InputError(
      plan.fineUnknowns > MAX_UNKNOWNS
        ? `${size}, and the limit is ${MAX_UNKNOWNS.toLocaleString("en")} unknowns. To fit, ${changes.join(", or ")}`
        : `${size}, and ${ceiling.name} ${formatBytes(ceiling.bytes)}. To fit, ${[...changes, ceiling.remedy].join(", or ")}`,
      "mesh",
    );
  }
  const usual = cacheBudget();
  return { plan, caches: { ...usual, bytes: Math.min(usual.bytes, CACHE_SHARE * (ceiling.bytes - most)) } };
}

export function peakBytes(): number {
  return 1024 * process.resourceUsage().maxRSS;
}

/** A warning if a solve has outgrown its budget after all. What the process held before it is the caller's. */
export function overrunOf(budget: number | undefined, peakBefore: number): string | undefined {
  const taken = peakBytes() - Math.max(0, peakBefore - PROCESS_BYTES);
  if (budget === undefined || taken <= budget) return undefined;
  return `The solve took ${formatBytes(taken)}, and the budget is ${formatBytes(budget)}. A solver that falls back to factors needs more than was planned.`;
}
