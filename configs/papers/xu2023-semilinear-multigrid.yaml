authors: Xu, Wang and Xie
title: Local and parallel multigrid method for semilinear Neumann problem with nonlinear boundary condition
base:
  parameters: { w: exp(x - y)*sin(2*x + 3*y)/2 }
  mesh: { box: [[0, 1], [0, 1]] }
  problem: { type: elliptic, reaction: 1, source: 1 - u^3, boundary: [{ on: all, neumann: -u^3 }] }
  method: { name: local-multigrid, subdomains: [2, 2] }
  estimate: false
  output: { probes: [[0, 0], [0.5, 0.5]], integrals: { u: u } }
runs:
  multigrid: {}
  glued: { method.coarseCorrection: false }
  direct: { method: { name: galerkin } }
  refine1: { mesh.refine: 1 }
  refine2: { mesh.refine: 2 }
  refine4: { mesh.refine: 4 }
  refine8: { mesh.refine: 8 }
measures:
  integral: integrals.u
  normL2: norms.u.l2
  seminormH1: norms.u.h1
  atOrigin: probes.0.u
  atCentre: probes.1.u
  errorH1: sqrt(errors.u.l2^2 + errors.u.h1^2)
  errorL2: errors.u.l2
  distance: sqrt(distance.u.l2^2 + distance.u.h1^2)
notes:
  glued: This is the last level before its coarse correction, with that correction made on the levels below. The key coarseCorrection acts on all levels at once.
cases:
  ex1-direct-n8:
    small: true
    set: { mesh.cells: [8, 8], mesh.refine: 1 }
    values:
      integral: { run: direct, measure: integral, independent: 0.48212817, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.482232682, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0785014187, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.45247545, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.498598331, tolerance: 1e-07 }
  ex1-direct-n16:
    set: { mesh.cells: [8, 8], mesh.refine: 2 }
    values:
      integral: { run: direct, measure: integral, independent: 0.482245141, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.482349168, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0789949983, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.451800196, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.498324329, tolerance: 1e-07 }
  ex1-multigrid-n16:
    small: true
    set: { mesh.cells: [8, 8], mesh.refine: 2 }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.482245143, tolerance: 1e-07 }
      normL2: { run: multigrid, measure: normL2, independent: 0.482349173, tolerance: 1e-07 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0789950496, tolerance: 1e-06 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.45179762, tolerance: 1e-07 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.498325215, tolerance: 1e-07 }
      changeFromPreviousLevelH1:
        { run: refine1, measure: distance, against: multigrid, independent: 0.00895248226, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 5.11336013e-05, tolerance: 0.01 }
      gluedDistanceToDirectH1:
        { run: glued, measure: distance, against: direct, independent: 0.000390595368, tolerance: 0.01 }
      gluedIntegral: { run: glued, measure: integral, independent: 0.482304307, tolerance: 1e-07 }
  ex1-direct-n32:
    set: { mesh.cells: [8, 8], mesh.refine: 4 }
    values:
      integral: { run: direct, measure: integral, independent: 0.482274902, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.48237879, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.079120266, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.451608316, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.498255679, tolerance: 1e-07 }
  ex1-multigrid-n32:
    set: { mesh.cells: [8, 8], mesh.refine: 4 }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.482274905, tolerance: 1e-07 }
      normL2: { run: multigrid, measure: normL2, independent: 0.482378794, tolerance: 1e-07 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0791203064, tolerance: 1e-06 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.451607435, tolerance: 1e-07 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.498255929, tolerance: 1e-07 }
      changeFromPreviousLevelH1:
        { run: refine2, measure: distance, against: multigrid, independent: 0.00452109351, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 1.46764655e-05, tolerance: 0.01 }
      gluedDistanceToDirectH1: { independent: 0.0000945746107, tolerance: 0.01, notRun: glued }
      gluedIntegral: { independent: 0.482289986, tolerance: 1e-7, notRun: glued }
  ex1-direct-n64:
    set: { mesh.cells: [8, 8], mesh.refine: 8 }
    values:
      integral: { run: direct, measure: integral, independent: 0.482282387, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.482386239, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0791517624, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.451554397, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.498238506, tolerance: 1e-07 }
  ex1-multigrid-n64:
    set: { mesh.cells: [8, 8], mesh.refine: 8 }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.482282388, tolerance: 1e-07 }
      normL2: { run: multigrid, measure: normL2, independent: 0.48238624, tolerance: 1e-07 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0791517745, tolerance: 1e-06 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.451554093, tolerance: 1e-07 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.49823857, tolerance: 1e-07 }
      changeFromPreviousLevelH1:
        { run: refine4, measure: distance, against: multigrid, independent: 0.00226746236, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 3.89279383e-06, tolerance: 0.01 }
      gluedDistanceToDirectH1: { independent: 0.0000235980852, tolerance: 0.01, notRun: glued }
      gluedIntegral: { independent: 0.482286186, tolerance: 1e-7, notRun: glued }
  ex1-direct-n128:
    set: { mesh.cells: [8, 8], mesh.refine: 16 }
    values:
      integral: { run: direct, measure: integral, independent: 0.482284262, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.482388104, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0791596521, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.451539399, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.498234212, tolerance: 1e-07 }
  ex1-multigrid-n128:
    set: { mesh.cells: [8, 8], mesh.refine: 16 }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.482284262, tolerance: 1e-07 }
      normL2: { run: multigrid, measure: normL2, independent: 0.482388104, tolerance: 1e-07 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0791596553, tolerance: 1e-06 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.451539308, tolerance: 1e-07 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.498234228, tolerance: 1e-07 }
      changeFromPreviousLevelH1:
        { run: refine8, measure: distance, against: multigrid, independent: 0.00113480387, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 9.97161899e-07, tolerance: 0.01 }
      gluedDistanceToDirectH1: { independent: 0.00000589797319, tolerance: 0.01, notRun: glued }
      gluedIntegral: { independent: 0.482285213, tolerance: 1e-7, notRun: glued }
  ex3-direct-n8:
    set: { mesh: { file: "l-shape-8.msh", refine: 1 } }
    values:
      integral: { run: direct, measure: integral, independent: 0.338270694, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.390664337, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0575593834, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.434721486, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.454860148, tolerance: 1e-07 }
  ex3-direct-n16:
    set: { mesh: { file: "l-shape-8.msh", refine: 2 } }
    values:
      integral: { run: direct, measure: integral, independent: 0.338434538, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.390853819, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0585343906, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.433907213, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.454786558, tolerance: 1e-07 }
  ex3-multigrid-n16:
    small: true
    set: { mesh: { file: "l-shape-8.msh", refine: 2 } }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.338434538, tolerance: 1e-07 }
      normL2: { run: multigrid, measure: normL2, independent: 0.390853817, tolerance: 1e-07 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0585344628, tolerance: 1e-06 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.433904025, tolerance: 1e-07 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.454787593, tolerance: 1e-07 }
      changeFromPreviousLevelH1:
        { run: refine1, measure: distance, against: multigrid, independent: 0.0107144956, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 5.95624058e-05, tolerance: 0.01 }
      gluedDistanceToDirectH1:
        { run: glued, measure: distance, against: direct, independent: 0.000432090689, tolerance: 0.01 }
      gluedIntegral: { run: glued, measure: integral, independent: 0.338397776, tolerance: 1e-07 }
  ex3-direct-n32:
    set: { mesh: { file: "l-shape-8.msh", refine: 4 } }
    values:
      integral: { run: direct, measure: integral, independent: 0.338476842, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.390902711, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0587840196, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.433672556, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.454782999, tolerance: 1e-07 }
  ex3-multigrid-n32:
    set: { mesh: { file: "l-shape-8.msh", refine: 4 } }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.338476845, tolerance: 1e-07 }
      normL2: { run: multigrid, measure: normL2, independent: 0.390902713, tolerance: 1e-07 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0587840751, tolerance: 1e-06 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.433671378, tolerance: 1e-07 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.454783022, tolerance: 1e-07 }
      changeFromPreviousLevelH1:
        { run: refine2, measure: distance, against: multigrid, independent: 0.0054487766, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 1.93211113e-05, tolerance: 0.01 }
      gluedDistanceToDirectH1: { independent: 0.000113678418, tolerance: 0.01, notRun: glued }
      gluedIntegral: { independent: 0.338467723, tolerance: 1e-7, notRun: glued }
  ex3-direct-n64:
    set: { mesh: { file: "l-shape-8.msh", refine: 8 } }
    values:
      integral: { run: direct, measure: integral, independent: 0.338487589, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.390915126, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0588473976, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.433605974, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.454785619, tolerance: 1e-07 }
  ex3-multigrid-n64:
    set: { mesh: { file: "l-shape-8.msh", refine: 8 } }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.33848759, tolerance: 1e-07 }
      normL2: { run: multigrid, measure: normL2, independent: 0.390915127, tolerance: 1e-07 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0588474155, tolerance: 1e-06 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.433605569, tolerance: 1e-07 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.454785447, tolerance: 1e-07 }
      changeFromPreviousLevelH1:
        { run: refine4, measure: distance, against: multigrid, independent: 0.00274559053, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 5.42226382e-06, tolerance: 0.01 }
      gluedDistanceToDirectH1: { independent: 0.0000295809795, tolerance: 0.01, notRun: glued }
      gluedIntegral: { independent: 0.338485352, tolerance: 1e-7, notRun: glued }
  ex3-direct-n128:
    set: { mesh: { file: "l-shape-8.msh", refine: 16 } }
    values:
      integral: { run: direct, measure: integral, independent: 0.338490299, tolerance: 1e-07 }
      normL2: { run: direct, measure: normL2, independent: 0.390918256, tolerance: 1e-07 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0588633935, tolerance: 1e-06 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.433587326, tolerance: 1e-07 }
      atCentre: { run: direct, measure: atCentre, independent: 0.454787094, tolerance: 1e-07 }
  ex3-multigrid-n128:
    set: { mesh: { file: "l-shape-8.msh", refine: 16 } }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.338490299, tolerance: 1e-07 }
      normL2: { run: multigrid, measure: normL2, independent: 0.390918256, tolerance: 1e-07 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0588633983, tolerance: 1e-06 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.433587204, tolerance: 1e-07 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.454786985, tolerance: 1e-07 }
      changeFromPreviousLevelH1:
        { run: refine8, measure: distance, against: multigrid, independent: 0.00137833617, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 1.44149003e-06, tolerance: 0.01 }
      gluedDistanceToDirectH1: { independent: 0.00000759808284, tolerance: 0.01, notRun: glued }
      gluedIntegral: { independent: 0.338489746, tolerance: 1e-7, notRun: glued }
  ex2-direct-n8:
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [8, 8, 8],
        mesh.refine: 1,
        output.probes: [[0, 0, 0], [0.5, 0.5, 0.5]],
        method.subdomains: [2, 2, 2],
        problem.source: "1 - atan(u)",
        problem.boundary.0.neumann: "-u*sqrt(abs(u))",
        parameters.r: ["x - 1/2", "y - 1/2", "z - 1/2"],
        problem.diffusion: "[[1, 0, 0], [0, 1, 0], [0, 0, 1]] + outer(r, r)",
        problem.reaction: "exp((x - 1/2)*(y - 1/2)*(z - 1/2))",
      }
    values:
      integral: { run: direct, measure: integral, independent: 0.218548916, tolerance: 1e-05 }
      normL2: { run: direct, measure: normL2, independent: 0.21873242, tolerance: 1e-05 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0688500312, tolerance: 0.0001 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.191036861, tolerance: 1e-05 }
      atCentre: { run: direct, measure: atCentre, independent: 0.238420922, tolerance: 1e-05 }
  ex2-direct-n16:
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [8, 8, 8],
        mesh.refine: 2,
        output.probes: [[0, 0, 0], [0.5, 0.5, 0.5]],
        method.subdomains: [2, 2, 2],
        problem.source: "1 - atan(u)",
        problem.boundary.0.neumann: "-u*sqrt(abs(u))",
        parameters.r: ["x - 1/2", "y - 1/2", "z - 1/2"],
        problem.diffusion: "[[1, 0, 0], [0, 1, 0], [0, 0, 1]] + outer(r, r)",
        problem.reaction: "exp((x - 1/2)*(y - 1/2)*(z - 1/2))",
      }
    values:
      integral: { run: direct, measure: integral, independent: 0.218625304, tolerance: 1e-05 }
      normL2: { run: direct, measure: normL2, independent: 0.218808595, tolerance: 1e-05 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0691731132, tolerance: 0.0001 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.190622616, tolerance: 1e-05 }
      atCentre: { run: direct, measure: atCentre, independent: 0.238101566, tolerance: 1e-05 }
  ex2-multigrid-n16:
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [8, 8, 8],
        mesh.refine: 2,
        output.probes: [[0, 0, 0], [0.5, 0.5, 0.5]],
        method.subdomains: [2, 2, 2],
        problem.source: "1 - atan(u)",
        problem.boundary.0.neumann: "-u*sqrt(abs(u))",
        parameters.r: ["x - 1/2", "y - 1/2", "z - 1/2"],
        problem.diffusion: "[[1, 0, 0], [0, 1, 0], [0, 0, 1]] + outer(r, r)",
        problem.reaction: "exp((x - 1/2)*(y - 1/2)*(z - 1/2))",
      }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.218625298, tolerance: 1e-05 }
      normL2: { run: multigrid, measure: normL2, independent: 0.218808564, tolerance: 1e-05 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0691727368, tolerance: 0.0001 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.190623349, tolerance: 1e-05 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.23810123, tolerance: 1e-05 }
      changeFromPreviousLevelH1:
        { run: refine1, measure: distance, against: multigrid, independent: 0.0077041516, tolerance: 0.002 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 7.30319966e-05, tolerance: 0.02 }
      gluedDistanceToDirectH1:
        { run: glued, measure: distance, against: direct, independent: 0.000252471027, tolerance: 0.02 }
      gluedIntegral: { run: glued, measure: integral, independent: 0.218685285, tolerance: 1e-05 }
  ex4-direct-n8:
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [8, 8, 8],
        mesh.refine: 1,
        output.probes: [[0, 0, 0], [0.5, 0.5, 0.5]],
        method.subdomains: [2, 2, 2],
        problem.source: "1 - u*sqrt(abs(u))",
        problem.boundary.0.neumann: "-u*sqrt(abs(u))",
      }
    values:
      integral: { run: direct, measure: integral, independent: 0.241214436, tolerance: 1e-05 }
      normL2: { run: direct, measure: normL2, independent: 0.241541233, tolerance: 1e-05 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0991099928, tolerance: 0.0001 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.19817991, tolerance: 1e-05 }
      atCentre: { run: direct, measure: atCentre, independent: 0.266905098, tolerance: 1e-05 }
  ex4-direct-n16:
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [8, 8, 8],
        mesh.refine: 2,
        output.probes: [[0, 0, 0], [0.5, 0.5, 0.5]],
        method.subdomains: [2, 2, 2],
        problem.source: "1 - u*sqrt(abs(u))",
        problem.boundary.0.neumann: "-u*sqrt(abs(u))",
      }
    values:
      integral: { run: direct, measure: integral, independent: 0.241360797, tolerance: 1e-05 }
      normL2: { run: direct, measure: normL2, independent: 0.241685775, tolerance: 1e-05 }
      seminormH1: { run: direct, measure: seminormH1, independent: 0.0998021838, tolerance: 0.0001 }
      atOrigin: { run: direct, measure: atOrigin, independent: 0.196881632, tolerance: 1e-05 }
      atCentre: { run: direct, measure: atCentre, independent: 0.266457431, tolerance: 1e-05 }
  ex4-multigrid-n16:
    set:
      {
        mesh.box: [[0, 1], [0, 1], [0, 1]],
        mesh.cells: [8, 8, 8],
        mesh.refine: 2,
        output.probes: [[0, 0, 0], [0.5, 0.5, 0.5]],
        method.subdomains: [2, 2, 2],
        problem.source: "1 - u*sqrt(abs(u))",
        problem.boundary.0.neumann: "-u*sqrt(abs(u))",
      }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.241360781, tolerance: 1e-05 }
      normL2: { run: multigrid, measure: normL2, independent: 0.241685733, tolerance: 1e-05 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 0.0998020552, tolerance: 0.0001 }
      atOrigin: { run: multigrid, measure: atOrigin, independent: 0.196867469, tolerance: 1e-05 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.266458312, tolerance: 1e-05 }
      changeFromPreviousLevelH1:
        { run: refine1, measure: distance, against: multigrid, independent: 0.0115451009, tolerance: 0.002 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 9.64211355e-05, tolerance: 0.02 }
      gluedDistanceToDirectH1:
        { run: glued, measure: distance, against: direct, independent: 0.000399920387, tolerance: 0.02 }
      gluedIntegral: { run: glued, measure: integral, independent: 0.241396444, tolerance: 1e-05 }
  manufactured-direct-n8:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 1,
        problem.exact: { u: w },
        problem.source: "-div(grad(w)) + w + w^3 - u^3",
        problem.boundary.0.neumann: "dot(grad(w), n) + w^3 - u^3",
      }
    values:
      integral: { run: direct, measure: integral, independent: 0.220733971, tolerance: 9.999999999999999e-06 }
      normL2: { run: direct, measure: normL2, independent: 0.432339925, tolerance: 9.999999999999999e-06 }
      seminormH1: { run: direct, measure: seminormH1, independent: 1.54213912, tolerance: 9.999999999999999e-06 }
      atCentre: { run: direct, measure: atCentre, independent: 0.306590259, tolerance: 9.999999999999999e-06 }
      errorH1: { run: direct, measure: errorH1, independent: 0.328394745, tolerance: 0.0001 }
      errorL2: { run: direct, measure: errorL2, independent: 0.0119189729, tolerance: 0.0001 }
  manufactured-direct-n16:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 2,
        problem.exact: { u: w },
        problem.source: "-div(grad(w)) + w + w^3 - u^3",
        problem.boundary.0.neumann: "dot(grad(w), n) + w^3 - u^3",
      }
    values:
      integral: { run: direct, measure: integral, independent: 0.217217661, tolerance: 9.999999999999999e-06 }
      normL2: { run: direct, measure: normL2, independent: 0.435577898, tolerance: 9.999999999999999e-06 }
      seminormH1: { run: direct, measure: seminormH1, independent: 1.55732217, tolerance: 9.999999999999999e-06 }
      atCentre: { run: direct, measure: atCentre, independent: 0.301119118, tolerance: 9.999999999999999e-06 }
      errorH1: { run: direct, measure: errorH1, independent: 0.167752279, tolerance: 0.0001 }
      errorL2: { run: direct, measure: errorL2, independent: 0.00307171829, tolerance: 0.0001 }
  manufactured-multigrid-n16:
    small: true
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 2,
        problem.exact: { u: w },
        problem.source: "-div(grad(w)) + w + w^3 - u^3",
        problem.boundary.0.neumann: "dot(grad(w), n) + w^3 - u^3",
      }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.217248166, tolerance: 9.999999999999999e-06 }
      normL2: { run: multigrid, measure: normL2, independent: 0.435564702, tolerance: 9.999999999999999e-06 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 1.55725868, tolerance: 9.999999999999999e-06 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.301154731, tolerance: 9.999999999999999e-06 }
      errorH1: { run: multigrid, measure: errorH1, independent: 0.16786036, tolerance: 0.0001 }
      errorL2: { run: multigrid, measure: errorL2, independent: 0.00310610217, tolerance: 0.0001 }
      changeFromPreviousLevelH1:
        { run: refine1, measure: distance, against: multigrid, independent: 0.282999147, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 0.00491546358, tolerance: 0.01 }
      gluedDistanceToDirectH1:
        { run: glued, measure: distance, against: direct, independent: 0.0231069402, tolerance: 0.01 }
      gluedIntegral: { run: glued, measure: integral, independent: 0.223247288, tolerance: 9.999999999999999e-06 }
  manufactured-direct-n32:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 4,
        problem.exact: { u: w },
        problem.source: "-div(grad(w)) + w + w^3 - u^3",
        problem.boundary.0.neumann: "dot(grad(w), n) + w^3 - u^3",
      }
    values:
      integral: { run: direct, measure: integral, independent: 0.216298173, tolerance: 9.999999999999999e-06 }
      normL2: { run: direct, measure: normL2, independent: 0.436430607, tolerance: 9.999999999999999e-06 }
      seminormH1: { run: direct, measure: seminormH1, independent: 1.56114889, tolerance: 9.999999999999999e-06 }
      atCentre: { run: direct, measure: atCentre, independent: 0.2997091, tolerance: 9.999999999999999e-06 }
      errorH1: { run: direct, measure: errorH1, independent: 0.0844491844, tolerance: 0.0001 }
      errorL2: { run: direct, measure: errorL2, independent: 0.000774620444, tolerance: 0.0001 }
  manufactured-multigrid-n32:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 4,
        problem.exact: { u: w },
        problem.source: "-div(grad(w)) + w + w^3 - u^3",
        problem.boundary.0.neumann: "dot(grad(w), n) + w^3 - u^3",
      }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.216307742, tolerance: 9.999999999999999e-06 }
      normL2: { run: multigrid, measure: normL2, independent: 0.43642567, tolerance: 9.999999999999999e-06 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 1.56112549, tolerance: 9.999999999999999e-06 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.299720938, tolerance: 9.999999999999999e-06 }
      errorH1: { run: multigrid, measure: errorH1, independent: 0.0844746244, tolerance: 0.0001 }
      errorL2: { run: multigrid, measure: errorL2, independent: 0.000785708329, tolerance: 0.0001 }
      changeFromPreviousLevelH1:
        { run: refine2, measure: distance, against: multigrid, independent: 0.145197039, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 0.00163628107, tolerance: 0.01 }
      gluedDistanceToDirectH1: { independent: 0.00600470397, tolerance: 0.01, notRun: glued }
      gluedIntegral: { independent: 0.217895018, tolerance: 0.00001, notRun: glued }
  manufactured-direct-n64:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        problem.exact: { u: w },
        problem.source: "-div(grad(w)) + w + w^3 - u^3",
        problem.boundary.0.neumann: "dot(grad(w), n) + w^3 - u^3",
      }
    values:
      integral: { run: direct, measure: integral, independent: 0.216066337, tolerance: 9.999999999999999e-06 }
      normL2: { run: direct, measure: normL2, independent: 0.436647464, tolerance: 9.999999999999999e-06 }
      seminormH1: { run: direct, measure: seminormH1, independent: 1.56210669, tolerance: 9.999999999999999e-06 }
      atCentre: { run: direct, measure: atCentre, independent: 0.299354416, tolerance: 9.999999999999999e-06 }
      errorH1: { run: direct, measure: errorH1, independent: 0.0423130654, tolerance: 0.0001 }
      errorL2: { run: direct, measure: errorL2, independent: 0.000194174396, tolerance: 0.0001 }
  manufactured-multigrid-n64:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        problem.exact: { u: w },
        problem.source: "-div(grad(w)) + w + w^3 - u^3",
        problem.boundary.0.neumann: "dot(grad(w), n) + w^3 - u^3",
      }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.216068916, tolerance: 9.999999999999999e-06 }
      normL2: { run: multigrid, measure: normL2, independent: 0.436646131, tolerance: 9.999999999999999e-06 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 1.56210035, tolerance: 9.999999999999999e-06 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.299357661, tolerance: 9.999999999999999e-06 }
      errorH1: { run: multigrid, measure: errorH1, independent: 0.0423169083, tolerance: 0.0001 }
      errorL2: { run: multigrid, measure: errorL2, independent: 0.000197149442, tolerance: 0.0001 }
      changeFromPreviousLevelH1:
        { run: refine4, measure: distance, against: multigrid, independent: 0.0731310039, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 0.000442686034, tolerance: 0.01 }
      gluedDistanceToDirectH1: { independent: 0.00151593706, tolerance: 0.01, notRun: glued }
      gluedIntegral: { independent: 0.216471442, tolerance: 0.00001, notRun: glued }
  manufactured-direct-n128:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 16,
        problem.exact: { u: w },
        problem.source: "-div(grad(w)) + w + w^3 - u^3",
        problem.boundary.0.neumann: "dot(grad(w), n) + w^3 - u^3",
      }
    values:
      integral: { run: direct, measure: integral, independent: 0.216008319, tolerance: 9.999999999999999e-06 }
      normL2: { run: direct, measure: normL2, independent: 0.436701996, tolerance: 9.999999999999999e-06 }
      seminormH1: { run: direct, measure: seminormH1, independent: 1.56234621, tolerance: 9.999999999999999e-06 }
      atCentre: { run: direct, measure: atCentre, independent: 0.29926566, tolerance: 9.999999999999999e-06 }
      errorH1: { run: direct, measure: errorH1, independent: 0.0211697748, tolerance: 0.0001 }
      errorL2: { run: direct, measure: errorL2, independent: 4.85861739e-05, tolerance: 0.0001 }
  manufactured-multigrid-n128:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 16,
        problem.exact: { u: w },
        problem.source: "-div(grad(w)) + w + w^3 - u^3",
        problem.boundary.0.neumann: "dot(grad(w), n) + w^3 - u^3",
      }
    values:
      integral: { run: multigrid, measure: integral, independent: 0.216008975, tolerance: 9.999999999999999e-06 }
      normL2: { run: multigrid, measure: normL2, independent: 0.43670165, tolerance: 9.999999999999999e-06 }
      seminormH1: { run: multigrid, measure: seminormH1, independent: 1.56234457, tolerance: 9.999999999999999e-06 }
      atCentre: { run: multigrid, measure: atCentre, independent: 0.299266494, tolerance: 9.999999999999999e-06 }
      errorH1: { run: multigrid, measure: errorH1, independent: 0.0211703167, tolerance: 0.0001 }
      errorL2: { run: multigrid, measure: errorL2, independent: 4.93458904e-05, tolerance: 0.0001 }
      changeFromPreviousLevelH1:
        { run: refine8, measure: distance, against: multigrid, independent: 0.0366435453, tolerance: 0.001 }
      distanceToDirectH1:
        { run: multigrid, measure: distance, against: direct, independent: 0.000117051877, tolerance: 0.01 }
      gluedDistanceToDirectH1: { independent: 0.000381928947, tolerance: 0.01, notRun: glued }
      gluedIntegral: { independent: 0.216109998, tolerance: 0.00001, notRun: glued }
