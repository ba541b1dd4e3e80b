import { assembleVector } from "../../fem/assembly.js";
import type { Form } from "../../fem/form.js";
import { scalarSpec } from "../../fem/macro-element.js";
import { multiplyEntries } from "../../linalg/vector.js";
import { subdomainTask } from "../subdomain.js";
import { LocalProblem, type LocalSetting, type Operator } from "./local-problem.js";

/** The name under which a form reads the subdomain's function of the partition of unity. */
export const UNITY_FIELD = "#unity";

export interface CorrectionParameters extends LocalSetting {
  readonly operator: Operator;
  /** The right side, at the input `state`. */
  readonly defect: Form;
  /** Where the partition of unity enters: in the form `defect`, or on the assembled residual. */
  readonly weighted: "test functions" | "residual";
}

/** The papers solve their local problems exactly. */
const REDUCTION = 1e-10;

/** A local correction as the papers define it, written to `correction`. Returns whether multigrid stalled. */
export const correctionTask = subdomainTask("correction", (subdomain, parameters: CorrectionParameters): boolean => {
  const { spec, operator, defect, weighted } = parameters;
  const inputs = [subdomain.read("state")];
  if (weighted === "test functions") {
    const unity = scalarSpec(spec, UNITY_FIELD, "P1");
    inputs.push({ spec: unity, values: subdomain.weights(unity) });
  }
  const right = assembleVector(defect, { patch: subdomain, spec, inputs });
  if (weighted === "residual") multiplyEntries(right, subdomain.weights(spec));
  const local = new LocalProblem(subdomain, parameters, operator);
  subdomain.write("correction", local.solve(right, REDUCTION));
  return local.stalled;
});
