authors: Shang
title: A three-step Oseen correction method for the steady Navier–Stokes equations
base:
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    type: navier-stokes
    viscosity: 1e-4
    convection: antisymmetric
    subgridViscosity: 0.1*h^2
    exact: { u: "curl(x^2*(x - 1)^2*y^2*(y - 1)^2)/2", p: 3*x^2 + 3*y^2 - 2 }
  method: { name: multilevel, coarse: { iteration: { linearisation: oseen } } }
runs:
  Present: { method.steps: [oseen, &again { linearisation: oseen, at: start }] }
  Std-Oseen: { method.steps: [oseen] }
  One-VMS: { method: { name: fixed-point, linearisation: oseen } }
  T-New: { method.steps: [oseen, { linearisation: oseen, scale: 2 }] } # a new matrix with the old right side
  W-Stab: { method.steps: [oseen, *again], problem.subgridViscosity: 0 }
  F-Oseen: { method.steps: [oseen, *again, *again] }
  T-Newton: { method.steps: [newton, newton] }
measures: { velocityH1Seminorm: errors.u.h1, pressureL2: errors.p.l2 }
notes:
  size: This row is left out for its size. Smaller rows of its table are checked.
  table2: Table 2 is left out for its size, 29 runs of 420,000 unknowns. Its five methods are checked on smaller meshes.
cases:
  t1-Present-8:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 2 }
    values:
      velocityH1Seminorm:
        {
          run: Present,
          measure: velocityH1Seminorm,
          published: 0.00885109,
          independent: 0.00885112269,
          tolerance: 0.0001,
        }
      pressureL2:
        { run: Present, measure: pressureL2, published: 0.00494106, independent: 0.00494106441, tolerance: 0.0001 }
  t1-Present-27:
    small: true
    set: { mesh.cells: [9, 9], mesh.refine: 3 }
    values:
      velocityH1Seminorm:
        {
          run: Present,
          measure: velocityH1Seminorm,
          published: 0.00122779,
          independent: 0.00122779152,
          tolerance: 0.0001,
        }
      pressureL2:
        { run: Present, measure: pressureL2, published: 0.000433783, independent: 0.000433782982, tolerance: 0.0001 }
  t1-Present-64:
    set: { mesh.cells: [16, 16], mesh.refine: 4 }
    values:
      velocityH1Seminorm:
        {
          run: Present,
          measure: velocityH1Seminorm,
          published: 0.00015578,
          independent: 0.000155780111,
          tolerance: 0.0001,
        }
      pressureL2:
        { run: Present, measure: pressureL2, published: 7.72041e-05, independent: 7.72040462e-05, tolerance: 0.0001 }
  t1-Std-Oseen-8:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 2 }
    values:
      velocityH1Seminorm:
        {
          run: Std-Oseen,
          measure: velocityH1Seminorm,
          published: 0.00945567,
          independent: 0.00945565367,
          tolerance: 0.0001,
        }
      pressureL2:
        { run: Std-Oseen, measure: pressureL2, published: 0.00494107, independent: 0.00494106949, tolerance: 0.0001 }
  t1-Std-Oseen-27:
    set: { mesh.cells: [9, 9], mesh.refine: 3 }
    values:
      velocityH1Seminorm:
        {
          run: Std-Oseen,
          measure: velocityH1Seminorm,
          published: 0.0015577,
          independent: 0.00155770459,
          tolerance: 0.0001,
        }
      pressureL2:
        { run: Std-Oseen, measure: pressureL2, published: 0.000433784, independent: 0.000433783718, tolerance: 0.0001 }
  t1-Std-Oseen-64:
    set: { mesh.cells: [16, 16], mesh.refine: 4 }
    values:
      velocityH1Seminorm:
        {
          run: Std-Oseen,
          measure: velocityH1Seminorm,
          published: 0.000241688,
          independent: 0.000241687498,
          tolerance: 0.0001,
        }
      pressureL2:
        { run: Std-Oseen, measure: pressureL2, published: 7.72042e-05, independent: 7.72042295e-05, tolerance: 0.0001 }
  t1-One-VMS-8:
    small: true
    set: { mesh.cells: [8, 8], mesh.refine: 1 }
    values:
      velocityH1Seminorm:
        {
          run: One-VMS,
          measure: velocityH1Seminorm,
          published: 0.00874645,
          independent: 0.00874646473,
          tolerance: 0.0001,
        }
      pressureL2:
        { run: One-VMS, measure: pressureL2, published: 0.00494106, independent: 0.00494106218, tolerance: 0.0001 }
  t1-One-VMS-27:
    set: { mesh.cells: [27, 27], mesh.refine: 1 }
    values:
      velocityH1Seminorm:
        {
          run: One-VMS,
          measure: velocityH1Seminorm,
          published: 0.00122174,
          independent: 0.00122173632,
          tolerance: 0.0001,
        }
      pressureL2:
        { run: One-VMS, measure: pressureL2, published: 0.000433783, independent: 0.000433782956, tolerance: 0.0001 }
  small-T-New-8:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 2 }
    values:
      velocityH1Seminorm: { run: T-New, measure: velocityH1Seminorm, independent: 0.00903740906, tolerance: 0.0001 }
      pressureL2: { run: T-New, measure: pressureL2, independent: 0.00494106114, tolerance: 0.0001 }
  small-F-Oseen-8:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 2 }
    values:
      velocityH1Seminorm: { run: F-Oseen, measure: velocityH1Seminorm, independent: 0.00876307289, tolerance: 0.0001 }
      pressureL2: { run: F-Oseen, measure: pressureL2, independent: 0.00494106216, tolerance: 0.0001 }
  small-T-Newton-8:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 2 }
    values:
      velocityH1Seminorm: { run: T-Newton, measure: velocityH1Seminorm, independent: 0.00874434692, tolerance: 0.0001 }
      pressureL2: { run: T-Newton, measure: pressureL2, independent: 0.00494106218, tolerance: 0.0001 }
  small-T-New-27:
    set: { mesh.cells: [9, 9], mesh.refine: 3 }
    values:
      velocityH1Seminorm: { run: T-New, measure: velocityH1Seminorm, independent: 0.00152548165, tolerance: 0.0001 }
      pressureL2: { run: T-New, measure: pressureL2, independent: 0.000433783384, tolerance: 0.0001 }
  small-F-Oseen-27:
    set: { mesh.cells: [9, 9], mesh.refine: 3 }
    values:
      velocityH1Seminorm: { run: F-Oseen, measure: velocityH1Seminorm, independent: 0.0012220678, tolerance: 0.0001 }
      pressureL2: { run: F-Oseen, measure: pressureL2, independent: 0.000433782959, tolerance: 0.0001 }
  small-T-Newton-27:
    set: { mesh.cells: [9, 9], mesh.refine: 3 }
    values:
      velocityH1Seminorm: { run: T-Newton, measure: velocityH1Seminorm, independent: 0.00122173599, tolerance: 0.0001 }
      pressureL2: { run: T-Newton, measure: pressureL2, independent: 0.000433782956, tolerance: 0.0001 }
  small-W-Stab-27:
    set: { mesh.cells: [9, 9], mesh.refine: 3 }
    values:
      velocityH1Seminorm: { run: W-Stab, measure: velocityH1Seminorm, independent: 0.000116082952, tolerance: 0.0001 }
      pressureL2: { run: W-Stab, measure: pressureL2, independent: 0.000433782945, tolerance: 0.0001 }
  small-Present-27-nu1:
    set: { mesh.cells: [9, 9], mesh.refine: 3, problem.viscosity: 1 }
    values:
      velocityH1Seminorm: { run: Present, measure: velocityH1Seminorm, independent: 0.000115266806, tolerance: 0.0001 }
      pressureL2: { run: Present, measure: pressureL2, independent: 0.000433787078, tolerance: 0.0001 }
  cavity-Std-Oseen:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: antisymmetric,
            subgridViscosity: "0.025*h",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
        method.coarse.iteration.relative: 1e-08,
      }
    values:
      "u1(0.5,0.1)": { run: Std-Oseen, measure: probes.0.u.0, independent: -0.314308014, tolerance: 0.0001 }
      "u1(0.5,0.5)": { run: Std-Oseen, measure: probes.1.u.0, independent: -0.0577605218, tolerance: 0.0001 }
      "u1(0.5,0.9)": { run: Std-Oseen, measure: probes.2.u.0, independent: 0.382744961, tolerance: 0.0001 }
      "u2(0.1,0.5)": { run: Std-Oseen, measure: probes.3.u.1, independent: 0.347587923, tolerance: 0.0001 }
      "u2(0.9,0.5)": { run: Std-Oseen, measure: probes.4.u.1, independent: -0.503074053, tolerance: 0.0001 }
  cavity-Present:
    small: true
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: antisymmetric,
            subgridViscosity: "0.025*h",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
        method.coarse.iteration.relative: 1e-08,
      }
    values:
      "u1(0.5,0.1)": { run: Present, measure: probes.0.u.0, independent: -0.319292973, tolerance: 0.0001 }
      "u1(0.5,0.5)": { run: Present, measure: probes.1.u.0, independent: -0.0582054135, tolerance: 0.0001 }
      "u1(0.5,0.9)": { run: Present, measure: probes.2.u.0, independent: 0.38572169, tolerance: 0.0001 }
      "u2(0.1,0.5)": { run: Present, measure: probes.3.u.1, independent: 0.348962892, tolerance: 0.0001 }
      "u2(0.9,0.5)": { run: Present, measure: probes.4.u.1, independent: -0.534978074, tolerance: 0.0001 }
  cavity-T-New:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: antisymmetric,
            subgridViscosity: "0.025*h",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
        method.coarse.iteration.relative: 1e-08,
      }
    values:
      "u1(0.5,0.1)": { run: T-New, measure: probes.0.u.0, independent: -0.304766597, tolerance: 0.0001 }
      "u1(0.5,0.5)": { run: T-New, measure: probes.1.u.0, independent: -0.0571097979, tolerance: 0.0001 }
      "u1(0.5,0.9)": { run: T-New, measure: probes.2.u.0, independent: 0.363657818, tolerance: 0.0001 }
      "u2(0.1,0.5)": { run: T-New, measure: probes.3.u.1, independent: 0.329563456, tolerance: 0.0001 }
      "u2(0.9,0.5)": { run: T-New, measure: probes.4.u.1, independent: -0.541783969, tolerance: 0.0001 }
  cavity-F-Oseen:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: antisymmetric,
            subgridViscosity: "0.025*h",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
        method.coarse.iteration.relative: 1e-08,
      }
    values:
      "u1(0.5,0.1)": { run: F-Oseen, measure: probes.0.u.0, independent: -0.317745097, tolerance: 0.0001 }
      "u1(0.5,0.5)": { run: F-Oseen, measure: probes.1.u.0, independent: -0.0605370318, tolerance: 0.0001 }
      "u1(0.5,0.9)": { run: F-Oseen, measure: probes.2.u.0, independent: 0.394615258, tolerance: 0.0001 }
      "u2(0.1,0.5)": { run: F-Oseen, measure: probes.3.u.1, independent: 0.350317596, tolerance: 0.0001 }
      "u2(0.9,0.5)": { run: F-Oseen, measure: probes.4.u.1, independent: -0.536821926, tolerance: 0.0001 }
  cavity-T-Newton:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: antisymmetric,
            subgridViscosity: "0.025*h",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
        method.coarse.iteration.relative: 1e-08,
      }
    values:
      "u1(0.5,0.1)": { run: T-Newton, measure: probes.0.u.0, independent: -0.309587876, tolerance: 0.0001 }
      "u1(0.5,0.5)": { run: T-Newton, measure: probes.1.u.0, independent: -0.0620821349, tolerance: 0.0001 }
      "u1(0.5,0.9)": { run: T-Newton, measure: probes.2.u.0, independent: 0.393631973, tolerance: 0.0001 }
      "u2(0.1,0.5)": { run: T-Newton, measure: probes.3.u.1, independent: 0.351270383, tolerance: 0.0001 }
      "u2(0.9,0.5)": { run: T-Newton, measure: probes.4.u.1, independent: -0.53528792, tolerance: 0.0001 }
  t1-Present-125:
    set: { mesh.cells: [25, 25], mesh.refine: 5 }
    values:
      velocityH1Seminorm: { run: Present, published: 0.0000247966, tolerance: 0.002 }
      pressureL2: { run: Present, published: 0.0000202387, tolerance: 0.002 }
  t1-Present-216:
    notRun: size
    set: { mesh.cells: [36, 36], mesh.refine: 6 }
    values:
      velocityH1Seminorm: { run: Present, published: 0.00000539433, tolerance: 0.002 }
      pressureL2: { run: Present, published: 0.00000677866, tolerance: 0.002 }
  t1-Std-Oseen-125:
    set: { mesh.cells: [25, 25], mesh.refine: 5 }
    values:
      velocityH1Seminorm: { run: Std-Oseen, published: 0.0000517066, tolerance: 0.002 }
      pressureL2: { run: Std-Oseen, published: 0.0000202387, tolerance: 0.002 }
  t1-Std-Oseen-216:
    notRun: size
    set: { mesh.cells: [36, 36], mesh.refine: 6 }
    values:
      velocityH1Seminorm: { run: Std-Oseen, published: 0.0000142059, tolerance: 0.002 }
      pressureL2: { run: Std-Oseen, published: 0.00000677873, tolerance: 0.002 }
  t1-One-VMS-64:
    set: { mesh.cells: [64, 64] }
    values:
      velocityH1Seminorm: { run: One-VMS, published: 0.000153435, tolerance: 0.002 }
      pressureL2: { run: One-VMS, published: 0.0000772041, tolerance: 0.002 }
  t1-One-VMS-125:
    notRun: size
    set: { mesh.cells: [125, 125] }
    values:
      velocityH1Seminorm: { run: One-VMS, published: 0.0000237394, tolerance: 0.002 }
      pressureL2: { run: One-VMS, published: 0.0000202387, tolerance: 0.002 }
  t1-One-VMS-216:
    notRun: size
    set: { mesh.cells: [216, 216] }
    values:
      velocityH1Seminorm: { run: One-VMS, published: 0.00000497126, tolerance: 0.002 }
      pressureL2: { run: One-VMS, published: 0.00000677857, tolerance: 0.002 }
  t2-Present:
    notRun: table2
    values:
      "velocityH1Seminorm nu=1e-1": { published: 0.00000180733, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-2": { published: 0.00000180793, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-3": { published: 0.0000018675, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-4": { published: 0.00000539433, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-5": { published: 0.0000475197, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-6": { published: 0.000368516, tolerance: 0.01 }
  t2-T-New:
    notRun: table2
    values:
      "velocityH1Seminorm nu=1e-1": { published: 0.00000180733, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-2": { published: 0.00000180801, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-3": { published: 0.00000189131, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-4": { published: 0.0000136087, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-5": { published: 0.000308918, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-6": { published: 0.0020353, tolerance: 0.01 }
  t2-W-Stab:
    notRun: table2
    values:
      "velocityH1Seminorm nu=1e-1": { published: 0.00000180732, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-2": { published: 0.00000180732, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-3": { published: 0.00000180732, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-4": { published: 0.00000180789, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-5": { published: 0.00000185887, tolerance: 0.01 }
  t2-F-Oseen:
    notRun: table2
    values:
      "velocityH1Seminorm nu=1e-1": { published: 0.00000180733, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-2": { published: 0.00000180793, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-3": { published: 0.00000186747, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-4": { published: 0.00000499212, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-5": { published: 0.0000414871, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-6": { published: 0.000226104, tolerance: 0.01 }
  t2-T-Newton:
    notRun: table2
    values:
      "velocityH1Seminorm nu=1e-1": { published: 0.00000180733, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-2": { published: 0.00000180793, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-3": { published: 0.00000186747, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-4": { published: 0.00000497125, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-5": { published: 0.0000404561, tolerance: 0.01 }
      "velocityH1Seminorm nu=1e-6": { published: 0.00019037, tolerance: 0.01 }
