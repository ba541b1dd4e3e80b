import { type FineExtent, isInside, type Ranges } from "../../domain/overlap.js";
import type { Subdomain } from "../../domain/subdomain.js";
import { type SpaceSpec, scalarSpec } from "../../fem/macro-element.js";
import { originOf, placeLattice } from "../../mesh/placement.js";

function cellsInBox(subdomain: Subdomain, spec: SpaceSpec, box: Ranges): Uint8Array {
  const { dimension } = spec;
  const { lattice } = subdomain.space(spec).macro;
  const active = new Uint8Array(subdomain.cells.length * lattice.cellCount);
  const [origin, centroid, offsets] = [dimension, dimension, lattice.pointCount * dimension].map(
    (length) => new Float64Array(length),
  );
  for (let cell = 0; cell < subdomain.cells.length; cell++) {
    originOf(subdomain.mesh, subdomain.cells[cell], origin);
    placeLattice(subdomain.mesh, subdomain.cells[cell], lattice, offsets);
    for (let fine = 0; fine < lattice.cellCount; fine++) {
      lattice.centroidOf(fine, origin, offsets, centroid);
      active[cell * lattice.cellCount + fine] = Number(isInside(centroid, 0, box));
    }
  }
  return active;
}

function cellsNearBlock(subdomain: Subdomain, spec: SpaceSpec, blockOfCell: Int32Array, layers: number): Uint8Array {
  const { macro, unknowns, size } = subdomain.space(scalarSpec(spec, "vertex", "P1"));
  const { cellCount } = macro.lattice;
  const active = new Uint8Array(subdomain.cells.length * cellCount).map((_, k) =>
    Number(blockOfCell[subdomain.cells[Math.floor(k / cellCount)]] === subdomain.index),
  );
  const vertexAt = (k: number, corner: number): number =>
    unknowns[Math.floor(k / cellCount) * macro.size + macro.cellUnknowns[(k % cellCount) * macro.localSize + corner]];
  const reached = new Uint8Array(size);
  for (let layer = 0; layer < layers; layer++) {
    for (let k = 0; k < active.length; k++)
      for (let corner = 0; corner < macro.localSize; corner++) reached[vertexAt(k, corner)] |= active[k];
    for (let k = 0; k < active.length; k++)
      for (let corner = 0; corner < macro.localSize; corner++) active[k] |= reached[vertexAt(k, corner)];
  }
  return active;
}

/** Marks the fine cells that belong to a subdomain whose overlap ends inside its coarse cells. */
export function activeCells(
  subdomain: Subdomain,
  spec: SpaceSpec,
  extent: FineExtent,
  blockOfCell: Int32Array,
): Uint8Array {
  return "boxes" in extent
    ? cellsInBox(subdomain, spec, extent.boxes[subdomain.index])
    : cellsNearBlock(subdomain, spec, blockOfCell, extent.layers);
}
