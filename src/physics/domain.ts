import type { Scope } from "../expression/formula.js";
import { refinedMesh, refinedSides } from "../fem/explicit-mesh.js";
import { boxMesh } from "../mesh/box.js";
import { formatPoint, type Mesh } from "../mesh/mesh.js";
import { glued, type Seam, sideOf } from "../mesh/seams/glue.js";
import { periodicSeams } from "../mesh/seams/periodic.js";
import { derivedOnce } from "../mesh/seams/regroup.js";
import { atKey, InputError } from "../support/errors.js";
import { newId } from "../support/identity.js";
import { sidesOnAxis } from "./axisymmetry.js";
import { isInterior } from "./banks.js";
import { pointOnSide, SelectableMesh, type Selector } from "./selection.js";

/** An entry of the config's `boundary`. */
interface Entry {
  readonly on: Selector;
  readonly periodic?: Selector;
}

function seamsOf(unglued: SelectableMesh, { on, periodic, ...others }: Entry, key: string): Seam[] {
  if (periodic === undefined) return [];
  const [other] = Object.keys(others);
  if (other) throw new InputError(`periodic and ${other} contradict each other; keep one`, key);
  const [sides, partners] = [unglued.sides(on, `${key}.on`), unglued.sides(periodic, `${key}.periodic`)];
  return atKey(key, () => periodicSeams(unglued.mesh, sides, partners));
}

/** The user's mesh, and the coarse mesh that the method works on, which may be a refinement of it. */
export class Domain extends SelectableMesh {
  /** The sides on the axis of an axisymmetric problem. They are no part of the `boundary`, nor are periodic ones. */
  readonly axis: Int32Array;
  readonly seamsOfEntry: Seam[][];

  /** Of the `entries`, it takes up the periodic ones, and its `mesh` has their sides glued together. */
  constructor(
    given: Mesh,
    factor: number,
    scope: Scope,
    warn: (message: string) => void,
    private readonly entries: readonly Entry[] = [],
  ) {
    const plain = refinedMesh(given, factor);
    const axis = scope.isAxisymmetric ? atKey("problem.axisymmetric", () => sidesOnAxis(plain)) : new Int32Array(0);
    const unglued = new SelectableMesh(given, factor, plain, plain.topology.boundary, scope, warn);
    const seamsOfEntry = entries.map((entry, index) => seamsOf(unglued, entry, `problem.boundary.${index}`));
    const seams = seamsOfEntry.flat();
    const mesh = derivedOnce(plain, `${scope.isAxisymmetric} ${seams.flat().map(sideOf)}`, () =>
      glued(scope.isAxisymmetric ? { ...plain, id: newId("mesh"), isAxisymmetric: true } : plain, seams),
    );
    const [onAxis, { boundary }] = [new Set(axis), mesh.topology];
    super(given, factor, mesh, onAxis.size > 0 ? boundary.filter((side) => !onAxis.has(side)) : boundary, scope, warn);
    this.axis = axis;
    this.seamsOfEntry = seamsOfEntry;
  }

  get seams(): Seam[] {
    return this.seamsOfEntry.flat();
  }

  /** The translation of each periodic entry. */
  get periods(): number[][] {
    return this.seamsOfEntry.flatMap((seams) =>
      seams.slice(0, 1).map((faces) => {
        const [from, to] = faces.map((face) => pointOnSide(this.mesh, sideOf(face), -1));
        return Array.from(to, (value, axis) => value - from[axis]);
      }),
    );
  }

  sidesGluedBy(entry: number): number[] {
    return (this.seamsOfEntry[entry] ?? []).flat().map(sideOf);
  }

  /** The sides that the mesh's file declares periodic, and the config does not. */
  unusedPeriodicSides(): Int32Array {
    const declared = refinedSides(this.mesh.dimension, this.factor, this.given.periodicSides ?? new Int32Array(0));
    return declared.filter((side) => !isInterior(this.mesh, side));
  }

  /** The same with a working mesh about half as fine, if there is one. It gives no warnings. */
  halved(): Domain | undefined {
    const { given, factor, scope, entries } = this;
    if (factor > 1) return new Domain(given, factor >> 1, scope, () => {}, entries);
    if (!given.box || given.curves) return undefined;
    const cells = given.box.cells.map((count) => Math.ceil(count / 2));
    return new Domain(boxMesh({ ...given.box, cells }), 1, scope, () => {}, entries);
  }

  /** The centre of a side, for messages. */
  describeSide(side: number): string {
    return formatPoint(pointOnSide(this.mesh, side, -1));
  }
}
