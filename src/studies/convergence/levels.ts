import { compilePointFunction } from "../../expression/emit.js";
import { baseScope, extendScope, readFormula } from "../../expression/formula.js";
import { variable } from "../../expression/scalar.js";
import { scalar } from "../../expression/tensor.js";
import { abscissaOf } from "../../io/studies/convergence.js";
import type { Mesh } from "../../mesh/mesh.js";
import { measureOf } from "../../mesh/simplex.js";
import { range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";

/** How the command names the meshes of a study. A list of one number holds for every level. */
export interface LevelOptions {
  readonly refine?: readonly number[];
  /** The coarse cells along the first axis of a box. */
  readonly cells?: readonly number[];
  /** An equation in H and h, which gives whichever of the two lists is absent. */
  readonly relation?: string;
  /** The lengths of the time steps. */
  readonly step?: readonly number[];
}

export interface Level {
  readonly cells?: number[];
  readonly refine: number;
  readonly coarseSize: number;
  readonly fineSize: number;
  readonly step?: number;
}

/** The most cells along an axis, and the largest refinement. */
export const MAX_COUNT = 4096;

/**
 * A level of a mesh; the other axes of a box follow the first in proportion. H is the side of the square or cube that the
 * mean cell is a half or a sixth of, which on a box of squares is their side.
 */
function levelMaker(mesh: Mesh): (refine: number, firstCells?: number) => Level {
  const { box, dimension, topology } = mesh;
  const volume = box ? box.ranges.reduce((product, [low, high]) => product * (high - low), 1) : measureOf(mesh);
  return (refine, firstCells) => {
    const cells = box?.cells.map((count) =>
      Math.max(1, Math.round((count * (firstCells ?? box.cells[0])) / box.cells[0])),
    );
    const cubes = cells?.reduce((a, b) => a * b) ?? topology.cellCount / (dimension === 2 ? 2 : 6);
    const coarseSize = (dimension === 2 ? Math.sqrt : Math.cbrt)(volume / cubes);
    return { cells, refine, coarseSize, fineSize: coarseSize / refine };
  };
}

/** How far a level is from meeting the relation: the logarithm of the left side over the right. */
function misfitOf(relation: string): (level: Level) => number {
  const refuse = (cause: string): InputError => new InputError(`--relation ${relation}: ${cause}`);
  const sides = relation.replaceAll("²", "^2").replaceAll("³", "^3").split("=");
  if (sides.length !== 2) throw refuse("expected an equation in H and h, such as h=H^2");
  const sizes = [variable("coarseSize"), variable("fineSize")];
  const scope = extendScope({ ...baseScope(2), names: new Map() }, { H: scalar(sizes[0]), h: scalar(sizes[1]) });
  const formulas = sides.flatMap((side) => {
    try {
      return readFormula(side, scope).entries;
    } catch (error) {
      throw error instanceof InputError ? refuse(error.message) : error;
    }
  });
  if (formulas.length !== 2) throw refuse("each side must be a scalar");
  const evaluate = compilePointFunction(formulas, sizes);
  const values = new Float64Array(2);
  return ({ coarseSize, fineSize }) => {
    evaluate(Float64Array.of(coarseSize, fineSize), 0, values);
    return Math.log(values[0] / values[1]);
  };
}

/** The level of a family that best meets the relation. */
function meeting(
  relation: string,
  family: (count: number) => Level,
  given: string,
  warn: (message: string) => void,
): Level {
  const misfit = misfitOf(relation);
  const misfits = range(MAX_COUNT).map((k) => misfit(family(k + 1)));
  const isMet = (k: number): boolean => Math.abs(misfits[k]) < 1e-9;
  if (misfits.every((_, k) => isMet(k)))
    throw new InputError(`--relation ${relation}: with ${given}, every mesh meets it`);
  const crossing = misfits.findIndex((value, k) => isMet(k) || value * misfits[k + 1] < 0);
  if (crossing < 0) throw new InputError(`--relation ${relation}: with ${given}, no mesh meets it`);
  const best = Math.abs(misfits[crossing + 1]) < Math.abs(misfits[crossing]) ? crossing + 1 : crossing;
  if (!isMet(best)) {
    const excess = (100 * Math.expm1(Math.abs(misfits[best]))).toPrecision(2);
    warn(`With ${given}, the nearest nested mesh misses ${relation} by ${excess} %.`);
  }
  return family(best + 1);
}

/** The levels from coarse to fine. `ownRefine` is the config's. */
export function levelsOf(
  mesh: Mesh,
  ownRefine: number,
  options: LevelOptions,
  warn: (message: string) => void,
): Level[] {
  const { refine, cells, relation, step } = options;
  if (!refine && !cells && (!step || relation !== undefined))
    throw new InputError("give the levels, as in --refine 2,4,8 or --cells 4,8,16");
  if (!mesh.box && (cells || relation !== undefined))
    throw new InputError("--cells and --relation change the coarse mesh, which needs a mesh.box; use --refine alone");
  if (refine && cells && relation !== undefined)
    throw new InputError("--relation gives --refine from --cells, or --cells from --refine; leave one out");
  const lists = Object.entries({ refine, cells, step }).flatMap(([flag, list]) =>
    list ? { flag, length: list.length } : [],
  );
  const count = Math.max(...lists.map(({ length }) => length));
  const [first, other] = lists.filter(
    ({ length }, k, all) => length > 1 && all.findIndex((one) => one.length === length) === k,
  );
  if (other)
    throw new InputError(
      `--${first.flag} has ${first.length} numbers and --${other.flag} has ${other.length}; give as many, or one`,
    );

  const levelAt = levelMaker(mesh);
  const meshes = range(count).map((k) => {
    const [factor = ownRefine, firstCells] = [refine, cells].map((list) => list?.[k % list.length]);
    if (relation === undefined) return levelAt(factor, firstCells);
    return cells
      ? meeting(relation, (sought) => levelAt(sought, firstCells), `--cells ${firstCells}`, warn)
      : meeting(relation, (sought) => levelAt(factor, sought), `--refine ${factor}`, warn);
  });
  const levels = meshes.map((level, k): Level => (step ? { ...level, step: step[k % step.length] } : level));
  const { symbol, sizeOf } = abscissaOf(levels);
  levels.sort((a, b) => sizeOf(b) - sizeOf(a));
  const twin = levels.find((level, k) => k > 0 && sizeOf(levels[k - 1]) / sizeOf(level) < 1 + 1e-9);
  if (twin)
    throw new InputError(`two levels have the same ${symbol}, ${sizeOf(twin)}, so there is no order between them`);
  return levels;
}
