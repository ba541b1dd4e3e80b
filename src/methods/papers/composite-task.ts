import { subdomainTask } from "../../domain/subdomain.js";
import type { Scalar } from "../../expression/scalar.js";
import { assembleMatrix, assembleVector } from "../../fem/assembly.js";
import { type CompositeMesh, compositeMesh } from "../../fem/composite-mesh.js";
import { type Constraints, constraintsOf, imposeValues } from "../../fem/constraints.js";
import type { ModePlace } from "../../fem/floating-modes.js";
import type { Form, Terms } from "../../fem/form.js";
import { macroElement, type SpaceSpec } from "../../fem/macro-element.js";
import { Patch } from "../../fem/patch.js";
import { FactorisedSolver } from "../../fem/patch-solver.js";
import type { Space } from "../../fem/space.js";
import { scratch } from "../../linalg/scratch.js";
import { addScaled, total } from "../../linalg/vector.js";
import { wholeMesh } from "../../mesh/submesh.js";
import { Cache } from "../../support/cache.js";

/** A linear problem on the coarse mesh, whose forms read no field but the unknowns and foreign ones. */
interface CompositeParameters {
  readonly spec: SpaceSpec;
  readonly constraints: Constraints;
  readonly matrix: Form;
  readonly defect: Form;
  /** The disjoint blocks that the subdomains grew from. */
  readonly blockOfCell: Int32Array;
}

interface CompositeReport {
  /** The solution on each cell of the subdomain's own block, one cell after the other. */
  readonly onBlock: Float64Array;
  readonly modes: readonly ModePlace[];
  readonly isRegular: boolean;
}

function inherited(form: Form, composite: CompositeMesh): Form {
  const from = ({ integrands, choice }: Terms<Scalar>, parents: Int32Array): Terms<Scalar> => ({
    integrands,
    choice: choice && parents.map((parent) => (parent < 0 ? -1 : choice[parent])),
  });
  return {
    ...form,
    cell: from(form.cell, composite.parentCell),
    facet: from(form.facet, composite.parentSide),
    foreign: form.foreign && { ...form.foreign, embedding: composite },
  };
}

/** Turns a field of the composite mesh into the fine unknowns of some of its refined cells. */
function onRefinedCells(
  values: Float64Array,
  { macro: child, unknowns }: Space,
  firstChildren: Int32Array,
  spec: SpaceSpec,
): Float64Array {
  const { size, localSize, cellUnknowns } = macroElement(spec);
  const result = new Float64Array(firstChildren.length * size);
  for (let cell = 0; cell < firstChildren.length; cell++) {
    for (let k = 0; k < cellUnknowns.length; k++) {
      const first = (firstChildren[cell] + Math.floor(k / localSize)) * localSize;
      result[cell * size + cellUnknowns[k]] = values[unknowns[first + child.cellUnknowns[k % localSize]]];
    }
  }
  return result;
}

/** Solves on a mesh of the whole domain that is fine on the subdomain alone. It has no artificial boundary. */
export const compositeTask = subdomainTask("composite", (subdomain, given: CompositeParameters): CompositeReport => {
  const composite = compositeMesh(subdomain.mesh, subdomain.cells, given.spec.refine);
  const patch = new Patch(wholeMesh(composite.mesh), new Cache({ bytes: 0, cheapBytes: 0 }));
  const spec = { ...given.spec, refine: 1 };
  const constraints = constraintsOf(
    given.constraints.conditionOfEntity.map((of) => composite.parentEntity.map((parent) => of[parent])),
    given.constraints.conditions,
  );
  const space = patch.space(spec);
  const u = { spec, values: scratch(space.size) };
  imposeValues(patch, u, constraints);

  const integration = { patch, spec, inputs: [u] };
  const form = inherited(given.matrix, composite);
  const solver = new FactorisedSolver(assembleMatrix(form, integration), { patch, form, constraints });
  const correction = scratch(space.size);
  solver.solve(assembleVector(inherited(given.defect, composite), integration), correction);
  addScaled(u.values, 1, correction);

  const own = subdomain.cells.filter((cell) => given.blockOfCell[cell] === subdomain.index);
  const firstChildren = own.map((cell) => composite.firstChild[cell]);
  return {
    onBlock: onRefinedCells(u.values, space, firstChildren, given.spec),
    modes: solver.modes.map(({ component, cells }) => ({
      component,
      cells: composite.firstChild.map((child) => cells[child]),
    })),
    isRegular: solver.nullity === 0 && Number.isFinite(total(u.values)),
  };
});
