# A published pressure with a tolerance of 0.004 is held to its three printed digits.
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
  conforming: The printed figure is 2.5 % higher, for an unknown cause. The other conforming pressures agree, as does this one at H = 1/40.
  size: This row is left out for its size. Smaller rows of its table are checked.
cases:
  t2-nc-4.1-H20:
    set: { mesh.cells: [20, 20], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { measure: velocityH1, published: 0.037, independent: 0.0370002, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.0389, independent: 0.03885512, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0302, independent: 0.03023486, tolerance: 0.001 }
      velocityL2: { independent: 0.001134029, tolerance: 0.001 }
      temperatureL2: { independent: 0.001070282, tolerance: 0.001 }
  t2-conforming-4.1-H20:
    set: { element: P1-P1-P1, mesh.cells: [20, 20], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { measure: velocityH1, published: 0.0428, independent: 0.04277269, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.214, independent: 0.2139138, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0306, independent: 0.03064091, tolerance: 0.001 }
      velocityL2: { independent: 0.002126352, tolerance: 0.001 }
      temperatureL2: { independent: 0.004785531, tolerance: 0.001 }
  t2-nc-4.2-H20:
    set: { mesh.cells: [20, 20], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityH1: { measure: velocityH1, published: 0.037, independent: 0.0369941, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.0394, independent: 0.03942536, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0302, independent: 0.030236, tolerance: 0.001 }
      velocityL2: { independent: 0.001145437, tolerance: 0.001 }
      temperatureL2: { independent: 0.001372697, tolerance: 0.001 }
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
      pressureL2: { measure: pressureL2, published: 0.0344, independent: 0.03434911, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0302, independent: 0.03022454, tolerance: 0.001 }
      velocityL2: { independent: 0.001121499, tolerance: 0.001 }
      temperatureL2: { independent: 0.0009892187, tolerance: 0.001 }
  t2-conforming-4.3-H20:
    set: { element: P1-P1-P1, mesh.cells: [20, 20], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityL2: { measure: velocityL2, independent: 0.002093538, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.0428, independent: 0.04276531, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, published: 0.0828, independent: 0.08265061, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.001042916, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0303, independent: 0.03023001, tolerance: 0.001 }
  trig-conforming-H4-4.1:
    set: { element: P1-P1-P1, mesh.cells: [4, 4], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { measure: velocityH1, independent: 0.2122253, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1785865, tolerance: 0.001 }
      velocityL2: { independent: 0.05103327, tolerance: 0.001 }
      pressureL2: { independent: 3.488103, tolerance: 0.001 }
      temperatureL2: { independent: 0.09241635, tolerance: 0.001 }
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
      velocityH1: { measure: velocityH1, independent: 0.2121075, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1522324, tolerance: 0.001 }
      velocityL2: { independent: 0.05097795, tolerance: 0.001 }
      pressureL2: { independent: 1.512057, tolerance: 0.001 }
      temperatureL2: { independent: 0.02835549, tolerance: 0.001 }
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
      velocityL2: { measure: velocityL2, independent: 0.5061781, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 1.285159, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.101522, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.02959128, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1787385, tolerance: 0.001 }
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
      velocityL2: { measure: velocityL2, independent: 0.50577, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 1.283518, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.1023326, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.02973561, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1787355, tolerance: 0.001 }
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
      velocityL2: { measure: velocityL2, independent: 0.5055158, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 1.282222, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.1030622, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.0309608, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1787079, tolerance: 0.001 }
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
      velocityL2: { measure: velocityL2, independent: 0.1448478, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.6788267, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.03416122, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.007283157, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.08985345, tolerance: 0.001 }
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
      velocityL2: { measure: velocityL2, independent: 0.1449535, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.6787262, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.03428717, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.007316681, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.08985305, tolerance: 0.001 }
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
      velocityL2: { measure: velocityL2, independent: 0.1450265, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.6786207, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.03441199, tolerance: 0.001 }
      temperatureL2: { measure: temperatureL2, independent: 0.007786351, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.08984251, tolerance: 0.001 }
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
      velocityL2Norm: { measure: velocityL2Norm, independent: 0.01933521, tolerance: 0.001 }
      temperatureH1Seminorm: { measure: temperatureH1Seminorm, independent: 1.186205, tolerance: 0.001 }
      pressureL2Norm: { measure: pressureL2Norm, independent: 0.08315599, tolerance: 0.001 }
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
      velocityL2Norm: { measure: velocityL2Norm, independent: 0.01934048, tolerance: 0.001 }
      temperatureH1Seminorm: { measure: temperatureH1Seminorm, independent: 1.186205, tolerance: 0.001 }
      pressureL2Norm: { measure: pressureL2Norm, independent: 0.08316176, tolerance: 0.001 }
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
      velocityL2Norm: { measure: velocityL2Norm, independent: 0.01933881, tolerance: 0.001 }
      temperatureH1Seminorm: { measure: temperatureH1Seminorm, independent: 1.186204, tolerance: 0.001 }
      pressureL2Norm: { measure: pressureL2Norm, independent: 0.08322648, tolerance: 0.001 }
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
  t2-nc-4.1-H40:
    set: { mesh.cells: [40, 40], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { published: 0.0185, tolerance: 0.01 }
      pressureL2: { published: 0.0129, tolerance: 0.004 }
      temperatureH1: { published: 0.0151, tolerance: 0.01 }
  t2-conforming-4.1-H40:
    set: { element: P1-P1-P1, mesh.cells: [40, 40], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { published: 0.0214, tolerance: 0.01 }
      pressureL2: { published: 0.057, tolerance: 0.004 }
      temperatureH1: { published: 0.0152, tolerance: 0.01 }
  t2-nc-4.2-H40:
    set: { mesh.cells: [40, 40], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityL2: { independent: 0.0002870099, tolerance: 0.001 }
      velocityH1: { published: 0.0185, independent: 0.01850767, tolerance: 0.001 }
      pressureL2: { published: 0.0131, independent: 0.0130706, tolerance: 0.001 }
      temperatureL2: { independent: 0.0003468076, tolerance: 0.001 }
      temperatureH1: { published: 0.0151, independent: 0.01511582, tolerance: 0.001 }
  t2-conforming-4.2-H40:
    set: { element: P1-P1-P1, mesh.cells: [40, 40], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityH1: { published: 0.0214, tolerance: 0.01 }
      pressureL2: { published: 0.0384, tolerance: 0.004 }
      temperatureH1: { published: 0.0151, tolerance: 0.01 }
  t2-nc-4.3-H40:
    set: { mesh.cells: [40, 40], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityH1: { published: 0.0185, tolerance: 0.01 }
      pressureL2: { published: 0.0121, tolerance: 0.02 }
      temperatureH1: { published: 0.0151, tolerance: 0.01 }
  t2-conforming-4.3-H40:
    set: { element: P1-P1-P1, mesh.cells: [40, 40], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityH1: { published: 0.0214, tolerance: 0.01 }
      pressureL2: { published: 0.0274, tolerance: 0.02 }
      temperatureH1: { published: 0.0151, tolerance: 0.01 }
  t2-nc-4.1-H70:
    notRun: size
    set: { mesh.cells: [70, 70], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { published: 0.0106, tolerance: 0.01 }
      pressureL2: { published: 0.00541 }
      temperatureH1: { published: 0.00864, tolerance: 0.01 }
  t2-conforming-4.1-H70:
    notRun: size
    set: { element: P1-P1-P1, mesh.cells: [70, 70], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { published: 0.0122, tolerance: 0.01 }
      pressureL2: { published: 0.02 }
      temperatureH1: { published: 0.00865, tolerance: 0.01 }
  t2-nc-4.2-H70:
    notRun: size
    set: { mesh.cells: [70, 70], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityH1: { published: 0.0106, tolerance: 0.01 }
      pressureL2: { published: 0.00546, tolerance: 0.02 }
      temperatureH1: { published: 0.00864, tolerance: 0.01 }
  t2-conforming-4.2-H70:
    notRun: size
    set: { element: P1-P1-P1, mesh.cells: [70, 70], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityH1: { published: 0.0122, tolerance: 0.01 }
      pressureL2: { published: 0.0145 }
      temperatureH1: { published: 0.00864, tolerance: 0.01 }
  t2-nc-4.3-H70:
    notRun: size
    set: { mesh.cells: [70, 70], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityH1: { published: 0.0106, tolerance: 0.01 }
      pressureL2: { published: 0.00526, tolerance: 0.02 }
      temperatureH1: { published: 0.00865, tolerance: 0.01 }
  t2-conforming-4.3-H70:
    notRun: size
    set: { element: P1-P1-P1, mesh.cells: [70, 70], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityH1: { published: 0.0122, tolerance: 0.01 }
      pressureL2: { published: 0.0115, tolerance: 0.02 }
      temperatureH1: { published: 0.00865, tolerance: 0.01 }
  t2-nc-4.1-H90:
    notRun: size
    set: { mesh.cells: [90, 90], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { published: 0.00823, tolerance: 0.01 }
      pressureL2: { published: 0.00368 }
      temperatureH1: { published: 0.00672, tolerance: 0.01 }
  t2-conforming-4.1-H90:
    notRun: size
    set: { element: P1-P1-P1, mesh.cells: [90, 90], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityH1: { published: 0.0095, tolerance: 0.01 }
      pressureL2: { published: 0.0126 }
      temperatureH1: { published: 0.00672, tolerance: 0.01 }
  t2-nc-4.2-H90:
    notRun: size
    set: { mesh.cells: [90, 90], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityH1: { published: 0.00823, tolerance: 0.01 }
      pressureL2: { published: 0.00371, tolerance: 0.02 }
      temperatureH1: { published: 0.00672, tolerance: 0.01 }
  t2-conforming-4.2-H90:
    notRun: size
    set: { element: P1-P1-P1, mesh.cells: [90, 90], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityH1: { published: 0.0095, tolerance: 0.01 }
      pressureL2: { published: 0.00946 }
      temperatureH1: { published: 0.00672, tolerance: 0.01 }
  t2-nc-4.3-H90:
    notRun: size
    set: { mesh.cells: [90, 90], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityH1: { published: 0.00823, tolerance: 0.01 }
      pressureL2: { published: 0.00363, tolerance: 0.02 }
      temperatureH1: { published: 0.00673, tolerance: 0.01 }
  t2-conforming-4.3-H90:
    notRun: size
    set: { element: P1-P1-P1, mesh.cells: [90, 90], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityH1: { published: 0.0095, tolerance: 0.01 }
      pressureL2: { published: 0.00784, tolerance: 0.02 }
      temperatureH1: { published: 0.00674, tolerance: 0.01 }
  trig-nc-H4-4.1:
    set: { mesh.cells: [4, 4], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityL2: { independent: 0.02720931, tolerance: 0.001 }
      velocityH1: { independent: 0.1834983, tolerance: 0.001 }
      pressureL2: { independent: 0.6648542, tolerance: 0.001 }
      temperatureL2: { independent: 0.03198572, tolerance: 0.001 }
      temperatureH1: { independent: 0.1527325, tolerance: 0.001 }
  trig-nc-H4-4.2:
    set: { mesh.cells: [4, 4], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityL2: { independent: 0.02713478, tolerance: 0.001 }
      velocityH1: { independent: 0.1831129, tolerance: 0.001 }
      pressureL2: { independent: 0.489814, tolerance: 0.001 }
      temperatureL2: { independent: 0.02999511, tolerance: 0.001 }
      temperatureH1: { independent: 0.1510111, tolerance: 0.001 }
  trig-nc-H4-4.3:
    set: { mesh.cells: [4, 4], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityL2: { independent: 0.02739264, tolerance: 0.001 }
      velocityH1: { independent: 0.1830573, tolerance: 0.001 }
      pressureL2: { independent: 0.3942721, tolerance: 0.001 }
      temperatureL2: { independent: 0.02477242, tolerance: 0.001 }
      temperatureH1: { independent: 0.1504895, tolerance: 0.001 }
  trig-nc-antisymmetric-H4-4.1:
    set: { problem.convection: antisymmetric, mesh.cells: [4, 4], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityL2: { independent: 0.02830921, tolerance: 0.001 }
      velocityH1: { independent: 0.1894413, tolerance: 0.001 }
      pressureL2: { independent: 0.8355276, tolerance: 0.001 }
      temperatureL2: { independent: 0.0332013, tolerance: 0.001 }
      temperatureH1: { independent: 0.154056, tolerance: 0.001 }
  trig-nc-antisymmetric-H4-4.2:
    set: { problem.convection: antisymmetric, mesh.cells: [4, 4], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityL2: { independent: 0.02778313, tolerance: 0.001 }
      velocityH1: { independent: 0.1862466, tolerance: 0.001 }
      pressureL2: { independent: 0.5742557, tolerance: 0.001 }
      temperatureL2: { independent: 0.02800714, tolerance: 0.001 }
      temperatureH1: { independent: 0.1514327, tolerance: 0.001 }
  trig-nc-antisymmetric-H4-4.3:
    set: { problem.convection: antisymmetric, mesh.cells: [4, 4], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityL2: { independent: 0.0275481, tolerance: 0.001 }
      velocityH1: { independent: 0.1848316, tolerance: 0.001 }
      pressureL2: { independent: 0.4523703, tolerance: 0.001 }
      temperatureL2: { independent: 0.02476235, tolerance: 0.001 }
      temperatureH1: { independent: 0.150507, tolerance: 0.001 }
  trig-nc-antisymmetric-H20-4.1:
    set: { problem.convection: antisymmetric, mesh.cells: [20, 20], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityL2: { independent: 0.001078635, tolerance: 0.001 }
      velocityH1: { independent: 0.03747777, tolerance: 0.001 }
      pressureL2: { independent: 0.05472933, tolerance: 0.001 }
      temperatureL2: { independent: 0.001214045, tolerance: 0.001 }
      temperatureH1: { independent: 0.03025349, tolerance: 0.001 }
  trig-nc-antisymmetric-H20-4.2:
    set: { problem.convection: antisymmetric, mesh.cells: [20, 20], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityL2: { independent: 0.001145015, tolerance: 0.001 }
      velocityH1: { independent: 0.03745048, tolerance: 0.001 }
      pressureL2: { independent: 0.04320532, tolerance: 0.001 }
      temperatureL2: { independent: 0.001262561, tolerance: 0.001 }
      temperatureH1: { independent: 0.0302408, tolerance: 0.001 }
  trig-nc-antisymmetric-H20-4.3:
    set: { problem.convection: antisymmetric, mesh.cells: [20, 20], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityL2: { independent: 0.001133579, tolerance: 0.001 }
      velocityH1: { independent: 0.03742901, tolerance: 0.001 }
      pressureL2: { independent: 0.0362178, tolerance: 0.001 }
      temperatureL2: { independent: 0.0009905797, tolerance: 0.001 }
      temperatureH1: { independent: 0.03022462, tolerance: 0.001 }
  trig-nc-one-level-h60:
    set: { mesh.cells: [60, 60], method: { name: galerkin } }
    values:
      velocityL2: { independent: 0.001121318, tolerance: 0.001 }
      velocityH1: { independent: 0.03699192, tolerance: 0.001 }
      pressureL2: { independent: 0.03436369, tolerance: 0.001 }
      temperatureL2: { independent: 0.0009885392, tolerance: 0.001 }
      temperatureH1: { independent: 0.03022454, tolerance: 0.001 }
