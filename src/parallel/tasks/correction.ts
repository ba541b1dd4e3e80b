import { assembleVector } from "../../fem/assembly.js";
import type { Form } from "../../fem/form.js";
import { scalarSpec } from "../../fem/macro-element.js";
import { multiplyEntries } from "../../linalg/vector.js";
import { indices } from "../../support/arrays.js";
import type { FineExtent } from "../overlap.js";
import { subdomainTask } from "../subdomain.js";
import { activeCells } from "./fine-extent.js";
import { LocalProblem, type LocalSetting, type Operator } from "./local-problem.js";

/** The name under which a form reads the subdomain's function of the partition of unity. */
export const UNITY_FIELD = "#unity";

export interface CorrectionParameters extends LocalSetting {
  readonly operator: Operator;
  /** The right side, at the input `state`. */
  readonly defect: Form;
  /** Where the partition of unity enters: in the form `defect`, on the assembled residual, on the result, or nowhere. */
  readonly weighted: "test functions" | "residual" | "correction" | "nothing";
  /** The disjoint blocks that the subdomains grew from, if they did. */
  readonly blocks?: { readonly blockOfCell: Int32Array; readonly extent?: FineExtent };
}

export interface CorrectionReport {
  readonly stalled: boolean;
  /** If nothing is weighted: the correction on each cell of the subdomain's own block, one cell after the other. */
  readonly onBlock?: Float64Array;
}

/** The papers solve their local problems exactly. */
const REDUCTION = 1e-10;

/** A local correction as the papers define it. A weighted one is written to `correction`. */
export const correctionTask = subdomainTask(
  "correction",
  (subdomain, parameters: CorrectionParameters): CorrectionReport => {
    const { spec, operator, defect, weighted, blocks } = parameters;
    const active = blocks?.extent && activeCells(subdomain, spec, blocks.extent, blocks.blockOfCell);
    const inputs = subdomain.fields("state");
    if (weighted === "test functions") {
      const unity = scalarSpec(spec, UNITY_FIELD, "P1");
      inputs.push({ spec: unity, values: subdomain.weights(unity) });
    }
    const right = assembleVector(defect, { patch: subdomain, spec, inputs, active });
    if (weighted === "residual") multiplyEntries(right, subdomain.weights(spec));
    const local = new LocalProblem(subdomain, parameters, operator, active);
    const correction = local.solve(right, REDUCTION);
    if (weighted === "correction") multiplyEntries(correction, subdomain.weights(spec));
    if (weighted !== "nothing") {
      subdomain.write("correction", correction);
      return { stalled: local.stalled };
    }
    const { macro, unknowns } = subdomain.space(spec);
    const own = indices(subdomain.cells.length).filter(
      (cell) => blocks?.blockOfCell[subdomain.cells[cell]] === subdomain.index,
    );
    const onBlock = new Float64Array(own.length * macro.size);
    for (let k = 0; k < onBlock.length; k++)
      onBlock[k] = correction[unknowns[own[Math.floor(k / macro.size)] * macro.size + (k % macro.size)]];
    return { stalled: local.stalled, onBlock };
  },
);
