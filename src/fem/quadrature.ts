import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { range, remember } from "../support/arrays.js";

/** Points of a simplex, with positive weights that sum to one. */
export type Rule = readonly { readonly barycentric: readonly number[]; readonly weight: number }[];

/** The distinct permutations of a point, all with one weight. */
function orbit(weight: number, ...point: number[]): Rule {
  if (point.length === 0) return [{ barycentric: [], weight }];
  return [...new Set(point)].flatMap((first) =>
    orbit(weight, ...point.toSpliced(point.indexOf(first), 1)).map(({ barycentric }) => ({
      barycentric: [first, ...barycentric],
      weight,
    })),
  );
}

const nearTriangleCorners = (weight: number, a: number): Rule => orbit(weight, 1 - 2 * a, a, a);
const nearTetrahedronCorners = (weight: number, a: number): Rule => orbit(weight, 1 - 3 * a, a, a, a);
const ROOT_15 = Math.sqrt(15);

/** Symmetric rules by dimension, each with the degree that it integrates exactly. */
const SYMMETRIC: Readonly<Record<number, readonly [number, Rule][]>> = {
  1: [],
  2: [
    [1, orbit(1, 1 / 3, 1 / 3, 1 / 3)],
    [2, nearTriangleCorners(1 / 3, 1 / 6)],
    [
      4,
      [
        ...nearTriangleCorners(0.22338158967801147, 0.4459484909159649),
        ...nearTriangleCorners(0.10995174365532187, 0.09157621350977074),
      ],
    ],
    [
      5,
      [
        ...orbit(9 / 40, 1 / 3, 1 / 3, 1 / 3),
        ...[-ROOT_15, ROOT_15].flatMap((root) => nearTriangleCorners((155 + root) / 1200, (6 + root) / 21)),
      ],
    ],
    [
      6,
      [
        ...nearTriangleCorners(0.11678627572637937, 0.24928674517091043),
        ...nearTriangleCorners(0.05084490637020682, 0.06308901449150223),
        ...orbit(0.08285107561837357, 0.053145049844816945, 0.3103524510337844, 0.6365024991213987),
      ],
    ],
  ],
  3: [
    [1, orbit(1, 0.25, 0.25, 0.25, 0.25)],
    [2, nearTetrahedronCorners(0.25, (5 - Math.sqrt(5)) / 20)],
    [
      5,
      [
        ...nearTetrahedronCorners(0.07349304311636196, 0.09273525031089122),
        ...nearTetrahedronCorners(0.11268792571801585, 0.3108859192633006),
        ...orbit(
          0.042546020777081466,
          0.04550370412564965,
          0.04550370412564965,
          0.45449629587435036,
          0.45449629587435036,
        ),
      ],
    ],
  ],
};

/** Gauss points on (0, 1) for the weight (1 − t)^power, from the Jacobi matrix (Golub and Welsch). */
function gaussJacobi(count: number, power: number): { t: number; weight: number }[] {
  const jacobi = Matrix.zeros(count, count);
  for (let k = 0; k < count; k++) {
    const s = 2 * k + power;
    jacobi.set(k, k, power === 0 ? 0 : -(power ** 2) / (s * (s + 2)));
    if (k === 0) continue;
    const coupling = (2 * k * (k + power)) / (s * Math.sqrt(s * s - 1));
    jacobi.set(k, k - 1, coupling).set(k - 1, k, coupling);
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(jacobi, { assumeSymmetric: true });
  return range(count).map((k) => ({ t: (1 + realEigenvalues[k]) / 2, weight: eigenvectorMatrix.get(0, k) ** 2 }));
}

/** A product rule: the simplex as a cone over one of lower dimension. */
function conicalRule(dimension: number, count: number): Rule {
  if (dimension === 0) return [{ barycentric: [1], weight: 1 }];
  const base = conicalRule(dimension - 1, count);
  return gaussJacobi(count, dimension - 1).flatMap(({ t, weight }) =>
    base.map((point) => ({
      barycentric: [...point.barycentric.map((lambda) => lambda * (1 - t)), t],
      weight: weight * point.weight,
    })),
  );
}

const rules = new Map<string, Rule>();

/** The cheapest rule at hand that is exact for polynomials of the given degree. */
export function quadratureRule(dimension: number, degree: number): Rule {
  const symmetric = SYMMETRIC[dimension].find(([exactTo]) => exactTo >= degree);
  return symmetric?.[1] ?? remember(rules, `${dimension} ${degree}`, () => conicalRule(dimension, (degree >> 1) + 1));
}

/** The same among the rules that any renumbering of the corners leaves alone, or else the best of those. */
export function symmetricRule(dimension: number, degree: number): Rule {
  return quadratureRule(dimension, Math.min(degree, SYMMETRIC[dimension].at(-1)?.[0] ?? degree));
}

/** The Newton–Cotes rule on the nodes of P1 or P2 on an edge or a triangle: its weights are the integrals of their shapes. */
export function nodalRule(dimension: number, order: number): Rule {
  const zeros = new Array(dimension - 1).fill(0);
  if (order === 1) return orbit(1 / (dimension + 1), 1, 0, ...zeros);
  return dimension === 1 ? [...orbit(1 / 6, 1, 0), ...orbit(2 / 3, 0.5, 0.5)] : orbit(1 / 3, 0.5, 0.5, 0);
}
