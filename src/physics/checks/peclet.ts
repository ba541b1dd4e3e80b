import { extendScope, readFormula } from "../../expression/formula.js";
import { CELL_SIZE, isZero } from "../../expression/scalar.js";
import { asScalar, scalar } from "../../expression/tensor.js";
import type { Transport } from "../equation.js";
import type { Problem } from "../problem.js";
import { dependsOnSolution } from "../state-dependence.js";
import { cellsByMaterial } from "./data.js";
import { PointProbe } from "./sampling.js";

/** Above one, the Galerkin solution oscillates at layers. The margin keeps rounding from deciding. */
const MAX_PECLET = 1 + 1e-9;

/** A warning if advection dominates. `nodesPerEdge` is the number of node spacings along a coarse edge. */
export function pecletWarning(
  problem: Problem,
  { peclet, remedy }: Transport,
  nodesPerEdge: number,
): string | undefined {
  let [largest, place] = [MAX_PECLET, ""];
  cellsByMaterial(problem).forEach((cells, material) => {
    const formula = asScalar(readFormula(peclet, extendScope(problem.scopeOf(material), { h: scalar(CELL_SIZE) })));
    if (isZero(formula) || dependsOnSolution([formula])) return;
    const probe = new PointProbe(problem.mesh, nodesPerEdge, [formula]);
    probe.sample(cells, false, (values) => {
      if (values[0] > largest) [largest, place] = [values[0], probe.place];
      return false;
    });
  });
  if (!place) return undefined;
  return (
    `Advection dominates: the cell Péclet number is ${Number(largest.toPrecision(3))} at ${place}, and above 1 the solution may oscillate. ` +
    `${remedy}, or raise mesh.refine.`
  );
}
