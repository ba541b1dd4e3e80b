import { assemble } from "../../domain/integrals.js";
import type { Vector } from "../../domain/level.js";
import {
  add,
  CELL_SIZE,
  divide,
  multiply,
  number,
  ONE,
  power,
  type Scalar,
  subtract,
} from "../../expression/scalar.js";
import { asScalar, fieldTensor, inner } from "../../expression/tensor.js";
import { type Integrals, NO_TERMS, type Terms } from "../../fem/form.js";
import type { FieldSpec } from "../../fem/macro-element.js";
import { boundingBox } from "../../mesh/mesh.js";
import { normalVector } from "../../physics/boundary.js";
import type { Problem } from "../../physics/problem.js";
import type { FrictionLaw } from "../../physics/slip.js";
import { dependsOnTime } from "../../physics/time.js";
import type { System } from "../../solvers/system.js";
import { indices, range } from "../../support/arrays.js";
import { InputError } from "../../support/errors.js";

const LOAD = "#friction";

/** One node of a wall with friction. */
interface WallNode {
  readonly node: number;
  readonly weight: number;
  readonly threshold: number;
  readonly penalty: number;
  readonly normal: readonly number[];
  /** The friction t, and the slip s that goes with it. */
  traction: number[];
  slip: number[];
}

/**
 * Uzawa's iteration for the friction law |t| ≤ g, t·u = g|u|, on the augmented Lagrangian (Fortin and Glowinski).
 * The equations take t + γ (u − s) as the friction. That converges for every γ, which the plain step does not.
 */
export class Friction {
  /** t − γ s at each node: the known part of the friction. */
  readonly load: Vector;
  private readonly laws: Terms<FrictionLaw>;
  /** The solution and the load, as the coordinator sees them. */
  private readonly state: Float64Array;
  private readonly loads: Float64Array;
  private nodes?: WallNode[];

  constructor(private system: System<Problem>) {
    const { problem, level } = system;
    this.laws = problem.friction;
    const velocity = problem.fields.find(({ name }) => name === problem.equation.velocity) as FieldSpec;
    this.load = level.withSpace({ fields: [{ ...velocity, name: LOAD }] }).vector();
    this.state = new Float64Array(level.size);
    this.loads = new Float64Array(this.load.level.size);
  }

  /** Goes on to a time step, with the friction that it has come to. */
  async moveTo(system: System<Problem>): Promise<void> {
    const { nodes, laws } = this;
    this.system = system;
    if (!nodes || !dependsOnTime(laws.integrands.flatMap(({ threshold, viscosity }) => [threshold, viscosity]))) return;
    this.nodes = (await this.wallNodes()).map((own, k) => ({
      ...own,
      traction: nodes[k].traction,
      slip: nodes[k].slip,
    }));
  }

  /** Goes back to no friction. */
  restart(): void {
    this.nodes = undefined;
    this.load.clear();
  }

  /** Between the stiffness of the shortest and of the longest waves along the wall. */
  private penalty({ viscosity }: FrictionLaw): Scalar {
    const { coordinates, dimension } = this.system.level.mesh;
    const width = Math.min(...boundingBox(coordinates, dimension).map(([low, high]) => high - low));
    return divide(multiply(number(4), viscosity), power(multiply(number(width), CELL_SIZE), number(0.5)));
  }

  /** What the friction adds to the residual. */
  get terms(): Terms<Scalar> {
    const { dimension } = this.system.level.mesh;
    const name = this.system.problem.equation.velocity as string;
    const [u, v, n] = [
      fieldTensor(name, dimension, "value"),
      fieldTensor(name, dimension, "test"),
      normalVector(dimension),
    ];
    const dot = (a: typeof u, b: typeof u): Scalar => asScalar(inner(a, b));
    const alongWall = subtract(dot(u, v), multiply(dot(u, n), dot(v, n)));
    const known = dot(fieldTensor(LOAD, dimension, "value"), v);
    return {
      choice: this.laws.choice,
      integrands: this.laws.integrands.map((law) => add(known, multiply(this.penalty(law), alongWall))),
    };
  }

  /** The integral of a vector against each node's basis function, over the walls. */
  private async moments(entriesOf: (law: FrictionLaw) => readonly Scalar[]): Promise<Float64Array> {
    const { level } = this.load;
    const test = fieldTensor(LOAD, level.mesh.dimension, "test");
    const integrands = this.laws.integrands.map((law) =>
      asScalar(inner({ shape: test.shape, entries: entriesOf(law) }, test)),
    );
    const integrals: Integrals<Scalar> = {
      cell: NO_TERMS,
      facet: NO_TERMS,
      nodal: { choice: this.laws.choice, integrands },
    };
    const { forms, parameters } = this.system;
    const moments = await assemble(level, { form: { ...forms.form(integrals), parameters } }, []);
    const { values } = await level.gather(moments);
    moments.clear();
    return values;
  }

  private async wallNodes(): Promise<WallNode[]> {
    const { dimension } = this.system.level.mesh;
    const padded = (...entries: Scalar[]): Scalar[] => range(dimension).map((k) => entries[k] ?? ONE);
    const weights = await this.moments((law) => padded(ONE, this.penalty(law)));
    const thresholds = await this.moments(({ threshold }) => padded(threshold));
    const normals = await this.moments(() => normalVector(dimension).entries);
    const count = weights.length / dimension;
    return [...indices(count).filter((node) => weights[node] > 0)].map((node) => {
      const threshold = thresholds[node] / weights[node];
      // Rounding may leave a friction of zero slightly negative.
      if (!(threshold >= -1e-12))
        throw new InputError(`the friction must not be negative, but it is ${threshold} on a wall`, "problem.boundary");
      const normal = range(dimension).map((axis) => normals[axis * count + node]);
      const length = Math.hypot(...normal) || 1;
      const rest = normal.map(() => 0);
      const [weight, penalty] = [weights[node], weights[count + node] / weights[node]];
      return {
        node,
        weight,
        penalty,
        threshold: Math.max(0, threshold),
        normal: normal.map((value) => value / length),
        traction: rest,
        slip: rest,
      };
    });
  }

  /** Projects onto the friction law after a solve. Returns the change, relative to the size of the friction. */
  async update(solution: Vector): Promise<number> {
    this.nodes ??= await this.wallNodes();
    const { level } = this.load;
    const velocity = await solution.level.gatherInto(this.state, solution);
    const count = level.size / level.mesh.dimension;
    let change = 0;
    let size = 0;
    for (const wall of this.nodes) {
      const { node, weight, threshold, penalty, normal } = wall;
      const across = normal.reduce((sum, n, axis) => sum + n * velocity[axis * count + node], 0);
      const trial = normal.map(
        (n, axis) => wall.traction[axis] + penalty * (velocity[axis * count + node] - across * n),
      );
      const share = Math.min(1, threshold / (Math.hypot(...trial) || 1));
      trial.forEach((value, axis) => {
        change += weight * (value - wall.traction[axis] - penalty * wall.slip[axis]) ** 2;
        size += weight * value ** 2;
        this.loads[axis * count + node] = (2 * share - 1) * value;
      });
      wall.traction = trial.map((value) => share * value);
      wall.slip = trial.map((value) => ((1 - share) * value) / penalty);
    }
    level.scatter(this.loads, this.load);
    return change === 0 ? 0 : Math.sqrt(change / size);
  }
}
