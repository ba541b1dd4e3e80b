authors: Zhang, Chen, He and Li
title: A hybrid two-level finite element method for the stationary natural convection problem and parallel implement
base:
  parameters:
    U: curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)
    P: 10*(2*x - 1)*(2*y - 1)
    Theta: U[0] + U[1]
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    { type: natural-convection, rayleigh: 10, prandtl: 1, convection: antisymmetric, exact: { u: U, p: P, T: Theta } }
  element: P2-P1-P2
  output:
    integrals: { uL2: norm(U)^2, uH1: norm(grad(U))^2, pL2: P^2, TL2: Theta^2, TH1: norm(grad(Theta))^2 }
  method: { name: multilevel, coarse: { element: P1b-P1-P1 }, steps: [{ linearisation: { u: oseen, T: newton } }] }
runs:
  midlines:
    output:
      integrals: { heatFlow: "u[0]*T - grad(T)[0]" }
      lines:
        vertical: { from: [0.5, 0], to: [0.5, 1], points: 2001 }
        horizontal: { from: [0, 0.5], to: [1, 0.5], points: 2001 }
measures:
  velocityL2: errors.u.l2/sqrt(integrals.uL2)
  velocityH1: errors.u.h1/sqrt(integrals.uH1)
  pressureL2: errors.p.l2/sqrt(integrals.pL2)
  temperatureL2: errors.T.l2/sqrt(integrals.TL2)
  temperatureH1: errors.T.h1/sqrt(integrals.TH1)
  maxU1OnVerticalMidline: lines.vertical.u_x.max
  maxU2OnHorizontalMidline: lines.horizontal.u_y.max
  meanNusselt: abs(integrals.heatFlow)
notes:
  meshes: The paper's meshes are unstructured, and it does not give them; these are uniform.
  quadrant: The printed errors are about those of one quadrant, not of all four.
  largeMeshes: The paper's meshes are unstructured and not given, so this large row has no figure that uniform meshes could meet.
  largeQuadrant: The printed errors are about those of one quadrant, on meshes that are not given, so this large row has no figure to meet.
cases:
  t4.1-H10-h20:
    set: { mesh.cells: [10, 10], mesh.refine: 2 }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0003495758, tolerance: 0.002 }
      velocityH1: { measure: velocityH1, published: 0.01097, independent: 0.007332752, tolerance: 0.0005, note: meshes }
      pressureL2:
        { measure: pressureL2, published: 0.001687, independent: 0.001936665, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 0.0002057872, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.005267, independent: 0.004383694, tolerance: 0.0005, note: meshes }
  t4.1-H20-h40:
    set: { mesh.cells: [20, 20], mesh.refine: 2 }
    values:
      velocityL2: { measure: velocityL2, independent: 4.389748e-05, tolerance: 0.002 }
      velocityH1:
        { measure: velocityH1, published: 0.002647, independent: 0.001841632, tolerance: 0.0005, note: meshes }
      pressureL2:
        { measure: pressureL2, published: 0.0004188, independent: 0.0004841498, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 2.568806e-05, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.001262, independent: 0.001100726, tolerance: 0.0005, note: meshes }
  t4.2-H2-h20:
    set: { mesh.cells: [2, 2], mesh.refine: 10 }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0008741597, tolerance: 0.002 }
      velocityH1: { measure: velocityH1, published: 0.01099, independent: 0.007458418, tolerance: 0.0005, note: meshes }
      pressureL2:
        { measure: pressureL2, published: 0.001717, independent: 0.001963023, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 0.003281892, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.006102, independent: 0.005629852, tolerance: 0.0005, note: meshes }
  t4.2-H4-h40:
    set: { mesh.cells: [4, 4], mesh.refine: 10 }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0001148315, tolerance: 0.002 }
      velocityH1:
        { measure: velocityH1, published: 0.002652, independent: 0.001860579, tolerance: 0.0005, note: meshes }
      pressureL2:
        { measure: pressureL2, published: 0.0004334, independent: 0.0004970408, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 0.0002595745, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.001653, independent: 0.00114413, tolerance: 0.0005, note: meshes }
  t4.3-h20:
    set: { mesh.cells: [20, 20], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, independent: 0.00034893, tolerance: 0.002 }
      velocityH1: { measure: velocityH1, published: 0.01097, independent: 0.007332611, tolerance: 0.0005, note: meshes }
      pressureL2:
        { measure: pressureL2, published: 0.001687, independent: 0.001936561, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 0.0002056043, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.005265, independent: 0.004383685, tolerance: 0.0005, note: meshes }
  t4.4-h20:
    set:
      {
        mesh.cells: [10, 10],
        mesh.refine: 2,
        method:
          {
            name: composite-meshes,
            coarse: { element: P1b-P1-P1 },
            subdomains: [2, 2],
            overlap: 1,
            linearisation: { u: oseen, T: newton },
          },
      }
    values:
      velocityH1:
        { measure: velocityH1, published: 0.006378, independent: 0.007340335, tolerance: 0.02, note: quadrant }
      pressureL2:
        { measure: pressureL2, published: 0.0008869, independent: 0.001937234, tolerance: 0.005, note: quadrant }
      temperatureH1:
        { measure: temperatureH1, published: 0.00308, independent: 0.004383922, tolerance: 0.005, note: quadrant }
  t4.4-h40:
    set:
      {
        mesh.cells: [20, 20],
        mesh.refine: 2,
        method:
          {
            name: composite-meshes,
            coarse: { element: P1b-P1-P1 },
            subdomains: [2, 2],
            overlap: 1,
            linearisation: { u: oseen, T: newton },
          },
      }
    values:
      velocityH1:
        { measure: velocityH1, published: 0.001402, independent: 0.001842563, tolerance: 0.02, note: quadrant }
      pressureL2:
        { measure: pressureL2, published: 0.0002135, independent: 0.0004841942, tolerance: 0.005, note: quadrant }
      temperatureH1:
        { measure: temperatureH1, published: 0.0006933, independent: 0.001100742, tolerance: 0.005, note: quadrant }
  parallel-h20-overlap2:
    set:
      {
        mesh.cells: [10, 10],
        mesh.refine: 2,
        method:
          {
            name: composite-meshes,
            coarse: { element: P1b-P1-P1 },
            subdomains: [2, 2],
            overlap: 2,
            linearisation: { u: oseen, T: newton },
          },
      }
    values:
      velocityH1: { measure: velocityH1, independent: 0.007333019, tolerance: 0.005 }
      pressureL2: { measure: pressureL2, independent: 0.001936687, tolerance: 0.005 }
      temperatureH1: { measure: temperatureH1, independent: 0.00438373, tolerance: 0.005 }
  t4.5-hybrid-H2-h4:
    small: true
    set: { mesh.cells: [2, 2], mesh.refine: 2 }
    values:
      velocityL2: { measure: velocityL2, independent: 0.04382819, tolerance: 0.002 }
      velocityH1: { measure: velocityH1, published: 0.305, independent: 0.1658702, tolerance: 0.0005, note: meshes }
      pressureL2: { measure: pressureL2, published: 0.0502, independent: 0.04858781, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 0.02443721, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.165, independent: 0.09668927, tolerance: 0.0005, note: meshes }
  t4.5-hybrid-H4-h16:
    set: { mesh.cells: [4, 4], mesh.refine: 4 }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0006950793, tolerance: 0.002 }
      velocityH1: { measure: velocityH1, published: 0.0161, independent: 0.0114232, tolerance: 0.0005, note: meshes }
      pressureL2: { measure: pressureL2, published: 0.00257, independent: 0.003028097, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 0.0004787448, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.00828, independent: 0.006834791, tolerance: 0.0005, note: meshes }
  t4.5-hybrid-H6-h36:
    set: { mesh.cells: [6, 6], mesh.refine: 6 }
    values:
      velocityL2: { measure: velocityL2, independent: 8.138797e-05, tolerance: 0.002 }
      velocityH1: { measure: velocityH1, published: 0.00336, independent: 0.002276277, tolerance: 0.0005, note: meshes }
      pressureL2:
        { measure: pressureL2, published: 0.000522, independent: 0.000600113, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 6.775033e-05, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.0016, independent: 0.001360232, tolerance: 0.0005, note: meshes }
  t4.5-classical-H2-h4:
    set: { mesh.cells: [2, 2], mesh.refine: 2, method.coarse: {} }
    values:
      velocityL2: { measure: velocityL2, independent: 0.04360142, tolerance: 0.002 }
      velocityH1: { measure: velocityH1, published: 0.305, independent: 0.1658663, tolerance: 0.0005, note: meshes }
      pressureL2: { measure: pressureL2, published: 0.0502, independent: 0.04858875, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 0.02433901, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.165, independent: 0.09662969, tolerance: 0.0005, note: meshes }
  t4.5-classical-H4-h16:
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.coarse: {} }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0006819526, tolerance: 0.002 }
      velocityH1: { measure: velocityH1, published: 0.0161, independent: 0.01142022, tolerance: 0.0005, note: meshes }
      pressureL2: { measure: pressureL2, published: 0.00256, independent: 0.003025999, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 0.0004017109, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.00821, independent: 0.006827671, tolerance: 0.0005, note: meshes }
  t4.5-classical-H6-h36:
    set: { mesh.cells: [6, 6], mesh.refine: 6, method.coarse: {} }
    values:
      velocityL2: { measure: velocityL2, independent: 5.997673e-05, tolerance: 0.002 }
      velocityH1: { measure: velocityH1, published: 0.00336, independent: 0.002272766, tolerance: 0.0005, note: meshes }
      pressureL2:
        { measure: pressureL2, published: 0.00052, independent: 0.0005976884, tolerance: 0.0005, note: meshes }
      temperatureL2: { measure: temperatureL2, independent: 3.523207e-05, tolerance: 0.002 }
      temperatureH1:
        { measure: temperatureH1, published: 0.00155, independent: 0.001358447, tolerance: 0.0005, note: meshes }
  cavity-Ra10000-H8-h16:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [8, 8],
        mesh.refine: 2,
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 16.27218, tolerance: 0.001 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 19.64054, tolerance: 0.001 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.243029, tolerance: 0.001 }
  cavity-parallel-Ra10000-H8-h16:
    small: true
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [8, 8],
        mesh.refine: 2,
        method:
          {
            name: composite-meshes,
            coarse: { element: P1b-P1-P1 },
            subdomains: [2, 2],
            overlap: 1,
            linearisation: { u: oseen, T: newton },
          },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 16.28952, tolerance: 0.005 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 19.64853, tolerance: 0.005 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.24244, tolerance: 0.005 }
  cavity-Ra1000-H16-h32:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 1000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [16, 16],
        mesh.refine: 2,
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 3.649906, tolerance: 0.001 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 3.697564, tolerance: 0.001 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 1.11781, tolerance: 0.001 }
  cavity-parallel-Ra1000-H16-h32:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 1000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method:
          {
            name: composite-meshes,
            coarse: { element: P1b-P1-P1 },
            subdomains: [2, 2],
            overlap: 1,
            linearisation: { u: oseen, T: newton },
          },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 3.649882, tolerance: 0.005 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 3.697531, tolerance: 0.005 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 1.117804, tolerance: 0.005 }
  cavity-Ra10000-H16-h32:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [16, 16],
        mesh.refine: 2,
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 16.19251, tolerance: 0.001 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 19.61253, tolerance: 0.001 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.244079, tolerance: 0.001 }
  cavity-parallel-Ra10000-H16-h32:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method:
          {
            name: composite-meshes,
            coarse: { element: P1b-P1-P1 },
            subdomains: [2, 2],
            overlap: 1,
            linearisation: { u: oseen, T: newton },
          },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 16.19321, tolerance: 0.005 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 19.61418, tolerance: 0.005 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.244024, tolerance: 0.005 }
  cavity-Ra100000-H16-h32:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 100000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [16, 16],
        mesh.refine: 2,
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 34.73204, tolerance: 0.001 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 68.50503, tolerance: 0.001 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 4.51667, tolerance: 0.001 }
  cavity-parallel-Ra100000-H16-h32:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 100000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method:
          {
            name: composite-meshes,
            coarse: { element: P1b-P1-P1 },
            subdomains: [2, 2],
            overlap: 1,
            linearisation: { u: oseen, T: newton },
          },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 34.72887, tolerance: 0.005 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 68.54249, tolerance: 0.005 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 4.516489, tolerance: 0.005 }
  t4.1-H40-h80:
    notRun: largeMeshes
    set: { mesh.cells: [40, 40], mesh.refine: 2 }
    values:
      velocityH1: { published: 0.0006797 }
      pressureL2: { published: 0.0001068 }
      temperatureH1: { published: 0.0003141 }
  t4.1-H80-h160:
    notRun: largeMeshes
    set: { mesh.cells: [80, 80], mesh.refine: 2 }
    values:
      velocityH1: { published: 0.0001657 }
      pressureL2: { published: 0.00002614 }
      temperatureH1: { published: 0.00007843 }
  t4.2-H8-h80:
    notRun: largeMeshes
    set: { mesh.cells: [8, 8], mesh.refine: 10 }
    values:
      velocityH1: { published: 0.0006803 }
      pressureL2: { published: 0.0001094 }
      temperatureH1: { published: 0.0003869 }
  t4.2-H16-h160:
    notRun: largeMeshes
    set: { mesh.cells: [16, 16], mesh.refine: 10 }
    values:
      velocityH1: { published: 0.0001659 }
      pressureL2: { published: 0.00002694 }
      temperatureH1: { published: 0.0001 }
  t4.3-h40:
    set: { mesh.cells: [40, 40], method: { name: galerkin } }
    values:
      velocityH1: { published: 0.002647, missed: meshes }
      pressureL2: { published: 0.0004188, missed: meshes }
      temperatureH1: { published: 0.001262, missed: meshes }
  t4.3-h80:
    notRun: largeMeshes
    set: { mesh.cells: [80, 80], method: { name: galerkin } }
    values:
      velocityH1: { published: 0.0006797 }
      pressureL2: { published: 0.0001068 }
      temperatureH1: { published: 0.000314 }
  t4.3-h160:
    notRun: largeMeshes
    set: { mesh.cells: [160, 160], method: { name: galerkin } }
    values:
      velocityH1: { published: 0.0001657 }
      pressureL2: { published: 0.00002614 }
      temperatureH1: { published: 0.0000784 }
  t4.4-h80:
    notRun: largeQuadrant
    set:
      {
        mesh.cells: [40, 40],
        mesh.refine: 2,
        method:
          {
            name: composite-meshes,
            coarse: { element: P1b-P1-P1 },
            subdomains: [2, 2],
            linearisation: { u: oseen, T: newton },
          },
      }
    values:
      velocityH1: { published: 0.000363 }
      pressureL2: { published: 0.00005423 }
      temperatureH1: { published: 0.000178 }
  t4.4-h160:
    notRun: largeQuadrant
    set:
      {
        mesh.cells: [80, 80],
        mesh.refine: 2,
        method:
          {
            name: composite-meshes,
            coarse: { element: P1b-P1-P1 },
            subdomains: [2, 2],
            linearisation: { u: oseen, T: newton },
          },
      }
    values:
      velocityH1: { published: 0.00008912 }
      pressureL2: { published: 0.00001354 }
      temperatureH1: { published: 0.00004514 }
  t4.5-hybrid-H8-h64:
    notRun: largeMeshes
    set: { mesh.cells: [8, 8], mesh.refine: 8 }
    values:
      velocityH1: { published: 0.00112 }
      pressureL2: { published: 0.000172 }
      temperatureH1: { published: 0.000561 }
  t4.5-hybrid-H10-h100:
    notRun: largeMeshes
    set: { mesh.cells: [10, 10], mesh.refine: 10 }
    values:
      velocityH1: { published: 0.000377 }
      pressureL2: { published: 0.0000674 }
      temperatureH1: { published: 0.000248 }
  t4.5-classical-H8-h64:
    notRun: largeMeshes
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.coarse: {} }
    values:
      velocityH1: { published: 0.00112 }
      pressureL2: { published: 0.00017 }
      temperatureH1: { published: 0.000509 }
  t4.5-classical-H10-h100:
    notRun: largeMeshes
    set: { mesh.cells: [10, 10], mesh.refine: 10, method.coarse: {} }
    values:
      velocityH1: { published: 0.000377 }
      pressureL2: { published: 0.0000654 }
      temperatureH1: { published: 0.000191 }
  cavity-Ra100000-H30-h60:
    set:
      {
        parameters.Ra: 100000,
        problem:
          &cavity {
            type: natural-convection,
            rayleigh: Ra,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [30, 30],
        mesh.refine: 2,
      }
    values:
      maxU1OnVerticalMidline: { run: midlines, independent: 34.72903, tolerance: 0.001 }
      maxU2OnHorizontalMidline: { run: midlines, independent: 68.58983, tolerance: 0.001 }
      meanNusselt: { run: midlines, independent: 4.520039, tolerance: 0.001 }
  cavity-Ra100000-H8-h64:
    set: { parameters.Ra: 100000, problem: *cavity, mesh.cells: [8, 8], mesh.refine: 8 }
    values:
      maxU1OnVerticalMidline: { run: midlines, independent: 34.58945, tolerance: 0.001 }
      maxU2OnHorizontalMidline: { run: midlines, independent: 69.0981, tolerance: 0.001 }
      meanNusselt: { run: midlines, independent: 4.484427, tolerance: 0.001 }
