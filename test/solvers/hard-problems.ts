import { expect } from "vitest";
import { distance, randomNumbers, solveFully } from "../helpers.js";

/**
 * Draws a diffusion or an elastic problem that mixes contrast, anisotropy, stretched cells, units, an offset and a penalty.
 * `size` scales the number of cells across. An unsteady one runs for a small or a large part of the time that diffusion takes.
 */
function hardProblem(seed, size, isUnsteady) {
  const random = randomNumbers(7919 * seed + 13);
  for (let k = 0; k < 5; k++) random();
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const decades = (low, high) => Number((10 ** (low + (high - low) * random())).toPrecision(2));

  const dimension = pick(2, 2, 3);
  const isElastic = random() < 0.25;
  const element = pick("P1", "P1", "P2");
  const unit = pick(1, decades(-6, 3));
  const lengths = [0, 1, 2]
    .slice(0, dimension)
    .map((axis) => unit * (axis === 0 ? pick(1, 1, decades(0, isElastic ? 1.3 : 3)) : 1));
  const [x, y, z] = lengths.map((length, axis) => `(${"xyz"[axis]}/${length})`);
  const contrast = decades(2, isElastic ? 6 : 9) ** pick(1, 1, -1);
  const wave = `sin(${5 + 20 * random()}*${x})*sin(${5 + 20 * random()}*${y})${z ? `*cos(5*${z})` : ""}`;
  const pattern = pick(
    "1",
    `if(${wave} > 0.5, ${contrast}, 1)`,
    `if(abs(sin(9*${y} + 2*sin(5*${x}))) < 0.2 && ${x} > 0.1 && ${x} < 0.9, ${contrast}, 1)`,
    `if((${x} - 0.47)^2 + (${y} - 0.53)^2 < 0.09, ${contrast}, 1)`,
    `if(abs(${x} - 0.5) < 0.25 && abs(${y} - 0.5) < 0.25, ${contrast}, 1)`,
    `${contrast}^(${wave}/2)`,
  );
  const stiffness = pick(1, decades(-12, 12));
  const amplitude = pick(1, decades(-6, 6));
  const load = (stiffness * amplitude) / lengths[0] ** 2;
  const refine = Math.round((size * (dimension === 2 ? 12 : 4)) / (element === "P2" ? 2 : 1));
  const mesh = {
    box: lengths.map((length) => [0, length]),
    cells: lengths.map(() => (dimension === 2 ? 8 : 4)),
    refine,
  };
  const end = isUnsteady && (decades(-3, 1) * unit ** 2) / stiffness;
  const common = { mesh, element, estimate: false, ...(end && { time: { end, step: end / 25 } }) };
  const probes = [lengths.map((length) => 0.83 * length), lengths.map((length) => 0.41 * length)];

  if (isElastic) {
    const bulk = pick(1.5, 1.5, decades(0, 3));
    const problem = {
      type: "custom",
      fields: { u: { shape: "vector", test: "v" } },
      residual: `${stiffness}*${pattern}*(2*inner(sym(grad(u)), grad(v)) + ${bulk}*div(u)*div(v)) + ${load}*v[1]${end ? " + dot(dt(u), v)" : ""}`,
      boundary: [{ on: "left", dirichlet: { u: lengths.map(() => 0) } }],
    };
    return { ...common, problem, output: { probes, forces: { held: "left" } } };
  }
  const [weak, angle] = [pick(1, 1, decades(-5, -1)), pick(0, Math.PI / 2, 3 * random())];
  const strong = [Math.cos(angle), Math.sin(angle), 0].slice(0, dimension);
  const diffusion = strong.map((a, i) =>
    strong.map((b, j) => `${stiffness * ((1 - weak) * a * b + (i === j ? weak : 0))}*${pattern}`),
  );
  const offset = amplitude * pick(0, 0, decades(1, 5));
  const penalty = (stiffness / unit) * decades(8, 14);
  const right = pick(
    { dirichlet: offset },
    { neumann: 0 },
    { robin: { coefficient: penalty, value: penalty * offset } },
  );
  const boundary = [
    { on: "left", dirichlet: offset + amplitude },
    { on: "right", ...right },
  ];
  const problem = {
    type: "elliptic",
    diffusion,
    source: `${load}*(1 + ${y})`,
    boundary,
    ...(end && { initial: { u: offset } }),
  };
  return { ...common, problem, output: { probes, fluxes: { held: "left" } } };
}

/** Solves a drawn problem by the default and by `galerkin`, and compares all that a user reads off. */
export async function expectDirectAnswer(seed, size, isUnsteady = false) {
  const config = hardProblem(seed, size, isUnsteady);
  const [swept, direct] = [await solveFully(config), await solveFully({ ...config, method: { name: "galerkin" } })];
  const { failure, iterations } = swept.result;
  expect(failure).toBeUndefined();
  expect(iterations.sweeps).toBeLessThan(isUnsteady ? 800 : 100);
  expect((await distance(swept, direct))[0].h1).toBeLessThan(3e-3 * direct.result.norms.u.h1);
  // In time, a flux inherits errors from when it was far larger.
  const precision = isUnsteady ? 1e-3 : 1e-4;
  const [own, other] = [swept, direct].map(({ result }) => [(result.fluxes ?? result.forces).held].flat());
  expect(Math.hypot(...own.map((value, k) => value - other[k]))).toBeLessThan(precision * Math.hypot(...other));
}
