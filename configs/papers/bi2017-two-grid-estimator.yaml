authors: Bi, Wang and Lin
title: A posteriori error estimates of two-grid finite element methods for nonlinear elliptic problems
base:
  parameters: { w: x^3*ln(x)*y^3*ln(y) }
  mesh: { box: [[0, 1], [0, 1]] }
  problem: { type: elliptic, exact: { u: w }, boundary: [{ on: all, dirichlet: 0 }] }
  quadrature: 9
  method: { name: multilevel, steps: [newton] }
  estimate: { scaled: false }
measures:
  errH1: sqrt(errors.u.l2^2 + errors.u.h1^2)
  errL2: errors.u.l2
  etaR: estimate.parts.cell
  etaJ: estimate.parts.facet
  ratio: sqrt(errors.u.l2^2 + errors.u.h1^2)/(estimate.parts.cell + estimate.parts.facet)
notes:
  meshes: The paper does not describe its meshes, and its estimators do not follow from its definitions.
  large: The paper does not describe its meshes, and its estimators do not follow from its definitions, so this large row has no figure to meet.
cases:
  ex1-h100:
    set:
      {
        mesh.cells: [25, 25],
        mesh.refine: 4,
        method.coarse.cells: [11, 11],
        problem.diffusion: "1 - 0.9*sin(20*pi*u)",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { measure: errH1, published: 0.0029964, independent: 0.0016495795, tolerance: 0.01, note: meshes }
      etaR: { measure: etaR, published: 0.0012723, independent: 0.0025217831, tolerance: 0.01, note: meshes }
      etaJ: { measure: etaJ, published: 0.0035015, independent: 0.0026396585, tolerance: 0.01, note: meshes }
      ratio: { measure: ratio, published: 0.62, independent: 0.31959666, tolerance: 0.01, note: meshes }
  ex2-h100:
    set:
      {
        mesh.cells: [25, 25],
        mesh.refine: 4,
        method.coarse.cells: [11, 11],
        problem.diffusion: "1/sqrt(1 + dot(grad(u), grad(u)))",
      }
    values:
      errH1: { measure: errH1, published: 0.0010919, independent: 0.00088400434, tolerance: 0.001, note: meshes }
      etaR: { measure: etaR, published: 0.0030629, independent: 0.0037811974, tolerance: 0.001, note: meshes }
      etaJ: { measure: etaJ, published: 0.0055813, independent: 0.0033443039, tolerance: 0.001, note: meshes }
      ratio: { measure: ratio, published: 0.13, independent: 0.12406206, tolerance: 0.001, note: meshes }
  ex3-h100:
    set: { mesh.cells: [5, 5], mesh.refine: 20, problem.source: "-div(grad(w)) + w^3 - u^3" }
    values:
      errH1: { measure: errH1, published: 0.00069276, independent: 0.00088391991, tolerance: 0.001, note: meshes }
      etaR: { measure: etaR, published: 0.00023176, independent: 0.0037991183, tolerance: 0.001, note: meshes }
      etaJ: { measure: etaJ, published: 0.003572, independent: 0.0033593719, tolerance: 0.001, note: meshes }
      ratio: { measure: ratio, published: 0.18, independent: 0.12347854, tolerance: 0.001, note: meshes }
  ex1-alg1-nested-8-32:
    small: true
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 4,
        problem.diffusion: "1 - 0.9*sin(20*pi*u)",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { measure: errH1, independent: 0.0036139082, tolerance: 0.0005 }
      errL2: { measure: errL2, independent: 0.00033051892, tolerance: 0.002 }
      etaR: { measure: etaR, independent: 0.0083963632, tolerance: 0.0005 }
      etaJ: { measure: etaJ, independent: 0.0078880615, tolerance: 0.0005 }
      ratio: { measure: ratio, independent: 0.22192422, tolerance: 0.0005 }
  ex1-alg1-nested-8-64:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        problem.diffusion: "1 - 0.9*sin(20*pi*u)",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { measure: errH1, independent: 0.0027669863, tolerance: 0.0005 }
      errL2: { measure: errL2, independent: 0.00031958831, tolerance: 0.002 }
      etaR: { measure: etaR, independent: 0.0041862593, tolerance: 0.0005 }
      etaJ: { measure: etaJ, independent: 0.0041242449, tolerance: 0.0005 }
      ratio: { measure: ratio, independent: 0.33295047, tolerance: 0.0005 }
  ex1-alg2-nested-8-64:
    set: { mesh.cells: [8, 8], mesh.refine: 8, problem.diffusion: "1 - 0.9*sin(20*pi*u)" }
    values:
      errH1: { measure: errH1, independent: 0.0015674323, tolerance: 0.0005 }
      errL2: { measure: errL2, independent: 4.9073549e-05, tolerance: 0.002 }
      etaR: { measure: etaR, independent: 0.0036643229, tolerance: 0.0005 }
      etaJ: { measure: etaJ, independent: 0.0040269179, tolerance: 0.0005 }
      ratio: { measure: ratio, independent: 0.20379447, tolerance: 0.0005 }
  ex2-alg2-nested-8-32:
    small: true
    set: { mesh.cells: [8, 8], mesh.refine: 4, problem.diffusion: "1/sqrt(1 + dot(grad(u), grad(u)))" }
    values:
      errH1: { measure: errH1, independent: 0.0027571077, tolerance: 0.0005 }
      errL2: { measure: errL2, independent: 3.311589e-05, tolerance: 0.002 }
      etaR: { measure: etaR, independent: 0.011816242, tolerance: 0.0005 }
      etaJ: { measure: etaJ, independent: 0.010173131, tolerance: 0.0005 }
      ratio: { measure: ratio, independent: 0.12538364, tolerance: 0.0005 }
  ex2-alg2-nested-8-64:
    set: { mesh.cells: [8, 8], mesh.refine: 8, problem.diffusion: "1/sqrt(1 + dot(grad(u), grad(u)))" }
    values:
      errH1: { measure: errH1, independent: 0.0013808653, tolerance: 0.0005 }
      errL2: { measure: errL2, independent: 9.609293e-06, tolerance: 0.002 }
      etaR: { measure: etaR, independent: 0.005908121, tolerance: 0.0005 }
      etaJ: { measure: etaJ, independent: 0.005189172, tolerance: 0.0005 }
      ratio: { measure: ratio, independent: 0.12443263, tolerance: 0.0005 }
  ex3-alg2-nested-4-32:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 8, problem.source: "-div(grad(w)) + w^3 - u^3" }
    values:
      errH1: { measure: errH1, independent: 0.0027570181, tolerance: 0.0005 }
      errL2: { measure: errL2, independent: 3.1522924e-05, tolerance: 0.002 }
      etaR: { measure: etaR, independent: 0.011872245, tolerance: 0.0005 }
      etaJ: { measure: etaJ, independent: 0.010217317, tolerance: 0.0005 }
      ratio: { measure: ratio, independent: 0.1248109, tolerance: 0.0005 }
  ex3-alg2-nested-4-64:
    set: { mesh.cells: [4, 4], mesh.refine: 16, problem.source: "-div(grad(w)) + w^3 - u^3" }
    values:
      errH1: { measure: errH1, independent: 0.001380693, tolerance: 0.0005 }
      errL2: { measure: errL2, independent: 7.902031e-06, tolerance: 0.002 }
      etaR: { measure: etaR, independent: 0.0059361224, tolerance: 0.0005 }
      etaJ: { measure: etaJ, independent: 0.0052136452, tolerance: 0.0005 }
      ratio: { measure: ratio, independent: 0.12383155, tolerance: 0.0005 }
  ex3-alg1-nested-4-64:
    set:
      {
        mesh.cells: [4, 4],
        mesh.refine: 16,
        problem.source: "-div(grad(w)) + w^3 - u^3",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { measure: errH1, independent: 0.001380693, tolerance: 0.0005 }
      errL2: { measure: errL2, independent: 7.8976338e-06, tolerance: 0.002 }
      etaR: { measure: etaR, independent: 0.0059361291, tolerance: 0.0005 }
      etaJ: { measure: etaJ, independent: 0.0052136499, tolerance: 0.0005 }
      ratio: { measure: ratio, independent: 0.12383142, tolerance: 0.0005 }
  ex1-alg1-nested-10-100:
    set:
      {
        mesh.cells: [10, 10],
        mesh.refine: 10,
        problem.diffusion: "1 - 0.9*sin(20*pi*u)",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { measure: errH1, independent: 0.0018706959, tolerance: 0.0005 }
      errL2: { measure: errL2, independent: 0.0002166724, tolerance: 0.002 }
      etaR: { measure: etaR, independent: 0.0025608591, tolerance: 0.0005 }
      etaJ: { measure: etaJ, independent: 0.0026494203, tolerance: 0.0005 }
      ratio: { measure: ratio, independent: 0.35903947, tolerance: 0.0005 }
  ex1-h144:
    set:
      {
        mesh.cells: [12, 12],
        mesh.refine: 12,
        method.coarse.cells: [13, 13],
        problem.diffusion: "1 - 0.9*sin(20*pi*u)",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { published: 0.0020105, independent: 0.0012007255, tolerance: 0.01, note: meshes }
      etaR: { published: 0.00083588, independent: 0.001712174, tolerance: 0.01, note: meshes }
      etaJ: { published: 0.00242, independent: 0.0018377686, tolerance: 0.01, note: meshes }
      ratio: { published: 0.61, independent: 0.338238, tolerance: 0.01, note: meshes }
  ex1-h196:
    notRun: large
    set:
      {
        mesh.cells: [14, 14],
        mesh.refine: 14,
        method.coarse.cells: [15, 15],
        problem.diffusion: "1 - 0.9*sin(20*pi*u)",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { published: 0.001451 }
      etaR: { published: 0.00059635 }
      etaJ: { published: 0.0017805 }
      ratio: { published: 0.61 }
  ex1-h256:
    notRun: large
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 16,
        method.coarse.cells: [17, 17],
        problem.diffusion: "1 - 0.9*sin(20*pi*u)",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { published: 0.001114 }
      etaR: { published: 0.00044967 }
      etaJ: { published: 0.0013699 }
      ratio: { published: 0.61 }
  ex1-h324:
    notRun: large
    set:
      {
        mesh.cells: [18, 18],
        mesh.refine: 18,
        method.coarse.cells: [19, 19],
        problem.diffusion: "1 - 0.9*sin(20*pi*u)",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { published: 0.00085476 }
      etaR: { published: 0.00035008 }
      etaJ: { published: 0.0010789 }
      ratio: { published: 0.59 }
  ex1-h400:
    notRun: large
    set:
      {
        mesh.cells: [20, 20],
        mesh.refine: 20,
        method.coarse.cells: [21, 21],
        problem.diffusion: "1 - 0.9*sin(20*pi*u)",
        method.steps: [oseen],
        estimate.residualOf: last-step,
      }
    values:
      errH1: { published: 0.00069049 }
      etaR: { published: 0.00027954 }
      etaJ: { published: 0.00086876 }
      ratio: { published: 0.6 }
  ex2-h144:
    set:
      {
        mesh.cells: [12, 12],
        mesh.refine: 12,
        method.coarse.cells: [13, 13],
        problem.diffusion: "1/sqrt(1 + dot(grad(u), grad(u)))",
      }
    values:
      errH1: { published: 0.00069382, independent: 0.0006139672, tolerance: 0.001, note: meshes }
      etaR: { published: 0.0019285, independent: 0.0026258315, tolerance: 0.001, note: meshes }
      etaJ: { published: 0.0035597, independent: 0.0023308162, tolerance: 0.001, note: meshes }
      ratio: { published: 0.13, independent: 0.12386743, tolerance: 0.001, note: meshes }
  ex2-h196:
    notRun: large
    set:
      {
        mesh.cells: [14, 14],
        mesh.refine: 14,
        method.coarse.cells: [15, 15],
        problem.diffusion: "1/sqrt(1 + dot(grad(u), grad(u)))",
      }
    values:
      errH1: { published: 0.00035202 }
      etaR: { published: 0.00098019 }
      etaJ: { published: 0.0018137 }
      ratio: { published: 0.13 }
  ex2-h256:
    notRun: large
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 16,
        method.coarse.cells: [17, 17],
        problem.diffusion: "1/sqrt(1 + dot(grad(u), grad(u)))",
      }
    values:
      errH1: { published: 0.00027134 }
      etaR: { published: 0.00075263 }
      etaJ: { published: 0.0013934 }
      ratio: { published: 0.13 }
  ex2-h324:
    notRun: large
    set:
      {
        mesh.cells: [18, 18],
        mesh.refine: 18,
        method.coarse.cells: [19, 19],
        problem.diffusion: "1/sqrt(1 + dot(grad(u), grad(u)))",
      }
    values:
      errH1: { published: 0.00021578 }
      etaR: { published: 0.00059323 }
      etaJ: { published: 0.0011003 }
      ratio: { published: 0.13 }
  ex2-h400:
    notRun: large
    set:
      {
        mesh.cells: [20, 20],
        mesh.refine: 20,
        method.coarse.cells: [21, 21],
        problem.diffusion: "1/sqrt(1 + dot(grad(u), grad(u)))",
      }
    values:
      errH1: { published: 0.00017546 }
      etaR: { published: 0.00047739 }
      etaJ: { published: 0.00088642 }
      ratio: { published: 0.13 }
  ex3-h144:
    set:
      {
        mesh.cells: [12, 12],
        mesh.refine: 12,
        method.coarse.cells: [5, 5],
        problem.source: "-div(grad(w)) + w^3 - u^3",
      }
    values:
      errH1: { published: 0.00047595, independent: 0.00061390232, tolerance: 0.001, note: meshes }
      etaR: { published: 0.00016016, independent: 0.0026382766, tolerance: 0.001, note: meshes }
      etaJ: { published: 0.0024703, independent: 0.0023411905, tolerance: 0.001, note: meshes }
      ratio: { published: 0.18, independent: 0.12328675, tolerance: 0.001, note: meshes }
  ex3-h196:
    notRun: large
    set:
      {
        mesh.cells: [14, 14],
        mesh.refine: 14,
        method.coarse.cells: [6, 6],
        problem.source: "-div(grad(w)) + w^3 - u^3",
      }
    values:
      errH1: { published: 0.0003496 }
      etaR: { published: 0.00011801 }
      etaJ: { published: 0.0018196 }
      ratio: { published: 0.18 }
  ex3-h256:
    notRun: large
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 16,
        method.coarse.cells: [6, 6],
        problem.source: "-div(grad(w)) + w^3 - u^3",
      }
    values:
      errH1: { published: 0.00026791 }
      etaR: { published: 0.000090357 }
      etaJ: { published: 0.0013979 }
      ratio: { published: 0.18 }
  ex3-h324:
    notRun: large
    set:
      {
        mesh.cells: [18, 18],
        mesh.refine: 18,
        method.coarse.cells: [7, 7],
        problem.source: "-div(grad(w)) + w^3 - u^3",
      }
    values:
      errH1: { published: 0.00021127 }
      etaR: { published: 0.000071499 }
      etaJ: { published: 0.0011035 }
      ratio: { published: 0.18 }
  ex3-h400:
    notRun: large
    set:
      {
        mesh.cells: [20, 20],
        mesh.refine: 20,
        method.coarse.cells: [7, 7],
        problem.source: "-div(grad(w)) + w^3 - u^3",
      }
    values:
      errH1: { published: 0.00016977 }
      etaR: { published: 0.000057573 }
      etaJ: { published: 0.00088899 }
      ratio: { published: 0.18 }
