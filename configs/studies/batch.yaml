# A matrix of four jobs, and two more. Run it with: patchfem batch configs/studies/batch.yaml
base: ../poisson.yaml
matrix:
  mesh.refine: [4, 8]
  element: [P1, P2]
jobs:
  - ../heat-sink.yaml
  - { name: one-level, method: { name: galerkin }, mesh.refine: 4 }
