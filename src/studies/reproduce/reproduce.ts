import { baseScope, readFormula } from "../../expression/formula.js";
import { asScalar } from "../../expression/tensor.js";
import { sourceFromData, withValue } from "../../io/config/document.js";
import { resolveConfig } from "../../io/config/resolve.js";
import type { Executor } from "../../runtime/executor.js";
import { SolveError } from "../../support/errors.js";
import { distanceTo, placedField } from "../convergence/distance.js";
import { type Solved, solveConfig } from "../solve.js";
import { type Figure, PAPER_FOLDER, type Paper } from "./paper-file.js";

/** One of our figures beside the paper's and an independent computation's. */
export interface Row {
  readonly paper: string;
  readonly case: string;
  readonly quantity: string;
  /** Null if the run failed. */
  readonly value: number | null;
  readonly published: number | null;
  readonly independent: number | null;
  readonly tolerance: number;
  readonly pass: boolean;
  /** Why the published figure is not met, or why the run failed. */
  readonly note?: string;
}

/** A figure that is known to be missed, or that is not run. Its note says why. */
export type UnmetRow = Omit<Row, "tolerance" | "pass">;

/** The value of a formula in which dotted paths name numbers of `data`. */
function measure(formula: string, data: object): number {
  const spelt = formula.replace(/[a-z]\w*(\.\w+)+/gi, (path) => {
    const found = path
      .split(".")
      .reduce((node: unknown, key) => (node as Record<string, unknown> | undefined)?.[key], data);
    if (typeof found !== "number") throw new Error(`The result has no number at ${path}.`);
    return `(${found})`;
  });
  return (asScalar(readFormula(spelt, baseScope(0))) as { value: number }).value;
}

/** Runs one case of a paper. Figures that share a run share its solve. */
export async function reproduceCase(
  name: string,
  paper: Paper,
  id: string,
  executor: Executor,
): Promise<(Row | UnmetRow)[]> {
  const { set, values, notRun } = paper.cases[id];
  const solves = new Map<string | undefined, Promise<Solved>>();
  const solved = (run: string | undefined): Promise<Solved> => {
    if (run !== undefined && !paper.runs[run]) throw new Error(`${name} has no run "${run}".`);
    const settings = [set, paper.runs[run ?? ""] ?? {}].flatMap((some) => Object.entries(some));
    const data = settings.reduce((config: unknown, [key, value]) => withValue(config, key, value), paper.base);
    if (!solves.has(run)) solves.set(run, solveConfig(resolveConfig(sourceFromData(data, PAPER_FOLDER)), { executor }));
    return solves.get(run) as Promise<Solved>;
  };
  const converged = async (run: string | undefined): Promise<Solved> => {
    const own = await solved(run);
    if (!own.result.converged) throw new SolveError(own.result.failure);
    return own;
  };
  const ourValue = async (figure: Figure, formula: string): Promise<number> => {
    const own = await converged(figure.run);
    const apart =
      figure.against === undefined
        ? {}
        : { distance: await distanceTo(await converged(figure.against), await placedField(own)) };
    return measure(paper.measures[formula] ?? formula, { ...own.result, ...apart });
  };

  const rows: (Row | UnmetRow)[] = [];
  for (const [quantity, figure] of Object.entries(values)) {
    const { published = null, independent = null, tolerance = 0, absolute = 0 } = figure;
    const reason = figure.notRun ?? notRun;
    let [value, failure]: [number | null, string | undefined] = [null, undefined];
    try {
      if (reason === undefined) value = await ourValue(figure, figure.measure ?? quantity);
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      failure = error.message;
    }
    const row = { paper: name, case: id, quantity, value, published, independent };
    const [reference, excuse] = [(independent ?? published) as number, reason ?? figure.missed];
    const pass = value !== null && Math.abs(value - reference) <= tolerance * Math.abs(reference) + absolute;
    if (excuse !== undefined) rows.push({ ...row, note: paper.notes[excuse] });
    else rows.push({ ...row, tolerance, pass, note: failure ?? paper.notes[figure.note ?? ""] });
  }
  return rows;
}
