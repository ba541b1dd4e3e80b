import { runInPlace } from "../linalg/run-kernel.js";
import { withWorkspace } from "../linalg/workspace.js";
import { latticeOf } from "../mesh/lattice.js";
import { bareMesh, type InheritedCurves, type Mesh } from "../mesh/mesh.js";
import { sharedFloat64, sharedInt32, toSharedInt32 } from "../support/arrays.js";
import { alone } from "../support/loops.js";
import { macroElement, scalarSpec } from "./macro-element.js";
import { Space } from "./space.js";

/** The sides of `refinedMesh(mesh, factor)` that make up the given sides of the mesh. */
export function refinedSides(dimension: number, factor: number, sides: Int32Array): Int32Array {
  const lattice = latticeOf(dimension, factor);
  const corners = dimension + 1;
  const children = [...sides].flatMap((side) =>
    Array.from(
      lattice.sidesOn(side % corners),
      (child) => Math.floor(side / corners) * lattice.cellCount * corners + child,
    ),
  );
  return toSharedInt32(children);
}

function childrenOf(cells: Int32Array, count: number): Int32Array {
  const children = sharedInt32(cells.length * count);
  for (let k = 0; k < children.length; k++) children[k] = cells[Math.floor(k / count)] * count + (k % count);
  return children;
}

function inheritedCurves(parent: Mesh, factor: number): InheritedCurves | undefined {
  const { curves, dimension } = parent;
  if (!curves) return undefined;
  const { cells, points, cellCount } = latticeOf(dimension, factor);
  const isCurved = sharedInt32(parent.topology.cellCount * cellCount);
  for (let cell = 0; cell < isCurved.length; cell++) isCurved[cell] = curves.isCurved[Math.floor(cell / cellCount)];
  const corners = dimension + 1;
  const childCorners = sharedFloat64(cells.length * corners);
  for (let k = 0; k < childCorners.length; k++)
    childCorners[k] = points[cells[Math.floor(k / corners)] * corners + (k % corners)] / factor;
  return { kind: "inherited", isCurved, parent, childCorners };
}

/** The refined mesh as a mesh of its own. Refining that by r gives the same cells as refining `mesh` by factor · r. */
export function refinedMesh(mesh: Mesh, factor: number): Mesh {
  if (factor === 1) return mesh;
  const { dimension, topology, box } = mesh;
  const { macro, unknowns, size } = new Space(
    topology,
    macroElement(scalarSpec({ dimension, refine: factor }, "vertex", "P1")),
  );
  const { refined } = macro.components[0];
  const coordinates = sharedFloat64(size * dimension);
  for (let cell = 0; cell < topology.cellCount; cell++) {
    for (let node = 0; node < macro.size; node++)
      refined.position(mesh, cell, node, coordinates, unknowns[cell * macro.size + node] * dimension);
  }
  const { cellNodes } = refined;
  const cells = sharedInt32(topology.cellCount * cellNodes.length);
  withWorkspace(cells.length, ({ input, output }) =>
    runInPlace(
      "placeChildren",
      output(cells),
      input(unknowns),
      macro.size,
      topology.cellCount,
      input(cellNodes),
      cellNodes.length,
    ),
  );
  return {
    ...alone(bareMesh(dimension, coordinates, cells)),
    groups: mesh.groups.map((group) => ({ ...group, members: refinedSides(dimension, factor, group.members) })),
    regions: mesh.regions.map((region) => ({
      ...region,
      members: childrenOf(region.members, macro.lattice.cellCount),
    })),
    box: box && { ranges: box.ranges, cells: box.cells.map((count) => count * factor) },
    curves: inheritedCurves(mesh, factor),
  };
}
