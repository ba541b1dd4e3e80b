import type { Level, Vector } from "../domain/level.js";
import { pointsAt, sampleAt } from "../domain/sampling.js";
import { elementOf } from "../fem/element.js";
import { macroElement } from "../fem/macro-element.js";
import type { Norms } from "../fem/norms.js";
import { total } from "../linalg/vector.js";
import { pointInCell } from "../mesh/curves.js";
import type { Location } from "../mesh/locate.js";
import type { Mesh } from "../mesh/mesh.js";
import { Simplex } from "../mesh/simplex.js";
import { entityOfSide, fullMask, sharedCornersOf, type Topology } from "../mesh/topology.js";
import { range, spreadOver } from "../support/arrays.js";
import { inStretches, loopOf, type Work } from "../support/loops.js";

/** So many facets give a quantile of the kinks within some tenths, at a cost that does not grow with the mesh. */
const SAMPLES = 256;
/** So large a share of the facets may lie on interfaces or at singularities, where a kink is no sign of the usual error. */
const DISREGARDED_SHARE = 0.25;
/** On a line, the squared error of the slope is a twelfth of the squared kink. On triangles and tetrahedra it is more. */
const ERROR_PER_KINK = 1 / 12;
/** A solution that is smooth almost everywhere still counts as having this relative error. */
const LEAST_ERROR = 1e-6;
/** Weights of a facet's corners for a point that is on none of its lines of symmetry. */
const OFF_CENTRE = { 2: [0.15, 0.85], 3: [0.15, 0.2, 0.65] };

/** A point on an interior facet, as each of its two cells sees it, with the measure and the least height of the first. */
interface Place {
  readonly banks: readonly Location[];
  readonly measure: number;
  readonly height: number;
}

export const findChosenSides = loopOf(
  "chosen sides",
  ({ topology, isChosen }: { topology: Topology; isChosen: Uint8Array }, { from, end }): number[] => {
    const { cellEntities, dimension } = topology;
    const [stride, sides] = [fullMask(dimension), [] as number[]];
    for (let cell = from; cell < end; cell++)
      for (let facet = 0; facet <= dimension; facet++)
        if (isChosen[cellEntities[(cell + 1) * stride - 1 - (1 << facet)]] === 1)
          sides.push(cell * (dimension + 1) + facet);
    return sides;
  },
);

/** Both sides of some interior facets, which are spread evenly over the cells. */
function* sampledSides({ topology, dimension, layers }: Mesh): Work<number[][]> {
  const { cellCount, valence, entityStart } = topology;
  const isChosen = new Uint8Array(new SharedArrayBuffer(entityStart[dimension]));
  const sidesOfFacet = new Map<number, number[]>();
  for (const side of spreadOver(cellCount * (dimension + 1), SAMPLES)) {
    const facet = entityOfSide(topology, side);
    if (valence[facet] !== 2) continue;
    isChosen[facet] = 1;
    sidesOfFacet.set(facet, []);
  }
  for (const side of (yield* inStretches(findChosenSides, { topology, isChosen }, cellCount)).flat())
    sidesOfFacet.get(entityOfSide(topology, side))?.push(side);
  return [...sidesOfFacet.values()].filter(([, later]) => !layers || later < layers.start * (dimension + 1));
}

function placeOn(mesh: Mesh, sides: readonly number[]): Place {
  const { dimension } = mesh;
  const banks = sides.map((side) => {
    const corners = sharedCornersOf(mesh.topology, side);
    const weightOf = (corner: number): number => OFF_CENTRE[dimension as 2 | 3][corners.indexOf(corner)] ?? 0;
    return { cell: Math.floor(side / (dimension + 1)), barycentric: range(dimension + 1).map(weightOf) };
  });
  const { data, measure } = new Simplex(dimension).setCell(mesh, banks[0].cell);
  const slopes = range(dimension + 1).map((corner) => {
    const at = Simplex.LAYOUT.gradients + 3 * corner;
    return Math.hypot(...data.subarray(at, at + dimension));
  });
  const turn = mesh.isAxisymmetric ? 2 * Math.PI * pointInCell(mesh, banks[0].cell, banks[0].barycentric)[0] : 1;
  return { banks, measure: measure * turn, height: 1 / Math.max(...slopes) };
}

/** About the sum of one term for each cell, from a sample. It leaves out the largest, so it errs on the low side. */
function lowSum(terms: readonly number[], cells: number): number {
  const kept = terms.toSorted((a, b) => a - b);
  const cap = kept[Math.floor((1 - DISREGARDED_SHARE) * (kept.length - 1))];
  return kept.length === 0 ? 0 : (cells * total(kept.map((term) => Math.min(term, cap)))) / kept.length;
}

/** Tells the discretisation error on an unrefined mesh from how the gradient jumps across a sample of facets. */
export class Kinks {
  private constructor(
    private readonly mesh: Mesh,
    private readonly places: readonly Place[],
  ) {}

  static async of({ mesh, team }: Level): Promise<Kinks> {
    return new Kinks(
      mesh,
      (await team.share(sampledSides(mesh))).map((sides) => placeOn(mesh, sides)),
    );
  }

  /** By field. They are too small rather than too large. */
  async errorsOf(solution: Vector): Promise<Norms[]> {
    const { mesh, places } = this;
    const { level } = solution;
    const [axes, { components }] = [range(mesh.dimension), macroElement(level.spec)];
    const readings = await sampleAt(solution, pointsAt(places.flatMap(({ banks }) => banks)), axes);
    const slopes = places.map((_, k) =>
      [2 * k, 2 * k + 1].map((bank) =>
        components.map((_, c) => axes.map((axis) => readings[c * axes.length + axis][bank])),
      ),
    );
    return level.spec.fields.map(({ name, element }) => {
      const own = [...components.keys()].filter((c) => components[c].field.name === name);
      const squares = slopes.map(([a, b], k) => {
        const kink = total(own.flatMap((c) => axes.map((axis) => (a[c][axis] - b[c][axis]) ** 2)));
        const slope = total(own.flatMap((c) => axes.map((axis) => a[c][axis] ** 2)));
        return places[k].measure * Math.max(ERROR_PER_KINK * kink, LEAST_ERROR ** 2 * slope);
      });
      // An error within a cell is at least as large as half a wave for each order, across the cell's least height.
      const waves = Math.PI * elementOf(element, mesh.dimension).order;
      const ofValues = squares.map((square, k) => square * (places[k].height / waves) ** 2);
      const [l2, h1] = [ofValues, squares].map((terms) => Math.sqrt(lowSum(terms, mesh.topology.cellCount)));
      return { l2, h1 };
    });
  }
}
