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
export async function reproduceCase(name: string, paper: Paper, id: string, executor: Executor): Promise<Row[]> {
  const { set, values } = paper.cases[id];
  const solves = new Map<string | undefined, Promise<Solved>>();
  const solved = (run: string | undefined): Promise<Solved> => {
    if (run !== undefined && !paper.runs[run]) throw new Error(`${name} has no run "${run}".`);
    const settings = [set, paper.runs[run ?? ""] ?? {}].flatMap((some) => Object.entries(some));
    const data = settings.reduce((config: unknown, [key, value]) => withValue(config, key, value), paper.base);
    if (!solves.has(run)) solves.set(run, solveConfig(resolveConfig(sourceFromData(data, PAPER_FOLDER)), { executor }));
    return solves.get(run) as Promise<Solved>;
  };
  const ourValue = async (figure: Figure): Promise<number> => {
    const own = await solved(figure.run);
    if (!own.result.converged) throw new SolveError(own.result.failure);
    const apart =
      figure.against === undefined
        ? {}
        : { distance: await distanceTo(await solved(figure.against), await placedField(own)) };
    return measure(paper.measures[figure.measure] ?? figure.measure, { ...own.result, ...apart });
  };

  const rows: Row[] = [];
  for (const [quantity, figure] of Object.entries(values)) {
    const { published = null, independent = null, tolerance } = figure;
    const row = { paper: name, case: id, quantity, value: null, published, independent, tolerance, pass: false };
    try {
      const value = await ourValue(figure);
      const reference = (independent ?? published) as number;
      rows.push({
        ...row,
        value,
        pass: Math.abs(value - reference) <= tolerance * Math.abs(reference),
        note: paper.notes[figure.note ?? ""],
      });
    } catch (error) {
      if (!(error instanceof SolveError)) throw error;
      rows.push({ ...row, note: error.message });
    }
  }
  return rows;
}
