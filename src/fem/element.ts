import { compilePointFunction, type PointFunction } from "../expression/emit.js";
import { add, multiply, number, ONE, type Scalar, type Variable, variable } from "../expression/scalar.js";
import { cornersOf, facetMask, fullMask, masksOf } from "../mesh/topology.js";
import { range } from "../support/arrays.js";

export const BARYCENTRIC: readonly Variable[] = range(4).map((corner) => variable(`lambda${corner}`));

export type ElementName = "P0" | "P1" | "P2" | "P1b" | "P1nc";

/** A nodal element. Each node is the centre of an entity, given by its mask; each shape is one at its own node. */
export interface Element {
  /** The highest degree of a shape function. */
  readonly degree: number;
  /** The order of convergence in H¹. */
  readonly order: number;
  /** Set if its functions jump between cells. Derivatives are then taken cell by cell. */
  readonly jumps?: boolean;
  readonly nodes: readonly number[];
  readonly shapes: readonly Scalar[];
}

const productOver = (mask: number, factor: number): Scalar =>
  multiply(
    number(factor),
    cornersOf(mask)
      .map((corner): Scalar => BARYCENTRIC[corner])
      .reduce(multiply),
  );

const ELEMENTS: Record<ElementName, (dimension: number) => Element> = {
  P0: (dimension) => ({ degree: 0, order: 0, nodes: [fullMask(dimension)], shapes: [number(1)] }),
  P1: (dimension) => ({
    degree: 1,
    order: 1,
    nodes: masksOf(dimension, 0),
    shapes: BARYCENTRIC.slice(0, dimension + 1),
  }),
  P2: (dimension) => {
    const [vertices, edges] = [masksOf(dimension, 0), masksOf(dimension, 1)];
    const atVertex = (mask: number): Scalar => multiply(productOver(mask, 1), add(productOver(mask, 2), number(-1)));
    return {
      degree: 2,
      order: 2,
      nodes: [...vertices, ...edges],
      shapes: [...vertices.map(atVertex), ...edges.map((mask) => productOver(mask, 4))],
    };
  },
  P1b: (dimension) => {
    const corners = dimension + 1;
    const bubble = productOver(fullMask(dimension), corners ** corners);
    const atVertex = (lambda: Scalar): Scalar => add(lambda, multiply(number(-1 / corners), bubble));
    return {
      degree: corners,
      order: 1,
      nodes: [...masksOf(dimension, 0), fullMask(dimension)],
      shapes: [...BARYCENTRIC.slice(0, corners).map(atVertex), bubble],
    };
  },
  // Crouzeix and Raviart's: linear on each cell, and continuous at the centres of the facets.
  P1nc: (dimension) => ({
    degree: 1,
    order: 1,
    jumps: true,
    nodes: range(dimension + 1).map((facet) => facetMask(dimension, facet)),
    shapes: range(dimension + 1).map((facet) => add(ONE, multiply(number(-dimension), BARYCENTRIC[facet]))),
  }),
};

export function elementOf(name: ElementName, dimension: number): Element {
  return ELEMENTS[name](dimension);
}

/** Evaluates all shape functions at barycentric coordinates. */
export function shapeEvaluator({ shapes }: Element): PointFunction {
  return compilePointFunction(shapes, BARYCENTRIC);
}
