import { Matrix, solve } from "ml-matrix";
import type { ResolvedConfig } from "../../io/config/schema.js";
import type { Markup } from "../../io/report/markup.js";
import { provenance, type Result } from "../../io/result.js";
import {
  abscissaOf,
  type Convergence,
  type ConvergenceRow,
  formatSize,
  type Orders,
} from "../../io/studies/convergence.js";
import type { Executor } from "../../runtime/executor.js";
import { stepCount } from "../../solvers/time/pace.js";
import { InputError } from "../../support/errors.js";
import { illustrate } from "../illustrate.js";
import type { Observer } from "../observer.js";
import { meshOf } from "../setup.js";
import { type Solved, solveConfig } from "../solve.js";
import { distanceTo, type PlacedField, placedField } from "./distance.js";
import { type Level, type LevelOptions, levelsOf } from "./levels.js";

/** `tolerance: auto` leaves an algebraic error that would bend the observed orders. This residual does not. */
const TIGHT_TOLERANCE = 1e-10;

function forStudy(config: ResolvedConfig): ResolvedConfig {
  const { method, output } = config;
  const isLoose = "tolerance" in method && method.tolerance === "auto";
  return {
    ...config,
    method: isLoose ? { ...method, tolerance: TIGHT_TOLERANCE } : method,
    output: { ...output, errors: true },
  };
}

type ErrorRow = Pick<ConvergenceRow, "fineSize" | "step" | "errors" | "converged">;

/** The least-squares slopes of log error over log h or log Δt. Between two rows, these are the usual observed orders. */
function ordersOver(rows: readonly ErrorRow[], fields: readonly string[]): Orders {
  const { sizeOf } = abscissaOf(rows);
  const slope = (field: string, norm: "l2" | "h1"): number | undefined => {
    const points = rows.flatMap(({ errors, converged, ...sizes }) =>
      converged && errors && errors[field][norm] > 0 ? [[Math.log(sizeOf(sizes)), Math.log(errors[field][norm])]] : [],
    );
    if (points.length < 2) return undefined;
    return solve(new Matrix(points.map(([x]) => [x, 1])), Matrix.columnVector(points.map(([, y]) => y))).get(0, 0);
  };
  return Object.fromEntries(fields.map((field) => [field, { l2: slope(field, "l2"), h1: slope(field, "h1") }]));
}

function rowOf(
  level: Level,
  { unknowns, converged, failure, seconds }: Result,
  errors: Result["errors"],
): ConvergenceRow {
  return { ...level, unknowns: unknowns.fine, converged, failure, errors, seconds: seconds.total };
}

/** Solves a config on each level, and measures the errors against the exact solution or else against the finest level. */
export async function converge(
  given: ResolvedConfig,
  options: LevelOptions,
  executor: Executor,
  observer: Observer,
): Promise<{ convergence: Convergence; pictures?: Markup }> {
  const warnings = new Set<string>();
  const warn = (message: string): void => {
    if (!warnings.has(message)) observer.warn(message);
    warnings.add(message);
  };
  if (given.adapt)
    throw new InputError(
      "a convergence study refines uniformly. Leave this out, or see the report of patchfem solve",
      "adapt",
    );
  const config = forStudy(given);
  const reference = config.problem.exact ? "exact" : "finest";
  const { time } = config;
  if (options.step && !time) throw new InputError("--step needs a config with time: { end, step }");
  const step = time && options.step?.map((wanted) => time.end / stepCount({ ...time, step: wanted }));
  const levels = levelsOf(meshOf(config), config.mesh.refine, { ...options, step }, warn);
  const { symbol, sizeOf } = abscissaOf(levels);
  if (levels.length < 2) throw new InputError("a convergence study needs at least two levels, as in --refine 2,4,8");

  const solveLevel = (level: Level, index: number): Promise<Solved> => {
    const { cells, refine, step } = level;
    observer.progress(index, levels.length, `${symbol} = ${formatSize(sizeOf(level))}`);
    const evenly = time && step !== undefined && { time: { end: time.end, step, scheme: time.scheme } };
    return solveConfig(
      { ...config, mesh: { ...config.mesh, ...(cells && { cells }), refine }, ...evenly },
      { executor, reporter: { warn }, isPreliminary: index < levels.length - 1 },
    );
  };
  const coarser: { result: Result; solution?: PlacedField }[] = [];
  for (const [index, level] of levels.slice(0, -1).entries()) {
    const solved = await solveLevel(level, index);
    coarser.push({ result: solved.result, solution: reference === "finest" ? await placedField(solved) : undefined });
  }
  const finest = await solveLevel(levels[coarser.length], coarser.length);

  const rows: ConvergenceRow[] = [];
  for (const [index, { result, solution }] of [...coarser, { result: finest.result }].entries())
    rows.push(rowOf(levels[index], result, solution ? await distanceTo(finest, solution) : result.errors));
  const fields = Object.keys(rows[0].errors ?? {});
  const convergence: Convergence = {
    formatVersion: 1,
    reference,
    relation: options.relation,
    rows: rows.map((row, k) =>
      k > 0 && row.errors ? { ...row, orders: ordersOver([rows[k - 1], row], fields) } : row,
    ),
    fittedOrders: ordersOver(rows, fields),
    warnings: [...warnings],
    config,
    ...provenance(),
  };
  return { convergence, pictures: await illustrate(finest) };
}
