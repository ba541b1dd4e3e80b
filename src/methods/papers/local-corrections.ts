import type { Layout } from "../../domain/layout.js";
import type { Vector } from "../../domain/level.js";
import type { FineExtent } from "../../domain/overlap.js";
import { subdomainTask } from "../../domain/subdomain.js";
import { assembleFunctional, assembleVector } from "../../fem/assembly.js";
import type { Linearisation } from "../../fem/discretisation.js";
import type { Form, Functional } from "../../fem/form.js";
import { scalarSpec } from "../../fem/macro-element.js";
import { multiplyEntries } from "../../linalg/vector.js";
import type { LocalReport, LocalSetting } from "../../solvers/local-solver.js";
import { LocalSolver, stalledIn } from "../../solvers/local-solver.js";
import type { LocalOperator } from "../../solvers/operator.js";
import { localPart } from "../../solvers/operator.js";
import type { System } from "../../solvers/system.js";
import { indices } from "../../support/arrays.js";
import { activeCells } from "./fine-extent.js";

/** The name under which a form reads the subdomain's function of the partition of unity. */
export const UNITY_FIELD = "#unity";

/** Interpolation from another mesh shifts the mean of a pressure, which no local problem sees. */
export interface LostMeans {
  readonly components: readonly number[];
  /** The measure, and then the integral of what each component has lost. */
  readonly form: Functional;
}

interface CorrectionParameters extends LocalSetting {
  readonly operator: LocalOperator;
  /** The right side. */
  readonly defect: Form;
  /** Where the partition of unity enters: in the form `defect`, on the assembled residual, on the result, or nowhere. */
  readonly weighted: "test functions" | "residual" | "correction" | "nothing";
  /** If given, the correction makes up for them on its subdomain. */
  readonly lostMeans?: LostMeans;
  /** The disjoint blocks that the subdomains grew from, if they did. */
  readonly blocks?: { readonly blockOfCell: Int32Array; readonly extent?: FineExtent };
}

interface CorrectionReport extends LocalReport {
  /** If nothing is weighted: the correction on each cell of the subdomain's own block, one cell after the other. */
  readonly onBlock?: Float64Array;
}

/** The papers solve their local problems exactly. */
const REDUCTION = 1e-10;

/** A local correction as the papers define it. A weighted one is written to `correction`. */
export const correctionTask = subdomainTask(
  "correction",
  (subdomain, parameters: CorrectionParameters): CorrectionReport => {
    const { operator, defect, weighted, blocks, lostMeans } = parameters;
    const { spec } = operator;
    const active = blocks?.extent && activeCells(subdomain, spec, blocks.extent, blocks.blockOfCell);
    const inputs = subdomain.fields();
    if (weighted === "test functions") {
      const unity = scalarSpec(spec, UNITY_FIELD, "P1");
      inputs.push({ spec: unity, values: subdomain.weights(unity) });
    }
    const right = assembleVector(defect, { patch: subdomain, spec, inputs, active });
    if (weighted === "residual") multiplyEntries(right, subdomain.weights(spec));
    const local = new LocalSolver(subdomain, operator, parameters, active);
    const correction = local.solve(right, REDUCTION);
    if (lostMeans?.components.length) {
      const [measure, ...lost] = assembleFunctional(lostMeans.form, { patch: subdomain, spec, inputs, active });
      const { componentStart } = subdomain.space(spec);
      for (const [k, c] of lostMeans.components.entries())
        for (let at = componentStart[c]; at < componentStart[c + 1]; at++) correction[at] += lost[k] / measure;
    }
    if (weighted === "correction") multiplyEntries(correction, subdomain.weights(spec));
    if (weighted !== "nothing") {
      subdomain.write("correction", correction);
      return local.report;
    }
    const { macro, unknowns } = subdomain.space(spec);
    const own = indices(subdomain.cells.length).filter(
      (cell) => blocks?.blockOfCell[subdomain.cells[cell]] === subdomain.index,
    );
    const onBlock = new Float64Array(own.length * macro.size);
    for (let k = 0; k < onBlock.length; k++)
      onBlock[k] = correction[unknowns[own[Math.floor(k / macro.size)] * macro.size + (k % macro.size)]];
    return { ...local.report, onBlock };
  },
  { isSweep: true },
);

export interface CorrectionOptions
  extends Partial<Pick<CorrectionParameters, "defect" | "blocks" | "lostMeans" | "stalled" | "use">> {
  readonly linearisation: Linearisation;
  readonly weighted: CorrectionParameters["weighted"];
}

/** Solves for a correction of `u` on every subdomain. Weighted ones are added to `u`. */
export async function correctLocally(
  system: System,
  u: Vector,
  subdomains: Layout,
  { linearisation, defect = system.forms.defect, stalled = [], use = "once", ...rest }: CorrectionOptions,
): Promise<{ reports: CorrectionReport[]; stalled: number[] }> {
  const { level } = system;
  const parameters = { ...rest, operator: localPart(system.linearise(u, linearisation)), defect, stalled, use };
  const correction = rest.weighted === "nothing" ? undefined : level.vector();
  return level.team.phase("local", async () => {
    const exchange = { on: subdomains, fields: [u], sums: { correction }, isPinned: use !== "once" };
    const reports = await level.map(correctionTask, parameters, exchange);
    if (correction) await level.add(u, [1, correction]);
    correction?.clear();
    return { reports, stalled: stalledIn(reports, level.team) };
  });
}
