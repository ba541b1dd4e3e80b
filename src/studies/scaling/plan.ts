import { gridFor } from "../../domain/decompose.js";
import { sourceFromData, withValue } from "../../io/config/document.js";
import { resolveConfig } from "../../io/config/resolve.js";
import type { ResolvedConfig } from "../../io/config/schema.js";
import type { ScalingKind } from "../../io/studies/scaling.js";
import { InputError } from "../../support/errors.js";
import { meshOf } from "../setup.js";
import { Trial } from "./trial.js";

/** A row of the study, and the trial whose traces predict it. */
export interface PlannedRow {
  readonly trial: Trial;
  readonly basis: Trial;
}

/** The powers of two up to the cores, and the cores themselves. */
export function defaultWorkerCounts(cores: number): number[] {
  const counts: number[] = [];
  for (let count = 1; count < cores; count *= 2) counts.push(count);
  return [...counts, cores];
}

function changed(config: ResolvedConfig, key: string, value: unknown): ResolvedConfig {
  return resolveConfig(sourceFromData(withValue(config, key, value)));
}

/**
 * The problem about `growth` times as large, on the same domain and with cells of the same shape. A box gets more coarse
 * cells, which keeps H/h; a mesh from a file is refined further. Subdomains that the config counts grow in step.
 */
function grown(config: ResolvedConfig, dimension: number, growth: number): ResolvedConfig {
  const { mesh, method } = config;
  const alongAxis = (count: number): number => Math.round(count * growth ** (1 / dimension));
  const larger = mesh.cells
    ? changed(config, "mesh.cells", mesh.cells.map(alongAxis))
    : changed(config, "mesh.refine", alongAxis(mesh.refine));
  const subdomains = "subdomains" in method ? method.subdomains : undefined;
  if (subdomains === undefined || subdomains === "vertices") return larger;
  return changed(
    larger,
    "method.subdomains",
    typeof subdomains === "number" ? Math.round(subdomains * growth) : subdomains.map(alongAxis),
  );
}

function subdomainRows(config: ResolvedConfig, counts: readonly number[]): PlannedRow[] {
  const isOneLevel = config.mesh.refine === 1 && !("coarseMesh" in config.method);
  if (config.method.name === "galerkin" || isOneLevel)
    throw new InputError(
      "--grow-subdomains needs a two-grid method, and a mesh.refine above 1 or a method.coarseMesh",
      isOneLevel ? "mesh.refine" : "method.name",
    );
  // Refuses more subdomains than cells before the first run, and not after the last.
  gridFor(meshOf(config), Math.max(...counts));
  return counts.map((count) => {
    const basis = new Trial(changed(config, "method.subdomains", count), 1);
    return { trial: count === 1 ? basis : new Trial(basis.config, count), basis };
  });
}

/** `counts` ascend. */
export function planRows(config: ResolvedConfig, study: ScalingKind, counts: readonly number[]): PlannedRow[] {
  if (study === "subdomains") return subdomainRows(config, counts);
  const dimension = study === "weak" ? meshOf(config).dimension : undefined;
  const trials = counts.map(
    (count) => new Trial(dimension ? grown(config, dimension, count / counts[0]) : config, count),
  );
  return trials.map((trial) => ({ trial, basis: trials[0] }));
}

/** The other ways to solve the problem on one worker: the config as it stands, the default method, and one level. */
export function rivalsOf(config: ResolvedConfig, rows: readonly PlannedRow[]): Trial[] {
  const { method } = config;
  const byDefault = method.name === "schwarz" ? { tolerance: method.tolerance, maxSweeps: method.maxSweeps } : {};
  const known = new Set(rows.map(({ basis }) => JSON.stringify(basis.config.method)));
  return [method, byDefault, { name: "galerkin" }]
    .map((rival) => changed(config, "method", rival))
    .filter((rival) => known.size < known.add(JSON.stringify(rival.method)).size)
    .map((rival) => new Trial(rival, 1));
}
