authors: Du
title: Expandable parallel finite element methods for linear elliptic problems
base:
  parameters: { profile: 100*(x^2 - 2*x^3 + x^4)*(y - 3*y^2 + 2*y^3) }
  mesh: { box: [[0, 1], [0, 1]] }
  problem: { type: elliptic, boundary: [{ on: all, dirichlet: 0 }] }
  method: { name: expandable, subdomains: vertices, overlap: 1, sweeps: 1 }
runs:
  coarse: { mesh.refine: 1, method: { name: galerkin } }
  fine: { method: { name: galerkin } }
  sweeps1: { method.sweeps: 1 }
  sweeps2: { method.sweeps: 2 }
  sweeps4: { method.sweeps: 4 }
  sweeps8: { method.sweeps: 8 }
  layers0: { method.overlap: 0 }
  layers2: { method.overlap: 2 }
  layers3: { method.overlap: 3 }
measures: { H1semi: errors.u.h1, L2: errors.u.l2, H1semiToFine: distance.u.h1, L2ToFine: distance.u.l2 }
notes:
  cause: The independent computation misses the published figure too, and the cause is unknown.
  size: This row is left out for its size. Smaller rows of its table are checked.
  large: The smallest rows of Tables 6 to 8 are met only in part, for an unknown cause, so the reference gives this large one no tolerance.
  sweeps: The two sweeps of the paper leave under a tenth of the printed error, and at H = 1/36 one sweep leaves twice as much as printed. The cause is unknown.
  before: Every sweep ends with its coarse correction, and no key stops before it.
cases:
  t1-8:
    small: true
    set: { mesh.cells: [8, 8], mesh.refine: 8, problem.advection: [1, 1], problem.exact.u: profile }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, published: 0.68371, independent: 0.683712, tolerance: 1e-05 }
      coarse.L2: { run: coarse, measure: L2, independent: 0.03125802, tolerance: 0.0002 }
      fine.H1semi: { run: fine, measure: H1semi, published: 0.087995, independent: 0.08799493, tolerance: 1e-05 }
      fine.L2: { run: fine, measure: L2, independent: 0.0005183184, tolerance: 0.0002 }
      algorithm1.H1semi:
        { run: sweeps2, measure: H1semi, published: 0.088021, independent: 0.08802119, tolerance: 1e-05 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 0.0005716124, tolerance: 0.0002 }
      algorithm2.H1semi:
        { run: layers2, measure: H1semi, published: 0.090382, independent: 0.09038222, tolerance: 1e-05 }
      algorithm2.L2: { run: layers2, measure: L2, independent: 0.001325999, tolerance: 0.0002 }
      sweep1.H1semi: { run: sweeps1, measure: H1semi, independent: 0.09590317, tolerance: 1e-05 }
      sweep2.H1semiToFine:
        { run: sweeps2, measure: H1semiToFine, against: fine, independent: 0.00206247, tolerance: 0.0001 }
      sweep8.H1semiToFine:
        { run: sweeps8, measure: H1semiToFine, against: fine, independent: 0.0004764103, tolerance: 0.001 }
      oneSweepLayers0.H1semi: { run: layers0, measure: H1semi, independent: 0.1486938, tolerance: 1e-05 }
      oneSweepLayers3.H1semi: { run: layers3, measure: H1semi, independent: 0.08872052, tolerance: 1e-05 }
      sweep1.beforeCoarseCorrection.H1semi: { independent: 0.1629166, tolerance: 0.00001, notRun: before }
  t1-8-nodal:
    small: true
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        problem.advection: [1, 1],
        problem.exact.u: profile,
        method.weighting: nodal,
      }
    values:
      algorithm1.H1semi: { run: sweeps2, measure: H1semi, independent: 0.08802498, tolerance: 1e-05 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 0.0005862299, tolerance: 0.0002 }
      algorithm2.H1semi: { run: layers2, measure: H1semi, independent: 0.09038419, tolerance: 1e-05 }
      algorithm2.L2: { run: layers2, measure: L2, independent: 0.001328395, tolerance: 0.0002 }
      sweep1.H1semi: { run: sweeps1, measure: H1semi, independent: 0.09597578, tolerance: 1e-05 }
      sweep2.H1semiToFine:
        { run: sweeps2, measure: H1semiToFine, against: fine, independent: 0.002218569, tolerance: 0.0001 }
      sweep4.H1semiToFine:
        { run: sweeps4, measure: H1semiToFine, against: fine, independent: 1.220349e-05, tolerance: 0.01 }
  t1-16:
    set: { mesh.cells: [16, 16], mesh.refine: 16, problem.advection: [1, 1], problem.exact.u: profile }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, published: 0.34949, independent: 0.349491, tolerance: 2e-05 }
      coarse.L2: { run: coarse, measure: L2, independent: 0.008172794, tolerance: 0.0002 }
      fine.H1semi: { run: fine, measure: H1semi, published: 0.022009, independent: 0.02200857, tolerance: 2e-05 }
      fine.L2: { run: fine, measure: L2, independent: 3.242488e-05, tolerance: 0.0002 }
      algorithm1.H1semi:
        { run: sweeps2, measure: H1semi, published: 0.022015, independent: 0.02201499, tolerance: 2e-05 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 3.639259e-05, tolerance: 0.0002 }
      algorithm2.H1semi:
        { run: layers2, measure: H1semi, published: 0.022918, independent: 0.02291783, tolerance: 2e-05 }
      algorithm2.L2: { run: layers2, measure: L2, independent: 0.0001584227, tolerance: 0.0002 }
  t2-25:
    small: true
    set: { mesh.cells: [25, 25], mesh.refine: 5, problem.advection: [1, 1], problem.exact.u: profile }
    values:
      coarse.L2: { run: coarse, measure: L2, published: 0.0033784, independent: 0.00337839, tolerance: 0.0002 }
      fine.L2: { run: fine, measure: L2, published: 0.00013597, independent: 0.000135973, tolerance: 0.0002 }
      algorithm1.L2: { run: sweeps1, measure: L2, published: 0.00011502, independent: 0.0001149794, tolerance: 0.0002 }
      algorithm2.L2: { run: sweeps1, measure: L2, published: 0.00011498, independent: 0.0001149794, tolerance: 0.0002 }
  t2-36:
    set: { mesh.cells: [36, 36], mesh.refine: 6, problem.advection: [1, 1], problem.exact.u: profile }
    values:
      coarse.L2: { run: coarse, measure: L2, published: 0.0016347, independent: 0.001634663, tolerance: 0.0002 }
      fine.L2: { run: fine, measure: L2, published: 4.5545e-05, independent: 4.554492e-05, tolerance: 0.0002 }
      algorithm1.L2: { run: sweeps1, measure: L2, published: 3.8161e-05, independent: 3.817329e-05, tolerance: 0.0002 }
      algorithm2.L2: { run: sweeps1, measure: L2, published: 3.8173e-05, independent: 3.817329e-05, tolerance: 0.0002 }
  t2-25-nodal:
    set:
      {
        mesh.cells: [25, 25],
        mesh.refine: 5,
        problem.advection: [1, 1],
        problem.exact.u: profile,
        method.weighting: nodal,
      }
    values:
      algorithm1.L2: { run: sweeps1, measure: L2, independent: 0.0001190117, tolerance: 0.0002 }
  t3-8:
    small: true
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        problem.advection: ["2*x - e^y", "3*y*cos(pi*x)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1))",
      }
    values:
      coarse.H1semiToFine:
        {
          run: coarse,
          measure: H1semiToFine,
          against: fine,
          published: 1.8407,
          independent: 1.840678,
          tolerance: 0.0003,
        }
      algorithm1.H1semiToFine:
        {
          run: sweeps1,
          measure: H1semiToFine,
          against: fine,
          published: 0.094763,
          independent: 0.09472405,
          tolerance: 0.0003,
        }
      algorithm2.H1semiToFine:
        {
          run: sweeps1,
          measure: H1semiToFine,
          against: fine,
          published: 0.094723,
          independent: 0.09472405,
          tolerance: 0.0003,
        }
  t3-16:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 16,
        problem.advection: ["2*x - e^y", "3*y*cos(pi*x)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1))",
      }
    values:
      coarse.H1semiToFine:
        {
          run: coarse,
          measure: H1semiToFine,
          against: fine,
          published: 0.97354,
          independent: 0.9735254,
          tolerance: 0.0003,
        }
      algorithm1.H1semiToFine:
        {
          run: sweeps1,
          measure: H1semiToFine,
          against: fine,
          published: 0.041015,
          independent: 0.041003,
          tolerance: 0.0003,
        }
      algorithm2.H1semiToFine:
        {
          run: sweeps1,
          measure: H1semiToFine,
          against: fine,
          published: 0.041003,
          independent: 0.041003,
          tolerance: 0.0003,
        }
  t4-25:
    set:
      {
        mesh.cells: [25, 25],
        mesh.refine: 5,
        problem.advection: ["2*x - e^y", "3*y*cos(pi*x)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1))",
      }
    values:
      coarse.L2ToFine:
        {
          run: coarse,
          measure: L2ToFine,
          against: fine,
          published: 0.0081035,
          independent: 0.008099113,
          tolerance: 0.0003,
        }
      algorithm1.L2ToFine:
        {
          run: sweeps1,
          measure: L2ToFine,
          against: fine,
          published: 0.00026319,
          independent: 0.0002631918,
          tolerance: 0.0003,
        }
      algorithm2.L2ToFine:
        {
          run: sweeps1,
          measure: L2ToFine,
          against: fine,
          published: 0.00026319,
          independent: 0.0002631918,
          tolerance: 0.0003,
        }
  t3-8-nodal:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        problem.advection: ["2*x - e^y", "3*y*cos(pi*x)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1))",
        method.weighting: nodal,
      }
    values:
      algorithm1.H1semiToFine:
        { run: sweeps1, measure: H1semiToFine, against: fine, independent: 0.09453294, tolerance: 0.0003 }
  t4-25-nodal:
    set:
      {
        mesh.cells: [25, 25],
        mesh.refine: 5,
        problem.advection: ["2*x - e^y", "3*y*cos(pi*x)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1))",
        method.weighting: nodal,
      }
    values:
      algorithm1.L2ToFine:
        { run: sweeps1, measure: L2ToFine, against: fine, independent: 0.0002540536, tolerance: 0.0003 }
  "3d-4-8-kuhn":
    small: true
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [4, 4, 4],
        mesh.refine: 2,
        problem.advection: [1, 1, 1],
        problem.exact.u: "profile*(z^3 - z)",
      }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, independent: 0.4105348, tolerance: 0.0002 }
      coarse.L2: { run: coarse, measure: L2, independent: 0.03460381, tolerance: 0.0002 }
      fine.H1semi: { run: fine, measure: H1semi, independent: 0.2277349, tolerance: 0.0002 }
      fine.L2: { run: fine, measure: L2, independent: 0.01074432, tolerance: 0.0002 }
      algorithm1.H1semi: { run: sweeps2, measure: H1semi, independent: 0.2277788, tolerance: 0.0002 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 0.01076959, tolerance: 0.0002 }
  "3d-4-8-kuhn-example4":
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [4, 4, 4],
        mesh.refine: 2,
        problem.advection: ["2*x*y - e^z", "3*x*z*cos(pi*y)", "sin(pi*x)*sin(pi*y)*sin(pi*z)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1)*(z + 0.1)*(sin(pi*z) + 1))",
      }
    values:
      coarse.H1semiToFine:
        { run: coarse, measure: H1semiToFine, against: fine, independent: 3.422613, tolerance: 0.002 }
      algorithm1.H1semiToFine:
        { run: sweeps1, measure: H1semiToFine, against: fine, independent: 0.3072404, tolerance: 0.002 }
  "3d-4-16-kuhn":
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [4, 4, 4],
        mesh.refine: 4,
        problem.advection: [1, 1, 1],
        problem.exact.u: "profile*(z^3 - z)",
      }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, independent: 0.4105351, tolerance: 0.0002 }
      coarse.L2: { run: coarse, measure: L2, independent: 0.0346038, tolerance: 0.0002 }
      fine.H1semi: { run: fine, measure: H1semi, independent: 0.1171537, tolerance: 0.0002 }
      fine.L2: { run: fine, measure: L2, independent: 0.002856804, tolerance: 0.0002 }
      algorithm1.H1semi: { run: sweeps2, measure: H1semi, independent: 0.1172292, tolerance: 0.0002 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 0.003075923, tolerance: 0.0002 }
      algorithm2.H1semi: { run: layers2, measure: H1semi, independent: 0.1174578, tolerance: 0.0002 }
      algorithm2.L2: { run: layers2, measure: L2, independent: 0.003253799, tolerance: 0.0002 }
  "3d-4-16-kuhn-nodal":
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [4, 4, 4],
        mesh.refine: 4,
        problem.advection: [1, 1, 1],
        problem.exact.u: "profile*(z^3 - z)",
        method.weighting: nodal,
      }
    values:
      algorithm1.H1semi: { run: sweeps2, measure: H1semi, independent: 0.1172376, tolerance: 0.0002 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 0.003124314, tolerance: 0.0002 }
  t5-6-kuhn:
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [6, 6, 6],
        mesh.refine: 6,
        problem.advection: [1, 1, 1],
        problem.exact.u: "profile*(z^3 - z)",
      }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, independent: 0.2951532, tolerance: 0.0001 }
      coarse.L2: { run: coarse, measure: L2, independent: 0.0179828, tolerance: 0.0002 }
      fine.H1semi: { run: fine, measure: H1semi, independent: 0.05247658, tolerance: 0.0001 }
      fine.L2: { run: fine, measure: L2, independent: 0.0005740785, tolerance: 0.0002 }
      algorithm1.H1semi: { run: sweeps2, measure: H1semi, independent: 0.05265107, tolerance: 0.0001 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 0.0008063925, tolerance: 0.0002 }
      algorithm2.H1semi: { run: layers2, measure: H1semi, independent: 0.05404219, tolerance: 0.0001 }
      algorithm2.L2: { run: layers2, measure: L2, independent: 0.001311319, tolerance: 0.0002 }
  t6-9-kuhn:
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [9, 9, 9],
        mesh.refine: 3,
        problem.advection: [1, 1, 1],
        problem.exact.u: "profile*(z^3 - z)",
      }
    values:
      coarse.L2: { run: coarse, measure: L2, independent: 0.008633599, tolerance: 0.0002 }
      fine.L2: { run: fine, measure: L2, independent: 0.001017208, tolerance: 0.0002 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 0.0010577, tolerance: 0.0002 }
      algorithm2.L2: { run: layers2, measure: L2, independent: 0.001341993, tolerance: 0.0002 }
  "3d-4-16-paper":
    small: true
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [4, 4, 4], refine: 4, split: freefem },
        problem.advection: [1, 1, 1],
        problem.exact.u: profile*(z^3 - z),
      }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, independent: 0.4105351, tolerance: 0.0002 }
      coarse.L2: { run: coarse, measure: L2, independent: 0.0346038, tolerance: 0.0002 }
      fine.H1semi: { run: fine, measure: H1semi, independent: 0.1291074, tolerance: 0.0002 }
      fine.L2: { run: fine, measure: L2, independent: 0.003589634, tolerance: 0.0002 }
      algorithm1.H1semi: { run: sweeps2, measure: H1semi, independent: 0.129172, tolerance: 0.0002 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 0.003767681, tolerance: 0.0002 }
  t5-6:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [6, 6, 6], refine: 6, split: freefem },
        problem.advection: [1, 1, 1],
        problem.exact.u: profile*(z^3 - z),
      }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, published: 0.29515, independent: 0.2951532, tolerance: 0.0001 }
      coarse.L2: { run: coarse, measure: L2, independent: 0.0179828, tolerance: 0.0002 }
      fine.H1semi: { run: fine, measure: H1semi, published: 0.059048, independent: 0.05904818, tolerance: 0.0001 }
      fine.L2: { run: fine, measure: L2, independent: 0.0007652104, tolerance: 0.0002 }
      algorithm1.H1semi:
        { run: sweeps2, measure: H1semi, published: 0.059194, independent: 0.05919436, tolerance: 0.0001 }
      algorithm1.L2: { run: sweeps2, measure: L2, independent: 0.0009873375, tolerance: 0.0002 }
      algorithm2.H1semi:
        { run: layers2, measure: H1semi, published: 0.060408, independent: 0.06040812, tolerance: 0.0001 }
      algorithm2.L2: { run: layers2, measure: L2, independent: 0.001467495, tolerance: 0.0002 }
  t6-9:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [9, 9, 9], refine: 3, split: freefem },
        problem.advection: [1, 1, 1],
        problem.exact.u: profile*(z^3 - z),
      }
    values:
      coarse.L2: { run: coarse, measure: L2, published: 0.0086338, independent: 0.008633599, tolerance: 0.0002 }
      fine.L2: { run: fine, measure: L2, published: 0.001284, independent: 0.001284042, tolerance: 0.0002 }
      algorithm1.L2:
        { run: sweeps2, measure: L2, note: cause, published: 0.0013024, independent: 0.001315889, tolerance: 0.0002 }
      algorithm2.L2:
        { run: layers2, measure: L2, note: cause, published: 0.0013338, independent: 0.001581227, tolerance: 0.0002 }
  t7-6:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [6, 6, 6], refine: 6, split: freefem },
        problem.advection: [2*x*y - exp(z), 3*x*z*cos(pi*y), sin(pi*x)*sin(pi*y)*sin(pi*z)],
        problem.source: 70*log((x + 0.1)*(sin(pi*y) + 1)*(z + 0.1)*(sin(pi*z) + 1)),
      }
    values:
      coarse.H1semiToFine:
        {
          run: coarse,
          measure: H1semiToFine,
          against: fine,
          published: 3.1859,
          independent: 3.185851,
          tolerance: 0.001,
        }
      algorithm1.H1semiToFine:
        {
          run: sweeps1,
          measure: H1semiToFine,
          against: fine,
          note: cause,
          published: 0.59544,
          independent: 0.296671,
          tolerance: 0.001,
        }
      algorithm2.H1semiToFine:
        {
          run: sweeps1,
          measure: H1semiToFine,
          against: fine,
          note: cause,
          published: 0.6239,
          independent: 0.296671,
          tolerance: 0.001,
        }
  t8-9:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [9, 9, 9], refine: 3, split: freefem },
        problem.advection: [2*x*y - exp(z), 3*x*z*cos(pi*y), sin(pi*x)*sin(pi*y)*sin(pi*z)],
        problem.source: 70*log((x + 0.1)*(sin(pi*y) + 1)*(z + 0.1)*(sin(pi*z) + 1)),
      }
    values:
      coarse.L2ToFine:
        {
          run: coarse,
          measure: L2ToFine,
          against: fine,
          published: 0.077114,
          independent: 0.07711446,
          tolerance: 0.001,
        }
      algorithm1.L2ToFine:
        {
          run: sweeps1,
          measure: L2ToFine,
          against: fine,
          published: 0.0057182,
          independent: 0.005718271,
          tolerance: 0.001,
        }
      algorithm2.L2ToFine:
        {
          run: sweeps1,
          measure: L2ToFine,
          against: fine,
          note: cause,
          published: 0.0062994,
          independent: 0.005718271,
          tolerance: 0.001,
        }
  t1-24:
    set: { mesh.cells: [24, 24], mesh.refine: 24, problem.advection: [1, 1], problem.exact.u: profile }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, published: 0.23397, tolerance: 0.001 }
      fine.H1semi: { run: fine, measure: H1semi, published: 0.0097818, tolerance: 0.001, notRun: size }
      algorithm1.H1semi: { run: sweeps2, measure: H1semi, published: 0.0097888, tolerance: 0.001, notRun: size }
      algorithm2.H1semi: { run: layers2, measure: H1semi, published: 0.010332, tolerance: 0.001, notRun: size }
  t2-49:
    set: { mesh.cells: [49, 49], mesh.refine: 7, problem.advection: [1, 1], problem.exact.u: profile }
    values:
      coarse.L2: { run: coarse, measure: L2, published: 0.00088361, tolerance: 0.01 }
      fine.L2: { run: fine, measure: L2, published: 0.000018145, tolerance: 0.01 }
      algorithm1.L2: { run: sweeps2, measure: L2, published: 0.000018177, tolerance: 0.01 }
      algorithm2.L2: { run: layers2, measure: L2, published: 0.000013358, tolerance: 0.01 }
  t3-24:
    set:
      {
        mesh.cells: [24, 24],
        mesh.refine: 24,
        problem.advection: ["2*x - e^y", "3*y*cos(pi*x)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1))",
      }
    values:
      coarse.H1semiToFine:
        { run: coarse, measure: H1semiToFine, against: fine, published: 0.65736, tolerance: 0.005, notRun: size }
      algorithm1.H1semiToFine:
        { run: sweeps1, measure: H1semiToFine, against: fine, published: 0.025572, tolerance: 0.005, notRun: size }
      algorithm2.H1semiToFine:
        { run: sweeps1, measure: H1semiToFine, against: fine, published: 0.025574, tolerance: 0.005, notRun: size }
  t4-36:
    set:
      {
        mesh.cells: [36, 36],
        mesh.refine: 6,
        problem.advection: ["2*x - e^y", "3*y*cos(pi*x)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1))",
      }
    values:
      coarse.L2ToFine: { run: coarse, measure: L2ToFine, against: fine, published: 0.0039795, tolerance: 0.01 }
      algorithm1.L2ToFine:
        { run: sweeps2, measure: L2ToFine, against: fine, published: 0.000056307, tolerance: 0.01, missed: sweeps }
      algorithm2.L2ToFine: { run: layers2, measure: L2ToFine, against: fine, published: 0.000060148, tolerance: 0.01 }
  t4-49:
    set:
      {
        mesh.cells: [49, 49],
        mesh.refine: 7,
        problem.advection: ["2*x - e^y", "3*y*cos(pi*x)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1))",
      }
    values:
      coarse.L2ToFine: { run: coarse, measure: L2ToFine, against: fine, published: 0.0021721, tolerance: 0.01 }
      algorithm1.L2ToFine:
        { run: sweeps2, measure: L2ToFine, against: fine, published: 0.000030138, tolerance: 0.01, missed: sweeps }
      algorithm2.L2ToFine: { run: layers2, measure: L2ToFine, against: fine, published: 0.000032027, tolerance: 0.01 }
  t5-8:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [8, 8, 8], refine: 8, split: freefem },
        problem.advection: [1, 1, 1],
        problem.exact.u: "profile*(z^3 - z)",
      }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, published: 0.22774, tolerance: 0.001 }
      fine.H1semi: { run: fine, measure: H1semi, published: 0.033496, tolerance: 0.001, notRun: size }
      algorithm1.H1semi: { run: sweeps2, measure: H1semi, published: 0.033599, tolerance: 0.01, notRun: size }
      algorithm2.H1semi: { run: layers2, measure: H1semi, published: 0.035356, tolerance: 0.01, notRun: size }
  t5-10:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [10, 10, 10], refine: 10, split: freefem },
        problem.advection: [1, 1, 1],
        problem.exact.u: "profile*(z^3 - z)",
      }
    values:
      coarse.H1semi: { run: coarse, measure: H1semi, published: 0.18467, tolerance: 0.001 }
      fine.H1semi: { run: fine, measure: H1semi, published: 0.021515, tolerance: 0.001, notRun: size }
      algorithm1.H1semi: { run: sweeps2, measure: H1semi, published: 0.021696, tolerance: 0.01, notRun: size }
      algorithm2.H1semi: { run: layers2, measure: H1semi, published: 0.022719, tolerance: 0.01, notRun: size }
  t6-16:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [16, 16, 16], refine: 4, split: freefem },
        problem.advection: [1, 1, 1],
        problem.exact.u: "profile*(z^3 - z)",
      }
    values:
      coarse.L2: { run: coarse, measure: L2, published: 0.0028568, independent: 0.002856804, tolerance: 0.0002 }
      fine.L2: { run: fine, measure: L2, published: 0.00023929, tolerance: 0.001, notRun: size }
      algorithm1.L2: { run: sweeps2, measure: L2, published: 0.00023795, notRun: large }
      algorithm2.L2: { run: layers2, measure: L2, published: 0.00024903, notRun: large }
  t6-25:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [25, 25, 25], refine: 5, split: freefem },
        problem.advection: [1, 1, 1],
        problem.exact.u: "profile*(z^3 - z)",
      }
    values:
      coarse.L2: { run: coarse, measure: L2, published: 0.001185, tolerance: 0.001 }
      fine.L2: { run: fine, measure: L2, published: 0.000063981, tolerance: 0.001, notRun: size }
      algorithm1.L2: { run: sweeps2, measure: L2, published: 0.000062568, notRun: large }
      algorithm2.L2: { run: layers2, measure: L2, published: 0.000067538, notRun: large }
  t7-8:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [8, 8, 8], refine: 8, split: freefem },
        problem.advection: ["2*x*y - e^z", "3*x*z*cos(pi*y)", "sin(pi*x)*sin(pi*y)*sin(pi*z)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1)*(z + 0.1)*(sin(pi*z) + 1))",
      }
    values:
      coarse.H1semiToFine:
        { run: coarse, measure: H1semiToFine, against: fine, published: 2.5719, tolerance: 0.002, notRun: size }
      algorithm1.H1semiToFine:
        { run: sweeps2, measure: H1semiToFine, against: fine, published: 0.040252, notRun: large }
      algorithm2.H1semiToFine:
        { run: layers2, measure: H1semiToFine, against: fine, published: 0.042773, notRun: large }
  t7-10:
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [10, 10, 10], refine: 10, split: freefem },
        problem.advection: ["2*x*y - e^z", "3*x*z*cos(pi*y)", "sin(pi*x)*sin(pi*y)*sin(pi*z)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1)*(z + 0.1)*(sin(pi*z) + 1))",
      }
    values:
      coarse.H1semiToFine:
        { run: coarse, measure: H1semiToFine, against: fine, published: 2.1384, tolerance: 0.002, notRun: size }
      algorithm1.H1semiToFine:
        { run: sweeps2, measure: H1semiToFine, against: fine, published: 0.029719, notRun: large }
      algorithm2.H1semiToFine:
        { run: layers2, measure: H1semiToFine, against: fine, published: 0.030909, notRun: large }
  t8-16:
    notRun: large
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [16, 16, 16], refine: 4, split: freefem },
        problem.advection: ["2*x*y - e^z", "3*x*z*cos(pi*y)", "sin(pi*x)*sin(pi*y)*sin(pi*z)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1)*(z + 0.1)*(sin(pi*z) + 1))",
      }
    values:
      coarse.L2ToFine: { run: coarse, measure: L2ToFine, against: fine, published: 0.028568 }
      algorithm1.L2ToFine: { run: sweeps1, measure: L2ToFine, against: fine, published: 0.0015811 }
      algorithm2.L2ToFine: { run: sweeps1, measure: L2ToFine, against: fine, published: 0.0016892 }
  t8-25:
    notRun: large
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [25, 25, 25], refine: 5, split: freefem },
        problem.advection: ["2*x*y - e^z", "3*x*z*cos(pi*y)", "sin(pi*x)*sin(pi*y)*sin(pi*z)"],
        problem.source: "70*ln((x + 0.1)*(sin(pi*y) + 1)*(z + 0.1)*(sin(pi*z) + 1))",
      }
    values:
      coarse.L2ToFine: { run: coarse, measure: L2ToFine, against: fine, published: 0.012454 }
      algorithm1.L2ToFine: { run: sweeps2, measure: L2ToFine, against: fine, published: 0.000042787 }
      algorithm2.L2ToFine: { run: layers2, measure: L2ToFine, against: fine, published: 0.000044557 }
