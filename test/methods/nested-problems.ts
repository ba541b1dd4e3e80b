import { fieldNorms, normsFromSquares } from "../../src/fem/norms.js";
import { distance, solveFully, unitBox } from "../helpers.js";

const walls = [{ on: "all", dirichlet: 0 }];
const square = unitBox(2, 40, 16);
const cube = unitBox(3, 10, 8);
const elliptic = (mesh, data, rest = {}) => ({
  mesh,
  problem: { type: "elliptic", boundary: walls, ...data },
  ...rest,
});
const smooth = { source: "exp(x)*sin(5*y)" };

/** Problems that are large enough for a middle level, and that one fine sweep should solve. */
export const EASY = {
  "a smooth problem": elliptic(square, smooth),
  "a cube": elliptic(cube, { source: "exp(x)*sin(5*y)*cos(3*z)", advection: [1, 2, 3] }),
  P2: elliptic(unitBox(2, 40, 8), smooth, { element: "P2" }),
  "a prime factor": elliptic(unitBox(2, 40, 17), smooth),
  "boundary values": elliptic(square, {
    diffusion: "1 + 3*x*y",
    boundary: [{ on: "all", dirichlet: "sin(4*x)*exp(y)" }],
  }),
  "a pure Neumann problem": elliptic(square, { source: "cos(pi*x)*cos(3*pi*y)", boundary: [] }),
  "a Robin wall": elliptic(square, { ...smooth, boundary: [{ on: "all", robin: { coefficient: 5, value: "x" } }] }),
  "a Gmsh mesh with regions": elliptic(
    { file: "heat-sink.msh", refine: 36 },
    { source: 1, diffusion: { copper: 400, steel: 15 } },
  ),
};

/** Those of which the middle level gives a poor picture. */
export const DECEPTIVE = {
  "a checkerboard of 1000": elliptic(square, { source: 1, diffusion: "if(sin(4*pi*x)*sin(4*pi*y) > 0, 1000, 1)" }),
  "a strong reaction": elliptic(square, { source: 1, reaction: 1e4 }),
  "a source that the middle level misses": elliptic(square, { source: "exp(-4e5*((x - 0.31)^2 + (y - 0.44)^2))" }),
  "a source that it cannot resolve": elliptic(square, { source: "sin(500*x)*sin(350*y)" }),
  "a coefficient that it cannot resolve": elliptic(square, { source: 1, diffusion: "1.2 + sin(500*x)*sin(450*y)" }),
  "a disc that no mesh follows": elliptic(square, {
    source: 1,
    diffusion: "if((x - 0.47)^2 + (y - 0.52)^2 < 0.09, 20, 1)",
  }),
  "an anisotropy of 20": elliptic(square, {
    source: "exp(x)*sin(20*y)",
    diffusion: [
      [1, 0],
      [0, 0.05],
    ],
  }),
  "an anisotropy across the mesh": elliptic(square, {
    ...smooth,
    diffusion: [
      [1, -0.8],
      [-0.8, 1],
    ],
  }),
  "flat cells in 3D": elliptic(
    {
      ...cube,
      box: [
        [0, 1],
        [0, 1],
        [0, 0.4],
      ],
    },
    { source: "exp(x)*sin(5*y)" },
  ),
  "strong advection": elliptic(square, { source: 1, diffusion: 0.005, advection: [1, 0.3] }),
  "streamline diffusion": elliptic(square, { source: 1, diffusion: 1e-3, advection: [1, 0.3], supg: true }),
  "an indefinite problem": elliptic(square, { source: "exp(x)", reaction: -300 }),
  "a faint reaction": elliptic(square, { source: "1 + x", reaction: 1e-5, boundary: [] }),
  "a jump of the boundary values": elliptic(square, { boundary: [...walls, { on: "top", dirichlet: 1 }] }),
};

/**
 * The default solution, and its distance from a tight one over the discretisation error. That follows from the solution
 * on half the lattice, and is too small if the problem is singular.
 */
export async function shareOfError(config) {
  const by = (refine, tolerance) =>
    solveFully({ ...config, mesh: { ...config.mesh, refine }, method: { overlap: 0, tolerance } });
  const { refine } = config.mesh;
  const half = Math.floor(refine / 2);
  const [automatic, tight, coarser] = [await by(refine, "auto"), await by(refine, 1e-10), await by(half, 1e-10)];
  const { system, solution } = tight;
  const step = await system.start(coarser.solution.field);
  await system.level.add(step, [-1, solution.field]);
  const norms = fieldNorms(system.forms, () => ({ l2: true, h1: true }));
  const [between] = normsFromSquares(await system.integrate(norms, step));
  const [algebraic] = await distance(automatic, tight);
  const gain = (refine / half) ** system.forms.order;
  return {
    result: automatic.result,
    h1: (algebraic.h1 * Math.sqrt(gain ** 2 - 1)) / between.h1,
    l2: (algebraic.l2 * ((gain * refine) / half - 1)) / between.l2,
  };
}
