import { totalmem } from "node:os";
import type { SpaceSpec } from "../fem/macro-element.js";
import { suitsMultigrid } from "../fem/patch-solver.js";
import type { ResolvedConfig } from "../io/config/schema.js";
import type { Mesh } from "../mesh/mesh.js";
import { coarseningGap, estimateUnknowns, outgrowsFactors, suitableCount } from "../methods/planning.js";
import type { Executor } from "../parallel/executor.js";
import { addressSpaceForData, cacheBudget, usableMemory } from "../parallel/resources.js";
import { elementChoice, fieldsOf } from "../physics/problem.js";
import { formatBytes } from "../support/bytes.js";
import { InputError } from "../support/errors.js";
import { type Footprint, footprintOf, PROCESS_BYTES, type Workload } from "./memory-model.js";
import { equationOf, mayChooseCoarseMesh, meshOf } from "./setup.js";

/** Unknowns are numbered with 32-bit integers. */
const MAX_UNKNOWNS = 1e9;

/** Caches get this share of what a budget leaves. The rest covers garbage, and the error of the estimate. */
const CACHE_SHARE = 0.6;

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

function outlineOf(config: ResolvedConfig): Mesh {
  return config.mesh.cells ? outlineOfBox(config.mesh.cells) : meshOf(config);
}

/** The sweeps whose directions are remembered at once, going by the usual rates of convergence. */
function expectedSweeps({ method }: ResolvedConfig, spec: SpaceSpec): number {
  if (!("tolerance" in method)) return 2;
  if (typeof method.tolerance !== "number") return suitsMultigrid(spec) ? 2 : 6;
  return Math.ceil(-1.2 * Math.log10(method.tolerance));
}

function subdomainCount({ method }: ResolvedConfig, spec: SpaceSpec, coarseCells: number, unknowns: number): number {
  if (method.name === "galerkin" || ("solver" in method && method.solver === "direct") || spec.refine === 1) return 0;
  const cubes = coarseCells / (spec.dimension === 2 ? 2 : 6);
  const { subdomains } = method;
  if (subdomains === "vertices") return Math.ceil(cubes);
  if (subdomains !== undefined) return [subdomains].flat().reduce((a, b) => a * b);
  return suitableCount(spec, coarseCells, unknowns);
}

function workloadOf(config: ResolvedConfig, mesh: Mesh): Workload {
  const { method } = config;
  const { dimension } = mesh;
  const equation = equationOf(config);
  const fields = fieldsOf(equation, elementChoice(equation, config.element), dimension);
  const whole: SpaceSpec = { dimension, refine: config.mesh.refine, fields };
  const coarseRefine = mayChooseCoarseMesh(config) ? coarseningGap(mesh, whole) : 1;
  const spec = { ...whole, refine: whole.refine / coarseRefine };
  const coarseCells = mesh.topology.cellCount * coarseRefine ** dimension;
  const fineUnknowns = estimateUnknowns(mesh, whole);
  const sweeps = expectedSweeps(config, spec);
  const coarseUnknowns = estimateUnknowns(mesh, { ...whole, refine: coarseRefine });
  return {
    spec,
    coarseCells,
    coarseUnknowns,
    isCoarseSwept:
      method.name === "schwarz" && config.problem.type === "elliptic" && outgrowsFactors(spec, coarseUnknowns),
    fineUnknowns,
    subdomains: subdomainCount(config, spec, coarseCells, fineUnknowns),
    layers: 0.5 + ("overlap" in method && typeof method.overlap === "number" ? method.overlap : 0),
    vectors: 3 + 2 * sweeps,
    reuses: suitsMultigrid(spec) ? sweeps > 4 : method.name !== "local-parallel",
    singlePrecision: "tolerance" in method,
    writesFields: config.output.fields,
    keepsIndicators:
      config.adapt !== undefined ||
      (config.output.fields && Boolean(config.estimate ?? (config.output.errors && !config.problem.exact))),
  };
}

/** The bytes that a solve is expected to hold at its peak if no budget bounds its caches. It builds no fine data. */
export function estimateMemory(config: ResolvedConfig, workers: number): number {
  const { essential, cacheable } = footprintOf(workloadOf(config, outlineOf(config)), workers);
  return Math.round(essential + Math.min(cacheable, cacheBudget().bytes));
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

/**
 * Refuses a config that cannot fit in `budget` bytes, or by default in the machine, before anything large is allocated.
 * Otherwise gives the workers' caches what is left, and returns the config's mesh, or `ready` if that takes its place.
 */
export function admit(config: ResolvedConfig, executor: Executor, budget?: number, ready?: Mesh): Mesh {
  // The threads of a queue are on other machines.
  const workers = executor.queue ? 1 : executor.workers;
  const outline = ready ?? outlineOf(config);
  const ceiling = lowestCeiling(budget, workers);
  const load = workloadOf(config, outline);
  const { essential }: Footprint = footprintOf(load, workers);
  const fits = (other: ResolvedConfig, threads: number): boolean => {
    const otherLoad = workloadOf(other, outline);
    return otherLoad.fineUnknowns <= MAX_UNKNOWNS && footprintOf(otherLoad, threads).essential <= ceiling.bytes;
  };
  if (!fits(config, workers)) {
    const changes = remedies(config, workers, fits);
    const size = `${load.fineUnknowns.toLocaleString("en", { maximumFractionDigits: 0 })} unknowns need about ${formatBytes(essential)}`;
    throw new InputError(
      load.fineUnknowns > MAX_UNKNOWNS
        ? `${size}, and the limit is ${MAX_UNKNOWNS.toLocaleString("en")} unknowns. To fit, ${changes.join(", or ")}`
        : `${size}, and ${ceiling.name} ${formatBytes(ceiling.bytes)}. To fit, ${[...changes, ceiling.remedy].join(", or ")}`,
      "mesh",
    );
  }
  const usual = cacheBudget();
  executor.resetCaches({ ...usual, bytes: Math.min(usual.bytes, CACHE_SHARE * (ceiling.bytes - essential)) });
  return config.mesh.cells && !ready ? meshOf(config) : outline;
}
