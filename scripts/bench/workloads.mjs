import { bothErrors, h1Error, integral, residual } from "./accuracy.mjs";

const sink = (size) => ({ geometry: "sink", dimension: 3, size });
const [COARSE_SINK, FINE_SINK] = [sink(0.06), sink(0.0105)];

// The parts of the peer's time that count. Where making the mesh takes longer than the rest, it is left out.
const WITHOUT_MESH = ["assemble", "solve"];
const WHOLE = ["seconds"];

const onBox = (program, name, cells, counted) => ({ program, args: [name, cells], smallArgs: [name, 8], counted });
const elliptic = (name, cells) => onBox("dolfinx_elliptic.py", name, cells, WITHOUT_MESH);
const hard = (name, cells) => onBox("dolfinx_hard.py", name, cells, WITHOUT_MESH);
const flow = (name, cells) => onBox("dolfinx_flow.py", name, cells, WHOLE);
const part = (args, counted) => ({ program: "dolfinx_part.py", args, smallArgs: [COARSE_SINK, 0], counted });

const ofU = (reference) => integral("∫u", "u", reference);
const energy = (reference) => integral("½∫u·u", "dot(u, u)/2", reference);

const EV = { peer: elliptic("EV", 2048), check: h1Error(2.7512e-3) };

/** By the name of the config in configs/bench. Workloads with the same `peer` object share its runs. */
export const WORKLOADS = {
  E2: { peer: elliptic("E2", 2048), check: h1Error(2.7512e-3) },
  EV,
  FULL: EV,
  E3: { peer: elliptic("E3", 128), check: h1Error(1.4785e-2) },
  PART: { mesh: COARSE_SINK, peer: part([COARSE_SINK, 3], WITHOUT_MESH), check: ofU(1.11925) },
  RAW: { mesh: FINE_SINK, peer: part([FINE_SINK, 0], WHOLE), check: ofU(1.1191) },
  JUMP: { peer: hard("JUMP", 2048), check: ofU(0.093013) },
  THIN: { peer: hard("THIN", 2048), check: ofU(119014) },
  NS: { peer: flow("NS", 256), check: h1Error(1.2867e-5) },
  CAV: { peer: flow("CAV", 128), check: energy(0.044523) },
  CAV3: { peer: { program: "dolfinx_flow3d.py", args: [24], smallArgs: [3], counted: WHOLE }, check: energy(0.026877) },
  HEAT: {
    peer: { program: "dolfinx_heat.py", args: [1024], smallArgs: [8], counted: WITHOUT_MESH },
    check: bothErrors(3.4559e-6, 1.1781e-2),
  },
  GMSH: { mesh: { geometry: "plate", dimension: 2 }, check: residual(1e-9) },
  P2: { check: h1Error() },
  ELASTIC: { check: energy() },
  CURVED: { check: ofU() },
  SOLID: { mesh: sink(0.0127), check: energy() },
  CYLINDER: { mesh: { geometry: "../cylinder", dimension: 2, scale: 0.122 }, check: energy() },
  STOKES3: { check: energy() },
};
