import { pointInCell } from "../mesh/curves.js";
import { bareMesh, type Mesh } from "../mesh/mesh.js";
import { cornersOf, entityCount, entityOf, facetMask, fullMask } from "../mesh/topology.js";
import { range, remember, toSharedInt32 } from "../support/arrays.js";
import { alone } from "../support/loops.js";
import type { Embedding } from "./foreign-fields.js";
import { macroElement, scalarSpec } from "./macro-element.js";
import type { RefinedElement } from "./refined-element.js";
import { numberingOf, unknownsOfCell } from "./space.js";

/** A conforming mesh of the whole domain that is fine in some cells of its parent, and coarse elsewhere. */
export interface CompositeMesh extends Embedding {
  readonly mesh: Mesh;
  /** Per parent cell, its first child. The children of a refined cell are its lattice's cells, in order. */
  readonly firstChild: Int32Array;
  /** The parent's side that each side lies on, or −1. */
  readonly parentSide: Int32Array;
  /** The parent's entity inside which each entity lies. */
  readonly parentEntity: Int32Array;
}

/** A vertex as one parent cell sees it. Every cell that has the vertex gives it the same key. */
interface Corner {
  readonly key: number;
  readonly barycentric: readonly number[];
}

/** The lattice's simplices that fill one entity of the coarse cell, as lists of nodes. */
function latticeSimplices({ cellNodes, masks, lattice }: RefinedElement, mask: number): number[][] {
  const corners = lattice.dimension + 1;
  const found = new Map<string, number[]>();
  for (let at = 0; at < cellNodes.length; at += corners) {
    const nodes = [...cellNodes.subarray(at, at + corners)].filter((node) => (masks[node] & ~mask) === 0);
    if (nodes.length === cornersOf(mask).length) found.set(nodes.toSorted((a, b) => a - b).join(), nodes);
  }
  return [...found.values()];
}

/**
 * A function that cuts a parent cell into simplices. An entity of a refined cell takes its lattice. One that only
 * has such an edge is joined from its centre to the pieces of its own boundary. Neighbours therefore agree.
 */
function cellCutter(parent: Mesh, refinedCells: Int32Array, refine: number): (cell: number) => Corner[][] {
  const { dimension, topology } = parent;
  const corners = dimension + 1;
  const masks = range(fullMask(dimension)).map((k) => k + 1);
  const isRefined = new Uint8Array(entityCount(topology));
  for (const cell of refinedCells) for (const mask of masks) isRefined[entityOf(topology, cell, mask)] = 1;
  const macro = macroElement(scalarSpec({ dimension, refine }, "vertex", "P1"));
  const { refined } = macro.components[0];
  const numbering = numberingOf(topology.entityStart, macro.spec);
  const fineVertices = new Int32Array(macro.size);
  const simplicesOfMask = new Map<number, number[][]>();

  const centreOf = (cell: number, mask: number): Corner => {
    const count = cornersOf(mask).length;
    const entity = entityOf(topology, cell, mask);
    // The fine mesh numbers the parent's vertices as the parent does.
    return { key: count === 1 ? entity : -entity, barycentric: range(corners).map((k) => ((mask >> k) & 1) / count) };
  };
  const cut = (cell: number, mask: number): Corner[][] => {
    const hasRefinedEdge = masks.some(
      (edge) => (edge & ~mask) === 0 && cornersOf(edge).length === 2 && isRefined[entityOf(topology, cell, edge)],
    );
    if (!hasRefinedEdge) return [cornersOf(mask).map((corner) => centreOf(cell, 1 << corner))];
    if (!isRefined[entityOf(topology, cell, mask)]) {
      const boundary = cornersOf(mask).flatMap((corner) => cut(cell, mask & ~(1 << corner)));
      return boundary.map((piece) => [...piece, centreOf(cell, mask)]);
    }
    unknownsOfCell(topology, macro, numbering, cell, fineVertices, 0);
    return remember(simplicesOfMask, mask, () => latticeSimplices(refined, mask)).map((nodes) =>
      nodes.map((node) => ({
        key: fineVertices[node],
        barycentric: [...refined.barycentric.subarray(node * corners, (node + 1) * corners)],
      })),
    );
  };
  return (cell) => cut(cell, fullMask(dimension));
}

/** The mesh with the given cells refined by `refine`, and one layer of cells cut to fit. */
export function compositeMesh(parent: Mesh, refinedCells: Int32Array, refine: number): CompositeMesh {
  const { dimension, topology } = parent;
  const corners = dimension + 1;
  const cut = cellCutter(parent, refinedCells, refine);
  const firstChild = new Int32Array(topology.cellCount);
  const vertexOfKey = new Map<number, number>();
  const [coordinates, cells, parentCell, places]: number[][] = [[], [], [], []];
  for (let cell = 0; cell < topology.cellCount; cell++) {
    firstChild[cell] = parentCell.length;
    for (const child of cut(cell)) {
      parentCell.push(cell);
      for (const { key, barycentric } of child) {
        const addVertex = (): number => coordinates.push(...pointInCell(parent, cell, barycentric)) / dimension - 1;
        cells.push(remember(vertexOfKey, key, addVertex));
        places.push(...barycentric);
      }
    }
  }

  const bare = alone(bareMesh(dimension, Float64Array.from(coordinates), toSharedInt32(cells)));
  const mesh = { ...bare, isAxisymmetric: parent.isAxisymmetric };
  const parentSide = new Int32Array(cells.length);
  const parentEntity = new Int32Array(entityCount(mesh.topology));
  const parentMask = new Int32Array(fullMask(dimension) + 1);
  parentCell.forEach((cell, child) => {
    for (let mask = 1; mask <= fullMask(dimension); mask++) {
      const at = (child * corners + cornersOf(mask)[0]) * corners;
      parentMask[mask] = parentMask[mask & (mask - 1)];
      for (let k = 0; k < corners; k++) if (places[at + k] > 0) parentMask[mask] |= 1 << k;
      parentEntity[entityOf(mesh.topology, child, mask)] = entityOf(topology, cell, parentMask[mask]);
    }
    for (let facet = 0; facet < corners; facet++) {
      const [missing] = cornersOf(fullMask(dimension) & ~parentMask[facetMask(dimension, facet)]);
      parentSide[child * corners + facet] = missing === undefined ? -1 : cell * corners + missing;
    }
  });
  return {
    mesh,
    firstChild,
    parentSide,
    parentEntity,
    parentId: parent.id,
    parentCell: Int32Array.from(parentCell),
    cornersInParent: Float64Array.from(places),
  };
}
