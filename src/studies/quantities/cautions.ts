import { boundingBox } from "../../mesh/mesh.js";
import { formulaIntegrals, type Measured } from "./integrals.js";
import { spuriousFlowWarnings } from "./spurious-flow.js";

/** Warns of what the equation knows to be suspect in a solution. */
export async function raiseCautions(measured: Measured): Promise<void> {
  const { system, field } = measured;
  const { problem } = system;
  const {
    mesh,
    team: { reporter },
  } = system.level;
  const width = Math.min(...boundingBox(mesh.coordinates, mesh.dimension).map(([low, high]) => high - low));
  for (const warning of await spuriousFlowWarnings(measured, width)) reporter.warn(warning);
  for (const { means, warning } of problem.equation.cautions ?? []) {
    const formulas = formulaIntegrals(problem, [1, ...means], "problem");
    const [measure, ...integrals] = await system.integrate(formulas, field);
    const message = warning(
      integrals.map((integral) => integral / measure),
      width,
    );
    if (message) reporter.warn(message);
  }
}
