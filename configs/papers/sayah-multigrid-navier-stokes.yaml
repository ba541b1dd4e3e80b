authors: Sayah
title: An efficacy algorithm for the two dimensional steady Navier-Stokes equations by multi-grid scheme
base:
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    type: navier-stokes
    viscosity: 0.01 # not stated in the paper; this value fits its table
    exact: { u: "curl((y*(y - 0.5)*(y - 0.75)*(y - 1)*sin(4*pi*x))^2)", p: cos(2*pi*x)*sin(2*pi*y) }
  element: P1b-P1
  quadrature: 9
  method: { name: multilevel, between: [{ steps: [oseen, oseen] }], steps: [oseen] }
measures: { velocityH1Seminorm: errors.u.h1, pressureL2: errors.p.l2, velocityL2: errors.u.l2 }
notes:
  digits: The table reproduces to two digits. The paper states neither its coarse solver nor its transfer between meshes.
cases:
  errors-3-4-16:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.coarse.cells: [3, 3] }
    values:
      velocityH1Seminorm:
        { measure: velocityH1Seminorm, published: 0.467158, independent: 0.469673152, tolerance: 0.003, note: digits }
      pressureL2:
        { measure: pressureL2, published: 0.00675367, independent: 0.00672417858, tolerance: 0.003, note: digits }
      velocityL2: { measure: velocityL2, independent: 0.0046932117, tolerance: 0.05 }
  errors-3-5-25:
    small: true
    set: { mesh.cells: [5, 5], mesh.refine: 5, method.coarse.cells: [3, 3] }
    values:
      velocityH1Seminorm:
        { measure: velocityH1Seminorm, published: 0.191139, independent: 0.191049122, tolerance: 0.003 }
      pressureL2:
        { measure: pressureL2, published: 0.00277863, independent: 0.00269293343, tolerance: 0.003, note: digits }
      velocityL2: { measure: velocityL2, independent: 0.00148167828, tolerance: 0.05 }
  errors-3-6-36:
    set: { mesh.cells: [6, 6], mesh.refine: 6, method.coarse.cells: [3, 3] }
    values:
      velocityH1Seminorm:
        { measure: velocityH1Seminorm, published: 0.0921934, independent: 0.0931812182, tolerance: 0.003, note: digits }
      pressureL2:
        { measure: pressureL2, published: 0.00129405, independent: 0.00129825845, tolerance: 0.003, note: digits }
      velocityL2: { measure: velocityL2, independent: 0.00121744373, tolerance: 0.05 }
  errors-3-7-49:
    set: { mesh.cells: [7, 7], mesh.refine: 7, method.coarse.cells: [3, 3] }
    values:
      velocityH1Seminorm:
        { measure: velocityH1Seminorm, published: 0.0510764, independent: 0.0507813744, tolerance: 0.003, note: digits }
      pressureL2:
        { measure: pressureL2, published: 0.000696627, independent: 0.000698289848, tolerance: 0.003, note: digits }
      velocityL2: { measure: velocityL2, independent: 0.000353081535, tolerance: 0.05 }
  errors-3-8-64:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.coarse.cells: [3, 3] }
    values:
      velocityH1Seminorm:
        { measure: velocityH1Seminorm, published: 0.0307008, independent: 0.0305620176, tolerance: 0.003, note: digits }
      pressureL2: { measure: pressureL2, published: 0.000407887, independent: 0.000408477104, tolerance: 0.003 }
      velocityL2: { measure: velocityL2, independent: 0.00021684561, tolerance: 0.05 }
  errors-3-9-81:
    set: { mesh.cells: [9, 9], mesh.refine: 9, method.coarse.cells: [3, 3] }
    values:
      velocityH1Seminorm:
        { measure: velocityH1Seminorm, published: 0.0197074, independent: 0.0196455225, tolerance: 0.003, note: digits }
      pressureL2: { measure: pressureL2, published: 0.000253986, independent: 0.000253970304, tolerance: 0.003 }
      velocityL2: { measure: velocityL2, independent: 0.000112801189, tolerance: 0.05 }
  errors-4-6-36:
    set: { mesh.cells: [6, 6], mesh.refine: 6, method.coarse.cells: [4, 4] }
    values:
      velocityH1Seminorm:
        { measure: velocityH1Seminorm, published: 0.0927577, independent: 0.0931766966, tolerance: 0.003, note: digits }
      pressureL2:
        { measure: pressureL2, published: 0.0013014, independent: 0.00129815422, tolerance: 0.003, note: digits }
      velocityL2: { measure: velocityL2, independent: 0.00122924783, tolerance: 0.05 }
  errors-4-7-49:
    set: { mesh.cells: [7, 7], mesh.refine: 7, method.coarse.cells: [4, 4] }
    values:
      velocityH1Seminorm:
        { measure: velocityH1Seminorm, published: 0.051007, independent: 0.0507767616, tolerance: 0.003, note: digits }
      pressureL2:
        { measure: pressureL2, published: 0.000696643, independent: 0.000698415672, tolerance: 0.003, note: digits }
      velocityL2: { measure: velocityL2, independent: 0.000350073853, tolerance: 0.05 }
  one-grid-16:
    set: { mesh.cells: [16, 16], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityH1Seminorm: { measure: velocityH1Seminorm, independent: 0.468396475, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.00666407241, tolerance: 0.001 }
      velocityL2: { measure: velocityL2, independent: 0.00406124079, tolerance: 0.001 }
  one-grid-25:
    set: { mesh.cells: [25, 25], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityH1Seminorm: { measure: velocityH1Seminorm, independent: 0.189964462, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.00267298919, tolerance: 0.001 }
      velocityL2: { measure: velocityL2, independent: 0.00107543793, tolerance: 0.001 }
  one-grid-36:
    set: { mesh.cells: [36, 36], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityH1Seminorm: { measure: velocityH1Seminorm, independent: 0.0920260581, tolerance: 0.001 }
      pressureL2: { measure: pressureL2, independent: 0.00127963287, tolerance: 0.001 }
      velocityL2: { measure: velocityL2, independent: 0.000380824291, tolerance: 0.001 }
  errors-4-8-64:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.coarse.cells: [4, 4] }
    values:
      velocityH1Seminorm: { published: 0.0307022, tolerance: 0.02 }
      pressureL2: { published: 0.000407709, tolerance: 0.02 }
  errors-4-9-81:
    set: { mesh.cells: [9, 9], mesh.refine: 9, method.coarse.cells: [4, 4] }
    values:
      velocityH1Seminorm: { published: 0.0197065, tolerance: 0.02 }
      pressureL2: { published: 0.00025398, tolerance: 0.02 }
  errors-4-10-100:
    set: { mesh.cells: [10, 10], mesh.refine: 10, method.coarse.cells: [4, 4] }
    values:
      velocityH1Seminorm: { published: 0.0134636, tolerance: 0.02 }
      pressureL2: { published: 0.000166399, tolerance: 0.02 }
  errors-4-11-121:
    set: { mesh.cells: [11, 11], mesh.refine: 11, method.coarse.cells: [4, 4] }
    values:
      velocityH1Seminorm: { published: 0.00966763, tolerance: 0.02 }
      pressureL2: { published: 0.000113566, tolerance: 0.02 }
  errors-4-12-144:
    set: { mesh.cells: [12, 12], mesh.refine: 12, method.coarse.cells: [4, 4] }
    values:
      velocityH1Seminorm: { published: 0.0072497, tolerance: 0.02 }
      pressureL2: { published: 0.0000801937, tolerance: 0.02 }
