authors: Shang and Qin
title: A simplified parallel two-level iterative method for simulation of incompressible Navier-Stokes equations
base:
  parameters: { gx: x^2*(x - 1)^2, gy: y^2*(y - 1)^2, dx: "grad(gx)[0]", dy: "grad(gy)[1]" }
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    type: navier-stokes
    viscosity: 0.1
    convection: antisymmetric
    exact: { u: [5*gx*dy, -5*dx*gy], p: 3*x^2 + 3*y^2 - 2 }
  method: { name: local-parallel, glue: piecewise }
runs:
  absolute125: { method.absolute: 6.4e-6 } # 0.1 h² for h = 1/125
measures:
  relativeVelocityH1semi: errors.u.h1/(2/7)
  relativePressureL2: errors.p.l2/sqrt(1.6)
  velocityH1semi: errors.u.h1
  pressureL2: errors.p.l2
  stokesSolves: iterations.fine
  coarseSolves: iterations.coarse
notes:
  square: The paper seems to mesh each enlarged subdomain on its own; its higher pressure error is unexplained.
  cube: The paper does not describe its tetrahedra. Its pressure errors are those of the coarse solution.
  cut: A cell that a block cuts goes whole to the block with its centroid, and the independent computation parts it.
  count: The paper does not count the first Stokes solve here.
  large: The paper does not describe its tetrahedra, and its pressure errors are those of the coarse solution, so this large row has no figure to meet.
  mean: A local pressure has zero mean on its enlarged subdomain, as in the paper. No key shifts it to zero mean on its block.
cases:
  standard-27:
    small: true
    set: { mesh.cells: [27, 27], mesh.refine: 1, method: { name: fixed-point, linearisation: stokes } }
    values:
      relativeVelocityH1semi:
        { measure: relativeVelocityH1semi, published: 0.00403434, independent: 0.004034331, tolerance: 0.0001 }
      relativePressureL2:
        { measure: relativePressureL2, published: 0.000342939, independent: 0.0003429387, tolerance: 0.0001 }
      stokesSolves: { measure: stokesSolves, published: 3, independent: 4, tolerance: 0, note: count }
  standard-28:
    set: { mesh.cells: [28, 28], mesh.refine: 1, method: { name: fixed-point, linearisation: stokes } }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.003752203, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0003188802, tolerance: 0.0001 }
      stokesSolves: { measure: stokesSolves, independent: 4, tolerance: 0 }
  standard-32:
    set: { mesh.cells: [32, 32], mesh.refine: 1, method: { name: fixed-point, linearisation: stokes } }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.002874927, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.000244142, tolerance: 0.0001 }
      stokesSolves: { measure: stokesSolves, independent: 4, tolerance: 0 }
  standard-64:
    set: { mesh.cells: [64, 64], mesh.refine: 1, method: { name: fixed-point, linearisation: stokes } }
    values:
      relativeVelocityH1semi:
        { measure: relativeVelocityH1semi, published: 0.000720131, independent: 0.0007200931, tolerance: 0.0001 }
      relativePressureL2:
        { measure: relativePressureL2, published: 6.1036e-05, independent: 6.10352e-05, tolerance: 0.0001 }
      stokesSolves: { measure: stokesSolves, published: 3, independent: 4, tolerance: 0, note: count }
  t1-64:
    set:
      {
        mesh.cells: [32, 32],
        mesh.refine: 2,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi:
        {
          measure: relativeVelocityH1semi,
          published: 0.000726862,
          independent: 0.000723082,
          tolerance: 0.0001,
          note: square,
        }
      relativePressureL2:
        {
          measure: relativePressureL2,
          published: 7.33137e-05,
          independent: 6.104359e-05,
          tolerance: 0.0001,
          note: square,
        }
  nested-N8-n16:
    small: true
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 2,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.01176638, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0009785629, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N14-n28:
    set:
      {
        mesh.cells: [14, 14],
        mesh.refine: 2,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.003794851, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.000319074, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N16-n32:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.002901878, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0002442547, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N18-n36:
    set:
      {
        mesh.cells: [18, 18],
        mesh.refine: 2,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.002290925, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0001929725, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N18-n54:
    set:
      {
        mesh.cells: [18, 18],
        mesh.refine: 3,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.001171639, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 8.885551e-05, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N16-n32-ov2:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method.subdomains: [2, 2],
        method.overlap: { fine: 2 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.002875408, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0002441444, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N16-n32-jx4-jy4:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method.subdomains: [4, 4],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.002984105, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0002443202, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N8-n32-ov1:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 4,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.006681111, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0003920256, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N8-n32-ov2:
    small: true
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 4,
        method.subdomains: [2, 2],
        method.overlap: { fine: 2 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.00388834, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0002502804, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N8-n32-ov4:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 4,
        method.subdomains: [2, 2],
        method.overlap: { fine: 4 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.002956731, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0002445185, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 4, tolerance: 0 }
  nested-N16-n32-nu0.01:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
        problem.viscosity: 0.01,
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.00290298, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0002441418, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 8, tolerance: 0 }
  nested-N16-n32-nu0.005:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
        problem.viscosity: 0.005,
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.002906331, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.000244141, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 14, tolerance: 0 }
  nested-N16-n32-newton1:
    small: true
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: newton },
      }
    values:
      relativeVelocityH1semi: { measure: relativeVelocityH1semi, independent: 0.002901878, tolerance: 0.0001 }
      relativePressureL2: { measure: relativePressureL2, independent: 0.0002442547, tolerance: 0.0001 }
      coarseSolves: { measure: coarseSolves, independent: 3, tolerance: 0 }
  iterations-nu0.01:
    set:
      {
        mesh.cells: [50, 50],
        mesh.refine: 1,
        problem.viscosity: 0.01,
        method: { name: fixed-point, linearisation: stokes },
      }
    values:
      "solves, relative increment < 1e-6": { measure: stokesSolves, published: 8, independent: 8, tolerance: 0 }
      "solves, increment < 0.1 h^2":
        { run: absolute125, measure: stokesSolves, published: 5, independent: 5, tolerance: 0 }
  iterations-nu0.005:
    set:
      {
        mesh.cells: [50, 50],
        mesh.refine: 1,
        problem.viscosity: 0.005,
        method: { name: fixed-point, linearisation: stokes },
      }
    values:
      "solves, relative increment < 1e-6": { measure: stokesSolves, published: 14, independent: 14, tolerance: 0 }
      "solves, increment < 0.1 h^2":
        { run: absolute125, measure: stokesSolves, published: 8, independent: 8, tolerance: 0 }
  "3d-4-nu0.1":
    small: true
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [2, 2, 2],
        mesh.refine: 2,
        method.subdomains: [2, 2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes, absolute: 0.00625 },
        problem.exact:
          { u: ["gx*(dy*gz - gy*dz)", "gy*(dz*gx - gz*dx)", "gz*(dx*gy - gx*dy)"], p: "x^2 + y^2 + z^2 - 1" },
        parameters.gz: "z^2*(z - 1)^2",
        parameters.dz: "grad(gz)[2]",
      }
    values:
      velocityH1semi:
        { measure: velocityH1semi, published: 0.0397858, independent: 0.0008121866, tolerance: 0.001, note: cube }
      pressureL2: { measure: pressureL2, published: 0.0329596, independent: 0.008068809, tolerance: 0.001, note: cube }
  "3d-8-nu0.1":
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [4, 4, 4],
        mesh.refine: 2,
        method.subdomains: [2, 2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes, absolute: 0.0015625 },
        problem.exact:
          { u: ["gx*(dy*gz - gy*dz)", "gy*(dz*gx - gz*dx)", "gz*(dx*gy - gx*dy)"], p: "x^2 + y^2 + z^2 - 1" },
        parameters.gz: "z^2*(z - 1)^2",
        parameters.dz: "grad(gz)[2]",
      }
    values:
      velocityH1semi:
        { measure: velocityH1semi, published: 0.00761281, independent: 0.0002229375, tolerance: 0.001, note: cube }
      pressureL2: { measure: pressureL2, published: 0.00799658, independent: 0.002017199, tolerance: 0.001, note: cube }
  "3d-8-nu0.001":
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [4, 4, 4],
        mesh.refine: 2,
        method.subdomains: [2, 2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes, absolute: 0.0015625 },
        problem.viscosity: 0.001,
        problem.exact:
          { u: ["gx*(dy*gz - gy*dz)", "gy*(dz*gx - gz*dx)", "gz*(dx*gy - gx*dy)"], p: "x^2 + y^2 + z^2 - 1" },
        parameters.gz: "z^2*(z - 1)^2",
        parameters.dz: "grad(gz)[2]",
      }
    values:
      velocityH1semi:
        { measure: velocityH1semi, published: 0.760167, independent: 0.0002244154, tolerance: 0.001, note: cube }
      pressureL2: { measure: pressureL2, published: 0.0079984, independent: 0.002017179, tolerance: 0.001, note: cube }
  "3d-standard-4":
    small: true
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [4, 4, 4],
        mesh.refine: 1,
        method: { name: fixed-point, linearisation: stokes, absolute: 0.00625 },
        problem.exact:
          { u: ["gx*(dy*gz - gy*dz)", "gy*(dz*gx - gz*dx)", "gz*(dx*gy - gx*dy)"], p: "x^2 + y^2 + z^2 - 1" },
        parameters.gz: "z^2*(z - 1)^2",
        parameters.dz: "grad(gz)[2]",
      }
    values:
      velocityH1semi: { measure: velocityH1semi, independent: 0.0007165219, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.008068745, tolerance: 0.001 }
  t1-27:
    small: true
    set:
      {
        mesh.cells: [27, 27],
        method.coarseMesh.cells: [18, 18],
        method.subdomains: [2, 2],
        method.coarseIteration.linearisation: stokes,
      }
    values:
      relativeVelocityH1semi: { note: square, published: 0.00380327, independent: 0.004034175, tolerance: 0.001 }
      relativePressureL2: { note: square, published: 0.000355402, independent: 0.0003429476, tolerance: 0.001 }
  t1-125:
    set:
      {
        mesh.cells: [125, 125],
        method.coarseMesh.cells: [50, 50],
        method.subdomains: [2, 2],
        method.coarseIteration.linearisation: stokes,
      }
    values:
      relativeVelocityH1semi: { note: square, published: 0.00020287, independent: 0.0001894288, tolerance: 0.002 }
      relativePressureL2: { note: square, published: 1.68941e-05, independent: 1.601035e-05, tolerance: 0.002 }
  nested-N9-n27:
    small: true
    set:
      {
        mesh.cells: [27, 27],
        method.coarseMesh.cells: [9, 9],
        method.subdomains: [2, 2],
        method.coarseIteration.linearisation: stokes,
      }
    values:
      relativeVelocityH1semi: { independent: 0.004186482, tolerance: 0.0001, missed: cut }
      relativePressureL2: { independent: 0.000343375, tolerance: 0.0001, missed: cut }
      coarseSolves: { independent: 4, tolerance: 0 }
  standard-125:
    set: { mesh.cells: [125, 125], method: { name: fixed-point, linearisation: stokes } }
    values:
      relativeVelocityH1semi: { published: 0.000189005, tolerance: 0.003 }
      relativePressureL2: { published: 1.60029e-05, tolerance: 0.003 }
  nested-N8-n32-mean1:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 4,
        method.subdomains: [2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes },
      }
    values:
      relativeVelocityH1semi: { independent: 0.006681111, tolerance: 0.0001 }
      relativePressureL2: { independent: 0.0002819385, tolerance: 0.0001, notRun: mean }
      coarseSolves: { independent: 4, tolerance: 0 }
  "3d-12-nu0.1":
    notRun: large
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [6, 6, 6], refine: 2 },
        method.subdomains: [2, 2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes, absolute: 0.00069444 },
        problem.exact:
          &cube { u: ["gx*(dy*gz - gy*dz)", "gy*(dz*gx - gz*dx)", "gz*(dx*gy - gx*dy)"], p: "x^2 + y^2 + z^2 - 1" },
        parameters.gz: "z^2*(z - 1)^2",
        parameters.dz: "grad(gz)[2]",
      }
    values:
      velocityH1semi: { published: 0.00283863 }
      pressureL2: { published: 0.00355064 }
  "3d-16-nu0.1":
    notRun: large
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [8, 8, 8], refine: 2 },
        method.subdomains: [2, 2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes, absolute: 0.00039063 },
        problem.exact: *cube,
        parameters.gz: "z^2*(z - 1)^2",
        parameters.dz: "grad(gz)[2]",
      }
    values:
      velocityH1semi: { published: 0.00142742 }
      pressureL2: { published: 0.00199967 }
  "3d-20-nu0.1":
    notRun: large
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [10, 10, 10], refine: 2 },
        method.subdomains: [2, 2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes, absolute: 0.00025 },
        problem.exact: *cube,
        parameters.gz: "z^2*(z - 1)^2",
        parameters.dz: "grad(gz)[2]",
      }
    values:
      velocityH1semi: { published: 0.000868242 }
      pressureL2: { published: 0.00128148 }
  "3d-8-nu1":
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [4, 4, 4], refine: 2 },
        method.subdomains: [2, 2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes, absolute: 0.0015625 },
        problem.viscosity: 1,
        problem.exact: *cube,
        parameters.gz: "z^2*(z - 1)^2",
        parameters.dz: "grad(gz)[2]",
      }
    values:
      velocityH1semi: { published: 0.000862893, missed: cube }
      pressureL2: { published: 0.00798686, missed: cube }
  "3d-8-nu0.01":
    set:
      {
        mesh: { box: [[0, 1], [0, 1], [0, 1]], cells: [4, 4, 4], refine: 2 },
        method.subdomains: [2, 2, 2],
        method.overlap: { fine: 1 },
        method.coarseIteration: { linearisation: stokes, absolute: 0.0015625 },
        problem.viscosity: 0.01,
        problem.exact: *cube,
        parameters.gz: "z^2*(z - 1)^2",
        parameters.dz: "grad(gz)[2]",
      }
    values:
      velocityH1semi: { published: 0.0760202, missed: cube }
      pressureL2: { published: 0.00799817, missed: cube }
