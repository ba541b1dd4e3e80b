authors: Ma, Tao and Zhang
title: A variational multiscale method for steady natural convection problem based on two-grid discretization
base:
  parameters:
    U: curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)
    P: 10*(2*x - 1)*(2*y - 1)
    Theta: U[0] + U[1]
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    { type: natural-convection, rayleigh: 1, prandtl: 1, convection: antisymmetric, exact: { u: U, p: P, T: Theta } }
  element: P2-P1-P2
  output:
    integrals: { uL2: norm(U)^2, uH1: norm(grad(U))^2, pL2: P^2, TL2: Theta^2, TH1: norm(grad(Theta))^2 }
  method:
    name: multilevel
    coarse:
      problem: { subgridViscosity: 0.1*h^2, subgridConductivity: 0.1*h^2 }
      iteration: { linearisation: oseen, relative: 1e-9 }
    steps: [newton]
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
  quadrature: The paper integrates its errors with a rule of degree 5, which is too low on the coarsest mesh.
  cavity: The printed figures are nearer to those of the plain convection term than of the printed, antisymmetric one.
cases:
  t1-h4:
    set: { mesh.cells: [4, 4], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, independent: 0.04358531, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.166184, independent: 0.1658653, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0485766, independent: 0.04857641, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.02433891, tolerance: 0.001 }
      temperatureH1:
        { measure: temperatureH1, published: 0.0962482, independent: 0.09662965, tolerance: 0.0001, note: quadrature }
  t1-h9:
    set: { mesh.cells: [9, 9], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, independent: 0.003845524, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.0354715, independent: 0.03546878, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00956673, independent: 0.009566728, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.002255731, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0211698, independent: 0.02118506, tolerance: 0.0001 }
  t1-h16:
    set: { mesh.cells: [16, 16], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0006817533, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.0114207, independent: 0.01142014, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00302598, independent: 0.003025981, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.0004017082, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.00682614, independent: 0.00682767, tolerance: 0.0001 }
  t2-h4:
    small: true
    set:
      {
        mesh.cells: [4, 4],
        mesh.refine: 1,
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: fixed-point, linearisation: oseen, relative: 1e-09 },
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.04419763, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.166197, independent: 0.1658798, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0485818, independent: 0.04858154, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.0244301, tolerance: 0.001 }
      temperatureH1:
        { measure: temperatureH1, published: 0.0962482, independent: 0.09665473, tolerance: 0.0001, note: quadrature }
  t2-h9:
    set:
      {
        mesh.cells: [9, 9],
        mesh.refine: 1,
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: fixed-point, linearisation: oseen, relative: 1e-09 },
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.003860931, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.0354721, independent: 0.03546943, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.009566804, independent: 0.009566841, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.002258861, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0211698, independent: 0.02118608, tolerance: 0.0001 }
  t2-h16:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 1,
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: fixed-point, linearisation: oseen, relative: 1e-09 },
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0006826783, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.0114203, independent: 0.01142021, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00302599, independent: 0.003025987, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.000401909, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.00682614, independent: 0.006827774, tolerance: 0.0001 }
  elliptic-h4:
    small: true
    set:
      {
        mesh.cells: [4, 4],
        mesh.refine: 1,
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        problem.subgridProjection: continuous,
        method: { name: fixed-point, linearisation: oseen, relative: 1e-09 },
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.04472973, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.1659053, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, independent: 0.04858434, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.02441671, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.09668001, tolerance: 0.0001 }
  elliptic-h9:
    set:
      {
        mesh.cells: [9, 9],
        mesh.refine: 1,
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        problem.subgridProjection: continuous,
        method: { name: fixed-point, linearisation: oseen, relative: 1e-09 },
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.00387666, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.03547062, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, independent: 0.009566918, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.002259058, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.02118706, tolerance: 0.0001 }
  elliptic-h16:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 1,
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        problem.subgridProjection: continuous,
        method: { name: fixed-point, linearisation: oseen, relative: 1e-09 },
      }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0006836605, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.01142033, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, independent: 0.003025991, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.0004019333, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.006827872, tolerance: 0.0001 }
  t3-H2-h4:
    small: true
    set: { mesh.cells: [2, 2], mesh.refine: 2 }
    values:
      velocityL2: { measure: velocityL2, independent: 0.04358544, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.166184, independent: 0.1658653, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0485766, independent: 0.04857636, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.02433902, tolerance: 0.001 }
      temperatureH1:
        { measure: temperatureH1, published: 0.0962505, independent: 0.0966297, tolerance: 0.0001, note: quadrature }
  t3-H3-h9:
    set: { mesh.cells: [3, 3], mesh.refine: 3 }
    values:
      velocityL2: { measure: velocityL2, independent: 0.003845529, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.0354715, independent: 0.03546878, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00956675, independent: 0.009566752, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.002255742, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0211715, independent: 0.02118507, tolerance: 0.0001 }
  t3-H4-h16:
    set: { mesh.cells: [4, 4], mesh.refine: 4 }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0006817548, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.0114202, independent: 0.01142014, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00302598, independent: 0.003025982, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.0004017114, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.00682667, independent: 0.006827671, tolerance: 0.0001 }
  t3-H5-h25:
    set: { mesh.cells: [5, 5], mesh.refine: 5 }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0001786495, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.00470301, independent: 0.004703007, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00123938, independent: 0.001239377, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.0001052384, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.00281136, independent: 0.002811395, tolerance: 0.0001 }
  oseen-H2-h4:
    small: true
    set: { mesh.cells: [2, 2], mesh.refine: 2, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, independent: 0.04358774, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.1658655, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, independent: 0.04857621, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.02434731, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.09663236, tolerance: 0.0001 }
  oseen-H3-h9:
    set: { mesh.cells: [3, 3], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, independent: 0.003846143, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.03546888, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, independent: 0.009566824, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.002265229, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.02118628, tolerance: 0.0001 }
  oseen-H4-h16:
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, independent: 0.000682113, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.01142023, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, independent: 0.003025995, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.0004101201, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.006828363, tolerance: 0.0001 }
  oseen-H5-h25:
    set: { mesh.cells: [5, 5], mesh.refine: 5, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, independent: 0.0001788912, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.004703067, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, independent: 0.001239382, tolerance: 0.0001 }
      temperatureL2: { measure: temperatureL2, independent: 0.0001114983, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.002811772, tolerance: 0.0001 }
  t4-two-grid-Ra10000:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: right, temperature: 1 }, { on: left, temperature: 0 }],
          },
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method.coarse: { problem: { subgridViscosity: "0.1*h^2", subgridConductivity: "0.1*h^2" } },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, published: 16.1928, independent: 16.18427, tolerance: 0.001 }
      maxU2OnHorizontalMidline:
        {
          run: midlines,
          measure: maxU2OnHorizontalMidline,
          published: 19.6381,
          independent: 19.63199,
          tolerance: 0.001,
        }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.244975, tolerance: 0.001 }
  t4-two-grid-Ra100000:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 100000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: right, temperature: 1 }, { on: left, temperature: 0 }],
          },
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method.coarse: { problem: { subgridViscosity: "0.1*h^2", subgridConductivity: "0.1*h^2" } },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, published: 34.7183, independent: 34.77208, tolerance: 0.001 }
      maxU2OnHorizontalMidline:
        {
          run: midlines,
          measure: maxU2OnHorizontalMidline,
          published: 68.5738,
          independent: 67.94325,
          tolerance: 0.001,
          note: cavity,
        }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 4.533502, tolerance: 0.001 }
  cavity-galerkin-Ra10000-h16:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: right, temperature: 1 }, { on: left, temperature: 0 }],
          },
        mesh.cells: [16, 16],
        mesh.refine: 1,
        method: { name: galerkin },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 16.19356, tolerance: 0.0005 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 19.67862, tolerance: 0.0005 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.244414, tolerance: 0.0005 }
  cavity-one-grid-Ra10000-h16:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: right, temperature: 1 }, { on: left, temperature: 0 }],
          },
        mesh.cells: [16, 16],
        mesh.refine: 1,
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: galerkin },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 16.19354, tolerance: 0.0005 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 19.67859, tolerance: 0.0005 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.244398, tolerance: 0.0005 }
  cavity-galerkin-Ra100000-h32:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 100000,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: right, temperature: 1 }, { on: left, temperature: 0 }],
          },
        mesh.cells: [32, 32],
        mesh.refine: 1,
        method: { name: galerkin },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 34.74295, tolerance: 0.0005 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 68.56226, tolerance: 0.0005 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 4.521231, tolerance: 0.0005 }
  t1-h25:
    set: { mesh.cells: [25, 25], method: { name: galerkin } }
    values:
      velocityH1: { published: 0.00470301, tolerance: 0.0003 }
      pressureL2: { published: 0.00123938, tolerance: 0.0003 }
      temperatureH1: { published: 0.0028114, tolerance: 0.0003 }
  t1-h36:
    set: { mesh.cells: [36, 36], method: { name: galerkin } }
    values:
      velocityH1: { published: 0.00227273, tolerance: 0.0003 }
      pressureL2: { published: 0.000597686, tolerance: 0.0003 }
      temperatureH1: { published: 0.00135839, tolerance: 0.0003 }
  t1-h49:
    set: { mesh.cells: [49, 49], method: { name: galerkin } }
    values:
      velocityH1: { published: 0.00122789, tolerance: 0.0003 }
      pressureL2: { published: 0.000322615, tolerance: 0.0003 }
      temperatureH1: { published: 0.000733861, tolerance: 0.0003 }
  t2-h25:
    set:
      {
        mesh.cells: [25, 25],
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: fixed-point, linearisation: oseen, relative: 1e-9 },
      }
    values:
      velocityH1: { published: 0.00470303, tolerance: 0.0003 }
      pressureL2: { published: 0.00123938, tolerance: 0.0003 }
      temperatureH1: { published: 0.0028114, tolerance: 0.0003 }
  t2-h36:
    set:
      {
        mesh.cells: [36, 36],
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: fixed-point, linearisation: oseen, relative: 1e-9 },
      }
    values:
      velocityH1: { published: 0.00227273, tolerance: 0.0003 }
      pressureL2: { published: 0.000597686, tolerance: 0.0003 }
      temperatureH1: { published: 0.00135839, tolerance: 0.0003 }
  t2-h49:
    set:
      {
        mesh.cells: [49, 49],
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: fixed-point, linearisation: oseen, relative: 1e-9 },
      }
    values:
      velocityH1: { published: 0.00122789, tolerance: 0.0003 }
      pressureL2: { published: 0.000322615, tolerance: 0.0003 }
      temperatureH1: { published: 0.000733861, tolerance: 0.0003 }
  t3-H6-h36:
    set: { mesh.cells: [6, 6], mesh.refine: 6 }
    values:
      velocityH1: { published: 0.00227273, tolerance: 0.0003 }
      pressureL2: { published: 0.000597686, tolerance: 0.0003 }
      temperatureH1: { published: 0.0013585, tolerance: 0.0003 }
  t3-H7-h49:
    set: { mesh.cells: [7, 7], mesh.refine: 7 }
    values:
      velocityH1: { published: 0.00122789, tolerance: 0.0003 }
      pressureL2: { published: 0.000322615, tolerance: 0.0003 }
      temperatureH1: { published: 0.000733929, tolerance: 0.0003 }
  t4-galerkin-Ra1000:
    set:
      {
        parameters.Ra: 1000,
        problem:
          &cavity {
            type: natural-convection,
            rayleigh: Ra,
            prandtl: 0.71,
            convection: antisymmetric,
            boundary: [{ on: all, velocity: 0 }, { on: right, temperature: 1 }, { on: left, temperature: 0 }],
          },
        mesh.cells: [64, 64],
        method: { name: galerkin },
      }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 3.6487, tolerance: 0.005 }
      maxU2OnHorizontalMidline: { run: midlines, published: 3.69729, tolerance: 0.005 }
  t4-one-grid-Ra1000:
    set:
      {
        parameters.Ra: 1000,
        problem: *cavity,
        mesh.cells: [64, 64],
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: galerkin },
      }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 3.64869, tolerance: 0.005 }
      maxU2OnHorizontalMidline: { run: midlines, published: 3.69777, tolerance: 0.005 }
  t4-two-grid-Ra1000:
    set: { parameters.Ra: 1000, problem: *cavity, mesh.cells: [8, 8], mesh.refine: 8 }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 3.64902, independent: 3.649465, tolerance: 0.001 }
      maxU2OnHorizontalMidline: { run: midlines, published: 3.69732, independent: 3.697432, tolerance: 0.001 }
      meanNusselt: { run: midlines, independent: 1.11779, tolerance: 0.001 }
  t4-galerkin-Ra10000:
    set: { parameters.Ra: 10000, problem: *cavity, mesh.cells: [64, 64], method: { name: galerkin } }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 16.18, tolerance: 0.005 }
      maxU2OnHorizontalMidline: { run: midlines, published: 19.6244, tolerance: 0.005 }
  t4-one-grid-Ra10000:
    set:
      {
        parameters.Ra: 10000,
        problem: *cavity,
        mesh.cells: [64, 64],
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: galerkin },
      }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 16.1815, tolerance: 0.005 }
      maxU2OnHorizontalMidline: { run: midlines, published: 19.6317, tolerance: 0.005 }
  t4-galerkin-Ra100000:
    set: { parameters.Ra: 100000, problem: *cavity, mesh.cells: [64, 64], method: { name: galerkin } }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 34.7186, tolerance: 0.005 }
      maxU2OnHorizontalMidline: { run: midlines, published: 68.4705, tolerance: 0.005 }
  t4-one-grid-Ra100000:
    set:
      {
        parameters.Ra: 100000,
        problem: *cavity,
        mesh.cells: [64, 64],
        problem.subgridViscosity: "0.1*h^2",
        problem.subgridConductivity: "0.1*h^2",
        method: { name: galerkin },
      }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 34.8201, tolerance: 0.005 }
      maxU2OnHorizontalMidline: { run: midlines, published: 68.5433, tolerance: 0.005 }
