import { expect, test } from "vitest";
import { hatLayout } from "../../src/domain/decompose.js";
import { Decomposition } from "../../src/domain/decomposition.js";
import { Level } from "../../src/domain/level.js";
import { subdomainTask } from "../../src/domain/subdomain.js";
import { interpolate, restrict } from "../../src/domain/transfer.js";
import { constraintsOf } from "../../src/fem/constraints.js";
import { dot } from "../../src/linalg/vector.js";
import { boxMesh } from "../../src/mesh/box.js";
import { bisectionPartition } from "../../src/mesh/partition.js";
import { startExecutor } from "../../src/runtime/resources.js";
import { Team } from "../../src/runtime/team.js";
import { Timeline } from "../../src/runtime/timeline.js";
import { fc, randomNumbers } from "../helpers.js";

const cases = fc.record({
  dimension: fc.constantFrom(2, 3),
  refine: fc.integer({ min: 1, max: 4 }),
  element: fc.constantFrom("P1", "P2", "P1b"),
  blocks: fc.integer({ min: 1, max: 9 }),
  subdomains: fc.integer({ min: 1, max: 9 }),
  seed: fc.integer(),
});

function levelOf({ dimension, refine, element, blocks, seed }) {
  const mesh = boxMesh({ ranges: Array(dimension).fill([0, 1]), cells: Array(dimension).fill(5 - dimension) });
  const fields = [
    { name: "u", components: 2, element },
    { name: "p", components: 1, element: "P1" },
  ];
  const team = new Team(startExecutor(1), { warn() {}, step() {}, ran() {} }, new Timeline());
  const level = new Level(team, new Decomposition(mesh, bisectionPartition(mesh, blocks)), {
    dimension,
    refine,
    fields,
  });
  const random = randomNumbers(seed);
  return { level, valuesFor: ({ size }) => Float64Array.from({ length: size }, random) };
}

const largestGap = (a, b) => a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);

test("algebra on the parts is algebra on the whole", () =>
  fc.assert(
    fc.asyncProperty(cases, async (given) => {
      const { level, valuesFor } = levelOf(given);
      const [x, y] = [valuesFor(level), valuesFor(level)];
      const [a, b] = [level.scatter(x), level.scatter(y)];
      const sum = x.map((value, k) => value - 3 * y[k]);
      const [product] = await level.algebra(
        [
          {
            target: a,
            terms: [
              [-3, b],
              [5, level.vector()],
            ],
          },
        ],
        [[a, b]],
      );
      expect((await level.gather(a)).values).toEqual(sum);
      expect(product).toBeCloseTo(dot(sum, y), 8);
    }),
  ));

const weighted = subdomainTask("weighted", (subdomain) => {
  const { spec, values } = subdomain.read("x");
  const unity = subdomain.weights(spec);
  subdomain.write(
    "sum",
    values.map((value, k) => value * unity[k]),
  );
});

test("the weighted shares of any subdomains add up to the vector, also in used memory", () =>
  fc.assert(
    fc.asyncProperty(cases, async (given) => {
      const { level, valuesFor } = levelOf(given);
      const on = hatLayout(level.mesh, bisectionPartition(level.mesh, given.subdomains), given.seed & 1);
      const values = valuesFor(level);
      const [x, sum] = [level.scatter(values), level.scatter(valuesFor(level))];
      sum.clear();
      for (const times of [1, 2]) {
        await level.map(weighted, undefined, { on, inputs: { x }, sums: { sum } });
        expect(
          largestGap(
            (await level.gather(sum)).values,
            values.map((value) => times * value),
          ),
        ).toBeLessThan(1e-14);
      }
    }),
  ));

test("restriction is the transpose of interpolation", () =>
  fc.assert(
    fc.asyncProperty(cases, async (given) => {
      const { level, valuesFor } = levelOf(given);
      const coarse = new Level(level.team, new Decomposition(level.mesh), { ...level.spec, refine: 1 });
      const [c, r] = [coarse.scatter(valuesFor(coarse)), level.scatter(valuesFor(level))];
      const free = constraintsOf(Array(3).fill(level.mesh.topology.valence.map(() => -1)), []);
      const [left] = await level.algebra([], [[await interpolate(level, c), r]]);
      const [right] = await coarse.algebra([], [[c, await restrict(coarse, r, free)]]);
      expect(left / right).toBeCloseTo(1, 12);
    }),
  ));
