import { boundingBox } from "../../mesh/mesh.js";
import { formulaIntegrals, type Measured } from "./integrals.js";

/** Warns of what the equation knows to be suspect in a solution. */
export async function raiseCautions({ run, field, blocks }: Measured): Promise<void> {
  const { problem, mesh, reporter } = run;
  for (const { means, warning } of problem.equation.cautions ?? []) {
    const width = Math.min(...boundingBox(mesh.coordinates, mesh.dimension).map(([low, high]) => high - low));
    const formulas = formulaIntegrals(problem, [1, ...means], "problem");
    const [measure, ...integrals] = await run.integrate(formulas, field, { blocks });
    const message = warning(
      integrals.map((integral) => integral / measure),
      width,
    );
    if (message) reporter.warn(message);
  }
}
