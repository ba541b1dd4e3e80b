import { InputError } from "../../support/errors.js";

/** Solids come first, since a file may list their faces too. */
const SHAPES = ["hexahedron", "prism", "pyramid", "polyhedral", "quadrilateral", "third- or higher-order"] as const;

/** An element that is no simplex of order 1 or 2. */
export type OtherShape = (typeof SHAPES)[number];

/** A format's codes for each of them. */
export type ShapeCodes = Readonly<Partial<Record<OtherShape, readonly number[]>>>;

export function shapeWithCode(codes: ShapeCodes, code: number): OtherShape | undefined {
  return SHAPES.find((shape) => codes[shape]?.includes(code));
}

export function unsupportedShape(shape: OtherShape): InputError {
  return new InputError(
    `the mesh has ${shape} elements, and only triangles and tetrahedra of order 1 or 2 are supported. ` +
      "Mesh again with those; in Gmsh, without Recombine and with -order 1 or 2",
  );
}

/** Call it once the whole file is read, so that the error names the cells and not their faces. */
export function refuseOtherShapes(found: ReadonlySet<OtherShape>): void {
  for (const shape of SHAPES) if (found.has(shape)) throw unsupportedShape(shape);
}
