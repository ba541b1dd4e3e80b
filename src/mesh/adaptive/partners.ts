import { remember } from "../../support/arrays.js";
import { type Mesh, vertexOf } from "../mesh.js";
import type { Seam } from "../seams/glue.js";
import { entityOf, maskOfCorners, submasksOf } from "../topology.js";

/** A cell that has the translate of an entity, and the translate of each vertex. New vertices are added there. */
interface Partner {
  readonly cell: number;
  readonly images: Map<number, number>;
}

/** The translates of the entities on a mesh's periodic sides. */
export class Partners {
  private readonly byEntity = new Map<number, Partner[]>();

  constructor(
    private readonly mesh: Mesh,
    periodic: readonly (readonly Seam[])[],
  ) {
    for (const seams of periodic.flatMap((own) => [own, own.map(([from, to]): Seam => [to, from])])) {
      const images = new Map<number, number>();
      for (const [from, { cell, corners }] of seams) {
        for (const [k, corner] of from.corners.entries())
          images.set(vertexOf(mesh, from.cell, corner), vertexOf(mesh, cell, corners[k]));
        for (const mask of submasksOf(maskOfCorners(from.corners)))
          remember(this.byEntity, entityOf(mesh.topology, from.cell, mask), () => []).push({ cell, images });
      }
    }
  }

  of(cell: number, mask: number): readonly Partner[] | undefined {
    return this.byEntity.get(entityOf(this.mesh.topology, cell, mask));
  }
}
