import type { Norms } from "../../fem/norms.js";
import { latexSymbol } from "../latex.js";
import type { Result } from "../result.js";
import { type Column, fixed, scientific, significant, type Table } from "../table.js";

/** By field and norm. An order is absent where an error is zero. */
export type Orders = Readonly<Record<string, Partial<Norms>>>;

export interface ConvergenceRow {
  /** The level's `mesh.cells`, if the mesh is a box, and its `mesh.refine`. */
  readonly cells?: readonly number[];
  readonly refine: number;
  /** H and h. */
  readonly coarseSize: number;
  readonly fineSize: number;
  /** The length of the time steps, if the study sets it. */
  readonly step?: number;
  readonly unknowns: number;
  readonly converged: boolean;
  readonly failure?: string;
  /** Absolute. The run that serves as the reference has none. */
  readonly errors?: Result["errors"];
  /** From the row before: in h, or in the step if all rows have one mesh. */
  readonly orders?: Orders;
  readonly seconds: number;
}

/** The content of converge.json. Keys are only ever added; any other change raises `formatVersion`. */
export interface Convergence extends Pick<Result, "warnings" | "config" | "versions" | "machine"> {
  readonly formatVersion: 1;
  /** What the errors are measured against. */
  readonly reference: "exact" | "finest";
  readonly relation?: string;
  /** From coarse to fine. */
  readonly rows: readonly ConvergenceRow[];
  /** The least-squares slope of log error over log h. */
  readonly fittedOrders: Orders;
}

type Sizes = Pick<ConvergenceRow, "fineSize" | "step">;

/** What the orders of a study are in: h, unless only the time step changes. */
export function abscissaOf(rows: readonly Sizes[]): { symbol: string; sizeOf(row: Sizes): number } {
  return rows.every(({ fineSize, step }) => step !== undefined && fineSize === rows[0].fineSize)
    ? { symbol: "Δt", sizeOf: ({ step }) => step as number }
    : { symbol: "h", sizeOf: ({ fineSize }) => fineSize };
}

export const NORM_KEYS = ["l2", "h1"] as const;
export const NORM_NAMES: Readonly<Record<keyof Norms, string>> = { l2: "L²", h1: "H¹" };

/** Every pair of a field and a norm. */
export function measuresOf({ fittedOrders }: Convergence): { field: string; norm: keyof Norms }[] {
  return Object.keys(fittedOrders).flatMap((field) => NORM_KEYS.map((norm) => ({ field, norm })));
}

/** 1/64 rather than 0.01563. */
export function formatSize(size: number): string {
  const inverse = Math.round(1 / size);
  return inverse > 1 && Math.abs(inverse * size - 1) < 1e-9 ? `1/${inverse}` : significant(size);
}

function latexError(symbol: string, norm: keyof Norms): string {
  return norm === "l2" ? `$\\|${symbol} - ${symbol}_h\\|_0$` : `$|${symbol} - ${symbol}_h|_1$`;
}

const stepColumn: Column<ConvergenceRow> = {
  key: "step",
  title: "Δt",
  latex: "$\\Delta t$",
  value: (row) => row.step,
  format: significant,
};

export function convergenceTable(convergence: Convergence): Table<ConvergenceRow> {
  const errors = measuresOf(convergence).flatMap(({ field, norm }): Column<ConvergenceRow>[] => [
    {
      key: `errors.${field}.${norm}`,
      title: `${NORM_NAMES[norm]} error ${field}`,
      latex: latexError(latexSymbol(field), norm),
      value: (row) => row.errors?.[field][norm],
      format: scientific,
    },
    { key: `orders.${field}.${norm}`, title: "order", value: (row) => row.orders?.[field][norm], format: fixed(2) },
  ]);
  const { rows } = convergence;
  return {
    columns: [
      { key: "coarseSize", title: "H", latex: "$H$", value: (row) => row.coarseSize, format: formatSize },
      { key: "fineSize", title: "h", latex: "$h$", value: (row) => row.fineSize, format: formatSize },
      ...(rows.some(({ step }) => step) ? [stepColumn] : []),
      { key: "refine", value: (row) => row.refine },
      { key: "unknowns", value: (row) => row.unknowns },
      ...errors,
      { key: "seconds", value: (row) => row.seconds, format: fixed(2) },
      ...(rows.every((row) => row.converged)
        ? []
        : [{ key: "converged", value: (row: ConvergenceRow) => row.converged }]),
    ],
    rows,
  };
}

/** The sentences that go with the table. */
export function convergenceNotes(convergence: Convergence): string[] {
  const fitted = measuresOf(convergence).flatMap(({ field, norm }) => {
    const order = convergence.fittedOrders[field][norm];
    return order === undefined ? [] : `${NORM_NAMES[norm]} ${field} ${order.toFixed(2)}`;
  });
  const { reference, rows, config } = convergence;
  const against = reference === "exact" ? "the exact solution" : "the finest run, which makes the last order too high";
  const hasOneStep = config.time && rows.every(({ step }) => step === rows[0].step);
  return [
    `Errors are absolute, against ${against}. H¹ is the seminorm, and orders are in ${abscissaOf(rows).symbol}.`,
    ...(hasOneStep ? ["All levels have the same error in time; --step refines that too."] : []),
    ...(fitted.length > 0 ? [`Fitted orders: ${fitted.join(", ")}.`] : []),
  ];
}
