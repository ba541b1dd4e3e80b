authors: Dai and Zhang
title: A subgrid stabilized method for Navier-Stokes equations with nonlinear slip boundary conditions
base:
  parameters: { nu: 0.05, theta: 0.01, phiX: x^2*(1 - x)*(5/4 - x), phiY: y^2*(1 - y)*(5/4 - y) }
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    type: navier-stokes
    viscosity: nu
    exact: { u: ["-x^2*y*(x - 1)*(3*y - 2)", "x*y^2*(y - 1)*(3*x - 2)"], p: (2*x - 1)*(2*y - 1) }
    boundary: # the paper's solution breaks the friction law; it solves the problem with this traction
      - { on: [left, bottom], velocity: [0, 0] }
      - { on: right, slip: { traction: exact } }
      - { on: top, slip: { traction: exact } }
  output:
    probes: [[0.25, 1], [0.5, 1], [0.75, 1], [1, 0.5], [0.5, 0.5]]
    integrals:
      energy: norm(grad(curl(x^2*(1 - x)*y^2*(1 - y))))^2
      fullSlipEnergy: norm(grad(curl(phiX*phiY)))^2
runs:
  one-level: &one
    problem.subgridViscosity: theta*h
    problem.subgridProjection: continuous
    method: { name: fixed-point, linearisation: oseen }
  two-level: &two
    method:
      name: multilevel
      coarse:
        { problem: { subgridViscosity: theta*h, subgridProjection: continuous }, iteration: { linearisation: oseen } }
      steps: [newton]
  one-level-tight: { <<: *one, method.relative: 1e-8 }
  two-level-tight: { <<: *two, method.coarse.iteration.relative: 1e-8 }
measures:
  velocityH1: errors.u.h1/sqrt(integrals.energy)
  fullSlipH1: errors.u.h1/sqrt(integrals.fullSlipEnergy)
  pressureL2Relative: 3*errors.p.l2
  solutionH1Seminorm: norms.u.h1
notes:
  errors: The printed velocity errors are of first order, which P2 is not, and most printed pressure errors lie below the best that P1 can do.
  count: The paper does not say in which norm it stops.
  large: The printed errors of this table are not those of its method, as the smaller rows show, so this row has no figure to meet.
cases:
  t2-49-nu0.05:
    set: { mesh.cells: [49, 49], mesh.refine: 1, parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative:
        {
          run: one-level,
          measure: velocityH1,
          published: 0.01092123,
          independent: 0.000927586005,
          tolerance: 0.005,
          note: errors,
        }
      pressureL2Relative:
        {
          run: one-level,
          measure: pressureL2Relative,
          published: 0.00027757,
          independent: 0.000322601469,
          tolerance: 0.001,
          note: errors,
        }
      oseenIterations: { run: one-level, measure: iterations.fine, published: 5, independent: 5, tolerance: 0.25 }
  t2-64-nu0.05:
    set: { mesh.cells: [64, 64], mesh.refine: 1, parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative:
        {
          run: one-level,
          measure: velocityH1,
          published: 0.00834321,
          independent: 0.000526093526,
          tolerance: 0.005,
          note: errors,
        }
      pressureL2Relative:
        {
          run: one-level,
          measure: pressureL2Relative,
          published: 0.00018247,
          independent: 0.000189106412,
          tolerance: 0.001,
          note: errors,
        }
      oseenIterations: { run: one-level, measure: iterations.fine, published: 5, independent: 5, tolerance: 0.25 }
  t2-49-nu0.005:
    set: { mesh.cells: [49, 49], mesh.refine: 1, parameters.nu: 0.005 }
    values:
      velocityH1SeminormRelative:
        {
          run: one-level,
          measure: velocityH1,
          published: 0.01220851,
          independent: 0.00518921461,
          tolerance: 0.005,
          note: errors,
        }
      pressureL2Relative:
        {
          run: one-level,
          measure: pressureL2Relative,
          published: 0.0002211,
          independent: 0.000322600815,
          tolerance: 0.001,
          note: errors,
        }
      oseenIterations:
        { run: one-level, measure: iterations.fine, published: 8, independent: 9, tolerance: 0.25, note: count }
  t1-64-nu0.05:
    set: { mesh.cells: [64, 64], mesh.refine: 1, parameters.nu: 0.05, parameters.theta: 1.0 }
    values:
      velocityH1SeminormRelative:
        {
          run: one-level,
          measure: velocityH1,
          published: 0.01113313,
          independent: 0.00847625891,
          tolerance: 0.005,
          note: errors,
        }
      pressureL2Relative:
        {
          run: one-level,
          measure: pressureL2Relative,
          published: 0.00019744,
          independent: 0.000198383614,
          tolerance: 0.001,
          note: errors,
        }
      oseenIterations:
        { run: one-level, measure: iterations.fine, published: 10, independent: 11, tolerance: 0.25, note: count }
  t3-7-49-nu0.05:
    set: { mesh.cells: [7, 7], mesh.refine: 7, parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative:
        {
          run: two-level,
          measure: velocityH1,
          published: 0.01094947,
          independent: 0.000909924271,
          tolerance: 0.005,
          note: errors,
        }
      pressureL2Relative:
        {
          run: two-level,
          measure: pressureL2Relative,
          published: 0.00028207,
          independent: 0.000322598788,
          tolerance: 0.001,
          note: errors,
        }
      oseenIterations:
        { run: two-level, measure: iterations.coarse, published: 5, independent: 6, tolerance: 0.25, note: count }
  t3-8-64-nu0.05:
    set: { mesh.cells: [8, 8], mesh.refine: 8, parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative:
        {
          run: two-level,
          measure: velocityH1,
          published: 0.0083594,
          independent: 0.000514961493,
          tolerance: 0.005,
          note: errors,
        }
      pressureL2Relative:
        {
          run: two-level,
          measure: pressureL2Relative,
          published: 0.00018529,
          independent: 0.000189105192,
          tolerance: 0.001,
          note: errors,
        }
      oseenIterations:
        { run: two-level, measure: iterations.coarse, published: 5, independent: 6, tolerance: 0.25, note: count }
  t3-7-49-nu0.005:
    set: { mesh.cells: [7, 7], mesh.refine: 7, parameters.nu: 0.005 }
    values:
      velocityH1SeminormRelative:
        {
          run: two-level,
          measure: velocityH1,
          published: 0.0143603,
          independent: 0.00581215538,
          tolerance: 0.005,
          note: errors,
        }
      pressureL2Relative:
        {
          run: two-level,
          measure: pressureL2Relative,
          published: 0.00023594,
          independent: 0.000325406006,
          tolerance: 0.001,
          note: errors,
        }
      oseenIterations:
        { run: two-level, measure: iterations.coarse, published: 11, independent: 12, tolerance: 0.25, note: count }
  t3-8-64-nu0.005:
    set: { mesh.cells: [8, 8], mesh.refine: 8, parameters.nu: 0.005 }
    values:
      velocityH1SeminormRelative:
        {
          run: two-level,
          measure: velocityH1,
          published: 0.00958131,
          independent: 0.00289407203,
          tolerance: 0.005,
          note: errors,
        }
      pressureL2Relative:
        {
          run: two-level,
          measure: pressureL2Relative,
          published: 0.00013586,
          independent: 0.000190024634,
          tolerance: 0.001,
          note: errors,
        }
      oseenIterations:
        { run: two-level, measure: iterations.coarse, published: 10, independent: 12, tolerance: 0.25, note: count }
  frozen-16:
    set: { mesh.cells: [16, 16], mesh.refine: 1, parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative:
        { run: one-level-tight, measure: velocityH1, independent: 0.0107704135, tolerance: 0.001 }
      pressureL2Relative:
        { run: one-level-tight, measure: pressureL2Relative, independent: 0.00302449587, tolerance: 0.001 }
      "u1(0.5,1)": { run: one-level-tight, measure: probes.1.u.0, independent: 0.125229705, tolerance: 0.001 }
  frozen-16-large-theta:
    set: { mesh.cells: [16, 16], mesh.refine: 1, parameters.nu: 0.05, parameters.theta: 1.0 }
    values:
      velocityH1SeminormRelative:
        { run: one-level-tight, measure: velocityH1, independent: 0.0785004088, tolerance: 0.001 }
      pressureL2Relative:
        { run: one-level-tight, measure: pressureL2Relative, independent: 0.00346505475, tolerance: 0.001 }
      "u1(0.5,1)": { run: one-level-tight, measure: probes.1.u.0, independent: 0.123926335, tolerance: 0.001 }
  frozen-4-16:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 4, parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative:
        { run: two-level-tight, measure: velocityH1, independent: 0.0107210497, tolerance: 0.001 }
      pressureL2Relative:
        { run: two-level-tight, measure: pressureL2Relative, independent: 0.00302445138, tolerance: 0.001 }
      "u1(0.5,1)": { run: two-level-tight, measure: probes.1.u.0, independent: 0.125256292, tolerance: 0.001 }
  full-slip-8:
    small: true
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 1,
        parameters.nu: 0.05,
        problem.exact.u: "-curl(phiX*phiY)",
        problem.boundary.1.slip: { friction: "nu*phiY" },
        problem.boundary.2.slip: { friction: "nu*phiX" },
      }
    values:
      velocityH1SeminormRelative:
        { run: one-level-tight, measure: fullSlipH1, independent: 0.137054762, tolerance: 0.001 }
      pressureL2Relative:
        { run: one-level-tight, measure: pressureL2Relative, independent: 0.0120795985, tolerance: 0.001 }
      "u1(0.5,1)": { run: one-level-tight, measure: probes.1.u.0, independent: 0.0253511918, tolerance: 0.001 }
  full-slip-16:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 1,
        parameters.nu: 0.05,
        problem.exact.u: "-curl(phiX*phiY)",
        problem.boundary.1.slip: { friction: "nu*phiY" },
        problem.boundary.2.slip: { friction: "nu*phiX" },
      }
    values:
      velocityH1SeminormRelative:
        { run: one-level-tight, measure: fullSlipH1, independent: 0.0257898972, tolerance: 0.001 }
      pressureL2Relative:
        { run: one-level-tight, measure: pressureL2Relative, independent: 0.00302430172, tolerance: 0.001 }
      "u1(0.5,1)": { run: one-level-tight, measure: probes.1.u.0, independent: 0.0236774097, tolerance: 0.001 }
  full-slip-32:
    set:
      {
        mesh.cells: [32, 32],
        mesh.refine: 1,
        parameters.nu: 0.05,
        problem.exact.u: "-curl(phiX*phiY)",
        problem.boundary.1.slip: { friction: "nu*phiY" },
        problem.boundary.2.slip: { friction: "nu*phiX" },
      }
    values:
      velocityH1SeminormRelative:
        { run: one-level-tight, measure: fullSlipH1, independent: 0.00489159446, tolerance: 0.001 }
      pressureL2Relative:
        { run: one-level-tight, measure: pressureL2Relative, independent: 0.000756350551, tolerance: 0.001 }
      "u1(0.5,1)": { run: one-level-tight, measure: probes.1.u.0, independent: 0.0234675665, tolerance: 0.001 }
  full-slip-4-16:
    set:
      {
        mesh.cells: [4, 4],
        mesh.refine: 4,
        parameters.nu: 0.05,
        problem.exact.u: "-curl(phiX*phiY)",
        problem.boundary.1.slip: { friction: "nu*phiY" },
        problem.boundary.2.slip: { friction: "nu*phiX" },
      }
    values:
      velocityH1SeminormRelative:
        { run: two-level-tight, measure: fullSlipH1, independent: 0.0260167488, tolerance: 0.001 }
      pressureL2Relative:
        { run: two-level-tight, measure: pressureL2Relative, independent: 0.00302436362, tolerance: 0.001 }
      "u1(0.5,1)": { run: two-level-tight, measure: probes.1.u.0, independent: 0.0236814525, tolerance: 0.001 }
  friction-sticks-8:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 1,
        parameters.nu: 0.05,
        problem.boundary.1.slip: { friction: "4*nu*y^2*(1 - y)" },
        problem.boundary.2.slip: { friction: "4*nu*x^2*(1 - x)" },
      }
    values:
      solutionH1Seminorm:
        { run: one-level-tight, measure: solutionH1Seminorm, independent: 0.0621289696, tolerance: 0.001 }
      "u1(0.5,0.5)": { run: one-level-tight, measure: probes.4.u.0, independent: -0.00593377112, tolerance: 0.002 }
      "u1(0.25,1)": { run: one-level-tight, measure: probes.0.u.0, independent: 0, absolute: 1e-7 }
      "u1(0.5,1)": { run: one-level-tight, measure: probes.1.u.0, independent: 0, absolute: 1e-7 }
      "u1(0.75,1)": { run: one-level-tight, measure: probes.2.u.0, independent: 0, absolute: 1e-7 }
      "u2(1,0.5)": { run: one-level-tight, measure: probes.3.u.1, independent: 0, absolute: 1e-7 }
  stick-slip-8:
    small: true
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 1,
        parameters.nu: 0.05,
        problem.boundary.1.slip: { friction: "1.6*nu*y^2*(1 - y)" },
        problem.boundary.2.slip: { friction: "1.6*nu*x^2*(1 - x)" },
      }
    values:
      solutionH1Seminorm:
        { run: one-level-tight, measure: solutionH1Seminorm, independent: 0.0645636357, tolerance: 0.001 }
      "u1(0.25,1)": { run: one-level-tight, measure: probes.0.u.0, independent: 0.00139886509, tolerance: 0.002 }
      "u1(0.5,1)": { run: one-level-tight, measure: probes.1.u.0, independent: 0.00586824784, tolerance: 0.002 }
      "u1(0.75,1)": { run: one-level-tight, measure: probes.2.u.0, independent: 0.00804572967, tolerance: 0.002 }
      "u1(0.5,0.5)": { run: one-level-tight, measure: probes.4.u.0, independent: -0.00689271293, tolerance: 0.002 }
      "u2(1,0.5)": { run: one-level-tight, measure: probes.3.u.1, independent: 0, absolute: 1e-7 }
  stick-slip-4-16:
    small: true
    set:
      {
        mesh.cells: [4, 4],
        mesh.refine: 4,
        parameters.nu: 0.05,
        problem.boundary.1.slip: { friction: "1.6*nu*y^2*(1 - y)" },
        problem.boundary.2.slip: { friction: "1.6*nu*x^2*(1 - x)" },
      }
    values:
      solutionH1Seminorm:
        { run: two-level-tight, measure: solutionH1Seminorm, independent: 0.0636768126, tolerance: 0.001 }
      "u1(0.5,1)": { run: two-level-tight, measure: probes.1.u.0, independent: 0.00383531983, tolerance: 0.002 }
      "u1(0.75,1)": { run: two-level-tight, measure: probes.2.u.0, independent: 0.00634672571, tolerance: 0.002 }
      "u2(1,0.5)": { run: two-level-tight, measure: probes.3.u.1, independent: -0.000196291154, tolerance: 0.002 }
      "u1(0.5,0.5)": { run: two-level-tight, measure: probes.4.u.0, independent: -0.00679216803, tolerance: 0.002 }
      "u1(0.25,1)": { run: two-level-tight, measure: probes.0.u.0, independent: 0, absolute: 1e-7 }
  t2-81-nu0.05:
    notRun: large
    set: { mesh.cells: [81, 81], parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative: { run: one-level, measure: velocityH1, published: 0.00658538 }
      pressureL2Relative: { run: one-level, published: 0.00012978 }
  t2-144-nu0.05:
    notRun: large
    set: { mesh.cells: [144, 144], parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative: { run: one-level, measure: velocityH1, published: 0.00370089 }
      pressureL2Relative: { run: one-level, published: 0.00006253 }
  t2-64-nu0.005:
    notRun: large
    set: { mesh.cells: [64, 64], parameters.nu: 0.005 }
    values:
      velocityH1SeminormRelative: { run: one-level, measure: velocityH1, published: 0.00881328 }
      pressureL2Relative: { run: one-level, published: 0.00012987 }
  t2-144-nu0.005:
    notRun: large
    set: { mesh.cells: [144, 144], parameters.nu: 0.005 }
    values:
      velocityH1SeminormRelative: { run: one-level, measure: velocityH1, published: 0.00371218 }
      pressureL2Relative: { run: one-level, published: 0.00002616 }
  t3-9-81-nu0.05:
    notRun: large
    set: { mesh.cells: [9, 9], mesh.refine: 9, parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative: { run: two-level, measure: velocityH1, published: 0.00659541 }
      pressureL2Relative: { run: two-level, published: 0.00013161 }
  t3-12-144-nu0.05:
    notRun: large
    set: { mesh.cells: [12, 12], mesh.refine: 12, parameters.nu: 0.05 }
    values:
      velocityH1SeminormRelative: { run: two-level, measure: velocityH1, published: 0.00370411 }
      pressureL2Relative: { run: two-level, published: 0.00006313 }
  t3-9-81-nu0.005:
    notRun: large
    set: { mesh.cells: [9, 9], mesh.refine: 9, parameters.nu: 0.005 }
    values:
      velocityH1SeminormRelative: { run: two-level, measure: velocityH1, published: 0.00709544 }
      pressureL2Relative: { run: two-level, published: 0.00008416 }
  t3-12-144-nu0.005:
    notRun: large
    set: { mesh.cells: [12, 12], mesh.refine: 12, parameters.nu: 0.005 }
    values:
      velocityH1SeminormRelative: { run: two-level, measure: velocityH1, published: 0.00376844 }
      pressureL2Relative: { run: two-level, published: 0.00002679 }
