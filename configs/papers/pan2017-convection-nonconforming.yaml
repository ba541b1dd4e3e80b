# Most independent two-level figures were integrated at edge midpoints, where the coarse solution or its gradient jumps.
# Those that this spoils are left out. Those of the Stokes corrections in Table 2 come from a rule with interior points.
authors: Pan, Zhang, Yang and Su
title: Two-level stabilized nonconforming finite element algorithms for the conduction-convection equations
base:
  parameters:
    U: curl(sin(pi*x)^2*sin(pi*y)^2)
    P: cos(pi*x)*cos(pi*y)
    Theta: U[0] + U[1]
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    { type: natural-convection, viscosity: 1, buoyancy: 1, pressureStabilisation: 1, exact: { u: U, p: P, T: Theta } }
  element: P1nc-P1-P1
  output:
    integrals: { uL2: norm(U)^2, uH1: norm(grad(U))^2, pL2: P^2, TL2: Theta^2, TH1: norm(grad(Theta))^2 }
  method: { name: multilevel, coarse: { iteration: { linearisation: stokes } } }
measures:
  velocityL2: errors.u.l2/sqrt(integrals.uL2)
  velocityH1: errors.u.h1/sqrt(integrals.uH1)
  pressureL2: errors.p.l2/sqrt(integrals.pL2)
  temperatureL2: errors.T.l2/sqrt(integrals.TL2)
  temperatureH1: errors.T.h1/sqrt(integrals.TH1)
  velocityL2Norm: norms.u.l2
  temperatureH1Seminorm: norms.T.h1
  pressureL2Norm: norms.p.l2
notes:
  conforming: The paper does not spell out its conforming variants; with the same stabilisation their pressures differ by a few per cent.
cases:
  t2-nc-4.1-H20:
    set: { mesh.cells: [20, 20], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { measure: velocityH1, published: 0.037, independent: 0.0370002, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.0389, independent: 0.03885512, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0302, independent: 0.03023486, tolerance: 0.001 }
  t2-conforming-4.1-H20:
    set: { element: P1-P1-P1, mesh.cells: [20, 20], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { measure: velocityH1, published: 0.0428, independent: 0.04277269, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.214, independent: 0.2139138, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0306, independent: 0.03064091, tolerance: 0.001 }
  t2-nc-4.2-H20:
    set: { mesh.cells: [20, 20], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityH1: { measure: velocityH1, published: 0.037, independent: 0.03699429, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.0394, independent: 0.03944339, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0302, independent: 0.03023598, tolerance: 0.001 }
  t2-conforming-4.2-H20:
    set: { element: P1-P1-P1, mesh.cells: [20, 20], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, independent: 0.002143696, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.0428, independent: 0.04276868, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.138, independent: 0.134582, tolerance: 0.001, note: conforming }
      temperatureL2: { measure: temperatureL2, independent: 0.00343175, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0304, independent: 0.03044267, tolerance: 0.001 }
  t2-nc-4.3-H20:
    set: { mesh.cells: [20, 20], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityH1: { measure: velocityH1, published: 0.037, independent: 0.03699193, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.0344, independent: 0.03435078, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0302, independent: 0.03022457, tolerance: 0.001 }
  t2-conforming-4.3-H20:
    set: { element: P1-P1-P1, mesh.cells: [20, 20], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityL2: { measure: velocityL2, independent: 0.002093596, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.0428, independent: 0.04276532, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.0828, independent: 0.08266303, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.001043243, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0303, independent: 0.03023001, tolerance: 0.001 }
  trig-conforming-H4-4.1:
    set: { element: P1-P1-P1, mesh.cells: [4, 4], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { measure: velocityH1, independent: 0.2122992, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1787591, tolerance: 0.001 }
  trig-conforming-H4-4.2:
    small: true
    set: { element: P1-P1-P1, mesh.cells: [4, 4], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, independent: 0.05319569, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.2124949, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 2.401598, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.07090396, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1681853, tolerance: 0.001 }
  trig-conforming-H4-4.3:
    set: { element: P1-P1-P1, mesh.cells: [4, 4], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityH1: { measure: velocityH1, independent: 0.2121184, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.15227, tolerance: 0.001 }
  poly-nc-H4-4.1:
    small: true
    set:
      {
        parameters.U: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)",
        parameters.P: "10*(2*x - 1)*(2*y - 1)",
        mesh.cells: [4, 4],
        mesh.refine: 3,
        method.steps: [stokes],
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.5061791, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 1.285162, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.101523, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.02959272, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1787391, tolerance: 0.001 }
  poly-nc-H4-4.2:
    small: true
    set:
      {
        parameters.U: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)",
        parameters.P: "10*(2*x - 1)*(2*y - 1)",
        mesh.cells: [4, 4],
        mesh.refine: 3,
        method.steps: [oseen],
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.505817, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 1.283607, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.1023318, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.02974458, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1787356, tolerance: 0.001 }
  poly-nc-H4-4.3:
    small: true
    set:
      {
        parameters.U: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)",
        parameters.P: "10*(2*x - 1)*(2*y - 1)",
        mesh.cells: [4, 4],
        mesh.refine: 3,
        method.steps: [newton],
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.5055632, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 1.282313, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.1030619, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.03097052, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1787082, tolerance: 0.001 }
  poly-nc-H8-4.1:
    set:
      {
        parameters.U: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)",
        parameters.P: "10*(2*x - 1)*(2*y - 1)",
        mesh.cells: [8, 8],
        mesh.refine: 3,
        method.steps: [stokes],
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.144848, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.6788269, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.0341615, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.007284285, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.08985361, tolerance: 0.001 }
  poly-nc-H8-4.2:
    set:
      {
        parameters.U: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)",
        parameters.P: "10*(2*x - 1)*(2*y - 1)",
        mesh.cells: [8, 8],
        mesh.refine: 3,
        method.steps: [oseen],
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.1449539, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.6787311, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.0342864, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.007317754, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.08985306, tolerance: 0.001 }
  poly-nc-H8-4.3:
    set:
      {
        parameters.U: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)",
        parameters.P: "10*(2*x - 1)*(2*y - 1)",
        mesh.cells: [8, 8],
        mesh.refine: 3,
        method.steps: [newton],
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.1450271, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.6786257, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.03441135, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.007787441, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.08984254, tolerance: 0.001 }
  cavity-nc-H8-4.1:
    set:
      {
        problem:
          {
            type: natural-convection,
            viscosity: 0.1,
            buoyancy: 1,
            pressureStabilisation: 1,
            boundary:
              [
                { on: all, velocity: 0 },
                { on: [left, bottom], temperature: 0 },
                { on: right, temperature: "4*y*(1 - y)" },
              ],
          },
        mesh.cells: [8, 8],
        mesh.refine: 3,
        method.steps: [stokes],
      }
    values:
      velocityL2Norm: { measure: velocityL2Norm, independent: 0.01934218, tolerance: 0.001 }
      temperatureH1Seminorm: { measure: temperatureH1Seminorm, independent: 1.186205, tolerance: 0.001 }
      pressureL2Norm: { measure: pressureL2Norm, independent: 0.08317985, tolerance: 0.001 }
  cavity-nc-H8-4.2:
    set:
      {
        problem:
          {
            type: natural-convection,
            viscosity: 0.1,
            buoyancy: 1,
            pressureStabilisation: 1,
            boundary:
              [
                { on: all, velocity: 0 },
                { on: [left, bottom], temperature: 0 },
                { on: right, temperature: "4*y*(1 - y)" },
              ],
          },
        mesh.cells: [8, 8],
        mesh.refine: 3,
        method.steps: [oseen],
      }
    values:
      velocityL2Norm: { measure: velocityL2Norm, independent: 0.0193405, tolerance: 0.001 }
      temperatureH1Seminorm: { measure: temperatureH1Seminorm, independent: 1.186205, tolerance: 0.001 }
      pressureL2Norm: { measure: pressureL2Norm, independent: 0.08316305, tolerance: 0.001 }
  cavity-nc-H8-4.3:
    set:
      {
        problem:
          {
            type: natural-convection,
            viscosity: 0.1,
            buoyancy: 1,
            pressureStabilisation: 1,
            boundary:
              [
                { on: all, velocity: 0 },
                { on: [left, bottom], temperature: 0 },
                { on: right, temperature: "4*y*(1 - y)" },
              ],
          },
        mesh.cells: [8, 8],
        mesh.refine: 3,
        method.steps: [newton],
      }
    values:
      velocityL2Norm: { measure: velocityL2Norm, independent: 0.01933216, tolerance: 0.001 }
      temperatureH1Seminorm: { measure: temperatureH1Seminorm, independent: 1.186204, tolerance: 0.001 }
      pressureL2Norm: { measure: pressureL2Norm, independent: 0.08320871, tolerance: 0.001 }
  trig-nc-one-level-h12:
    set: { mesh.cells: [12, 12], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, independent: 0.02735075, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.1830328, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.3909687, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.02458387, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1504726, tolerance: 0.001 }
  poly-nc-one-level-h12:
    set:
      {
        parameters.U: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)",
        parameters.P: "10*(2*x - 1)*(2*y - 1)",
        mesh.cells: [12, 12],
        mesh.refine: 1,
        method: { name: galerkin },
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.5058596, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 1.283453, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.1024018, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.03078469, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1787073, tolerance: 0.001 }
  poly-nc-one-level-h24:
    set:
      {
        parameters.U: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)",
        parameters.P: "10*(2*x - 1)*(2*y - 1)",
        mesh.cells: [24, 24],
        mesh.refine: 1,
        method: { name: galerkin },
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.1449439, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.6787063, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.03429826, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.007753617, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.08984252, tolerance: 0.001 }
