authors: Verfürth
title: A posteriori error estimators for the Stokes equations
base:
  # The stream function is r^(1 + a) psi(t); psi1 and psi3 are the first and the third derivative of psi.
  parameters:
    a: 856399/1572864
    sines: cos(3*pi*a/2)*[1/(1 + a), -1/(1 - a)]
    cosines: 1
    r: sqrt(x^2 + y^2)
    t: atan2(y, x) + 2*pi*(y < 0)
    b: 1 + a
    c: 1 - a
    psi: dot(sines, [sin(b*t), sin(c*t)]) + cosines*(cos(c*t) - cos(b*t))
    psi1: dot(sines, [b*cos(b*t), c*cos(c*t)]) - cosines*(c*sin(c*t) - b*sin(b*t))
    psi3: -dot(sines, [b^3*cos(b*t), c^3*cos(c*t)]) + cosines*(c^3*sin(c*t) - b^3*sin(b*t))
    pressure: -r^(a - 1)*(b^2*psi1 + psi3)/c
    velocity: r^a*[b*sin(t)*psi + cos(t)*psi1, sin(t)*psi1 - b*cos(t)*psi]
  # The lower lip of slit.msh lies just below y = 0, so that t is 2 pi on it.
  mesh: { file: sector.msh, curves: [{ on: arc, circle: { center: [0, 0], radius: 1 } }] }
  problem:
    type: stokes
    force: [0, 0]
    exact: { u: velocity, p: pressure }
  element: P1b-P1
  adapt: { marking: maximum, fraction: 0.5, refinement: red-green }
  output:
    {
      integrals:
        {
          squaredPressure: pressure^2,
          energy: norm(grad(velocity))^2,
          linearError: norm(grad(velocity) - centroid(grad(u)))^2,
        },
    }
runs:
  residual: { estimate.estimator: mean-residual }
  local: { estimate.estimator: local-stokes }
  # The bubble has no gradient at the centroid, which leaves that of the linear part.
  linearPart: { output.integrals: { linear: "norm(centroid(grad(u)))^2" } }
  # The same flow, beside three fields that hold the nodal values of the exact solution.
  interpolants:
    {
      problem:
        {
          type: custom,
          fields:
            {
              u: { shape: vector, test: v, element: P1b },
              p: { test: q, multiplier: true },
              ux: { test: vx },
              uy: { test: vy },
              pI: { test: qI },
            },
          residual: "inner(grad(u), grad(v)) - p*div(v) - q*div(u) + ux*vx + uy*vy + pI*qI",
          boundary:
            [
              { on: all, dirichlet: { u: velocity } },
              { on: fluid, dirichlet: { ux: "velocity[0]", uy: "velocity[1]", pI: "if(r > 0, pressure, 0)" } },
            ],
        },
      element: P1,
      method: { name: galerkin },
      output.integrals: { du: "norm(grad([ux, uy]) - centroid(grad(u)))^2", dp: "(pI - p)^2" },
    }
measures:
  relP: errors.p.l2/sqrt(integrals.squaredPressure)
  relU: sqrt(integrals.linearError/integrals.energy)
  q: (sqrt(integrals.linearError) + errors.p.l2)/estimate.total
  relUinterp: sqrt(integrals.du/(norms.ux.h1^2 + norms.uy.h1^2))
  relPinterp: sqrt(integrals.dp)/norms.pI.l2
notes:
  table: The paper's adapted meshes cannot be rebuilt from its text, and its errors seem to be distances to the nodal interpolant. The reference gives no tolerance.
  other: A run reports only the estimator that marks its cells, and this is the other one.
  interpolant: The paper does not say what it measures against. The nodal interpolant comes within 7 % of this figure, and the true error does not.
  unexplained: Neither the true error nor the distance to the nodal interpolant comes near the printed figure. The cause is unknown.
cases:
  ex3-uniform-2:
    small: true
    set: { adapt.maxSteps: 2, adapt.marking: uniform }
    values:
      NT: { run: residual, measure: adapt.steps.2.cells, independent: 48, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.2.vertices, independent: 35, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 8.107478, tolerance: 1e-05 }
      etaS: { run: local, measure: estimate.total, independent: 4.9272506, tolerance: 1e-05 }
      maxR: { run: residual, measure: estimate.largest, independent: 3.0925136, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 1.8962883, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.55101688, tolerance: 0.02 }
      relU: { run: residual, independent: 0.29298333, tolerance: 0.02 }
      relUinterp: { run: interpolants, independent: 0.088703166, tolerance: 0.00001 }
      relPinterp: { run: interpolants, independent: 0.60168568, tolerance: 0.00001 }
      qR: { run: residual, measure: q, independent: 0.59007862, tolerance: 0.02 }
      qS: { run: local, measure: q, independent: 0.97093691, tolerance: 0.02 }
  ex3-uniform-3:
    set: { adapt.maxSteps: 3, adapt.marking: uniform }
    values:
      NT: { run: residual, measure: adapt.steps.3.cells, independent: 192, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.3.vertices, independent: 117, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 5.2179634, tolerance: 1e-05 }
      etaS: { run: local, measure: estimate.total, independent: 3.1848913, tolerance: 1e-05 }
      maxR: { run: residual, measure: estimate.largest, independent: 1.9597573, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 1.2276219, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.27376121, tolerance: 0.02 }
      relU: { run: residual, independent: 0.19698419, tolerance: 0.02 }
      relUinterp: { run: interpolants, independent: 0.056041693, tolerance: 0.00001 }
      relPinterp: { run: interpolants, independent: 0.27182461, tolerance: 0.00001 }
      qR: { run: residual, measure: q, independent: 0.52275526, tolerance: 0.02 }
      qS: { run: local, measure: q, independent: 0.85645555, tolerance: 0.02 }
  ex3-uniform-4:
    set: { adapt.maxSteps: 4, adapt.marking: uniform }
    values:
      NT: { run: residual, measure: adapt.steps.4.cells, independent: 768, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.4.vertices, independent: 425, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 3.5139282, tolerance: 1e-05 }
      etaS: { run: local, measure: estimate.total, independent: 2.1219265, tolerance: 1e-05 }
      maxR: { run: residual, measure: estimate.largest, independent: 1.3084578, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 0.82008979, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.16700196, tolerance: 0.02 }
      relU: { run: residual, independent: 0.13463638, tolerance: 0.02 }
      relUinterp: { run: interpolants, independent: 0.037868722, tolerance: 0.00001 }
      relPinterp: { run: interpolants, independent: 0.15689967, tolerance: 0.00001 }
      qR: { run: residual, measure: q, independent: 0.5012876, tolerance: 0.02 }
      qS: { run: local, measure: q, independent: 0.83013651, tolerance: 0.02 }
  ex3-uniform-6:
    set: { adapt.maxSteps: 6, adapt.marking: uniform }
    values:
      NT: { run: residual, measure: adapt.steps.6.cells, published: 12288, independent: 12288, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.6.vertices, published: 6305, independent: 6305, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 1.6398473, tolerance: 1e-05 }
      etaS: { run: local, measure: estimate.total, independent: 0.98277978, tolerance: 1e-05 }
      maxR: { run: residual, measure: estimate.largest, independent: 0.60573496, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 0.37983879, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.073535647, tolerance: 0.02 }
      relU: { run: residual, independent: 0.06334159, tolerance: 0.02 }
      relUinterp:
        { run: interpolants, published: 0.0189, independent: 0.017814253, tolerance: 0.00001, note: interpolant }
      relPinterp:
        { run: interpolants, published: 0.0675, independent: 0.06634696, tolerance: 0.00001, note: interpolant }
      qR: { run: residual, measure: q, independent: 0.48948938, tolerance: 0.02 }
      qS: { run: local, measure: q, independent: 0.81675252, tolerance: 0.02 }
  ex3-uniform-3-w1:
    set: { adapt.maxSteps: 3, adapt.marking: uniform, estimate: { estimator: local-stokes, jumpWeight: 1 } }
    values:
      etaS: { run: local, measure: estimate.total, independent: 4.0453107, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 1.635731, tolerance: 1e-05 }
  ex3-strategy1-step2:
    set: { adapt.maxSteps: 2 }
    values:
      NT: { run: residual, measure: adapt.steps.2.cells, independent: 40, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.2.vertices, independent: 29, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 8.7555118, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.73379658, tolerance: 0.02 }
      etaS: { independent: 5.0765266, tolerance: 0.00001, notRun: other }
      relU: { run: residual, independent: 0.3249373, tolerance: 0.02 }
  ex3-strategy1-step4:
    set: { adapt.maxSteps: 4 }
    values:
      NT: { run: residual, measure: adapt.steps.4.cells, independent: 128, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.4.vertices, independent: 79, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 4.9782226, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.36636254, tolerance: 0.02 }
      etaS: { independent: 2.907563, tolerance: 0.00001, notRun: other }
      relU: { run: residual, independent: 0.17701727, tolerance: 0.02 }
  ex3-strategy1-step6:
    set: { adapt.maxSteps: 6 }
    values:
      NT: { run: residual, measure: adapt.steps.6.cells, independent: 218, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.6.vertices, independent: 131, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 3.7046845, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.22552498, tolerance: 0.02 }
      etaS: { independent: 2.1518076, tolerance: 0.00001, notRun: other }
      relU: { run: residual, independent: 0.13209031, tolerance: 0.02 }
  ex3-strategy1-step10:
    set: { adapt.maxSteps: 10 }
    values:
      NT: { run: residual, measure: adapt.steps.10.cells, independent: 1058, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.10.vertices, independent: 573, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 1.5833867, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.062490191, tolerance: 0.02 }
      etaS: { independent: 0.82194238, tolerance: 0.00001, notRun: other }
      relU: { run: residual, independent: 0.057446053, tolerance: 0.02 }
  ex3-strategy2-step2:
    set: { adapt.maxSteps: 2 }
    values:
      NT: { run: local, measure: adapt.steps.2.cells, independent: 32, tolerance: 0 }
      NV: { run: local, measure: adapt.steps.2.vertices, independent: 23, tolerance: 0 }
      etaS: { run: local, measure: estimate.total, independent: 5.6557757, tolerance: 1e-05 }
      relP: { run: local, measure: relP, independent: 1.0056774, tolerance: 0.02 }
      etaR: { independent: 9.7646774, tolerance: 0.00001, notRun: other }
      relU: { run: local, independent: 0.36975521, tolerance: 0.02 }
  ex3-strategy2-step4:
    set: { adapt.maxSteps: 4 }
    values:
      NT: { run: local, measure: adapt.steps.4.cells, independent: 112, tolerance: 0 }
      NV: { run: local, measure: adapt.steps.4.vertices, independent: 69, tolerance: 0 }
      etaS: { run: local, measure: estimate.total, independent: 3.1705487, tolerance: 1e-05 }
      relP: { run: local, measure: relP, independent: 0.57232166, tolerance: 0.02 }
      etaR: { independent: 5.6559268, tolerance: 0.00001, notRun: other }
      relU: { run: local, independent: 0.21832922, tolerance: 0.02 }
  ex3-strategy2-step6:
    set: { adapt.maxSteps: 6 }
    values:
      NT: { run: local, measure: adapt.steps.6.cells, independent: 216, tolerance: 0 }
      NV: { run: local, measure: adapt.steps.6.vertices, independent: 131, tolerance: 0 }
      etaS: { run: local, measure: estimate.total, independent: 1.8481203, tolerance: 1e-05 }
      relP: { run: local, measure: relP, independent: 0.19688188, tolerance: 0.02 }
      etaR: { independent: 3.6295988, tolerance: 0.00001, notRun: other }
      relU: { run: local, independent: 0.12916665, tolerance: 0.02 }
  ex3-strategy2-step10:
    set: { adapt.maxSteps: 10 }
    values:
      NT: { run: local, measure: adapt.steps.10.cells, independent: 526, tolerance: 0 }
      NV: { run: local, measure: adapt.steps.10.vertices, independent: 297, tolerance: 0 }
      etaS: { run: local, measure: estimate.total, independent: 1.124053, tolerance: 1e-05 }
      relP: { run: local, measure: relP, independent: 0.11417186, tolerance: 0.02 }
      etaR: { independent: 2.282663, tolerance: 0.00001, notRun: other }
      relU: { run: local, independent: 0.082324268, tolerance: 0.02 }
  ex4-uniform-2:
    set:
      {
        adapt.maxSteps: 2,
        adapt.marking: uniform,
        mesh.file: slit.msh,
        parameters.a: 0.5,
        parameters.sines: [-1, 3],
        parameters.cosines: 0,
      }
    values:
      NT: { run: residual, measure: adapt.steps.2.cells, independent: 64, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.2.vertices, independent: 45, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 13.125501, tolerance: 1e-05 }
      etaS: { run: local, measure: estimate.total, independent: 9.3948773, tolerance: 1e-05 }
      maxR: { run: residual, measure: estimate.largest, independent: 4.6639881, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 3.6405018, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.46403393, tolerance: 0.02 }
      relU: { run: residual, independent: 0.37323469, tolerance: 0.02 }
      relUinterp: { run: interpolants, independent: 0.10326215, tolerance: 0.00001 }
      relPinterp: { run: interpolants, independent: 0.48501796, tolerance: 0.00001 }
      qR: { run: residual, measure: q, independent: 0.61108524, tolerance: 0.02 }
      qS: { run: local, measure: q, independent: 0.85374185, tolerance: 0.02 }
  ex4-uniform-3:
    set:
      {
        adapt.maxSteps: 3,
        adapt.marking: uniform,
        mesh.file: slit.msh,
        parameters.a: 0.5,
        parameters.sines: [-1, 3],
        parameters.cosines: 0,
      }
    values:
      NT: { run: residual, measure: adapt.steps.3.cells, independent: 256, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.3.vertices, independent: 153, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 8.7652217, tolerance: 1e-05 }
      etaS: { run: local, measure: estimate.total, independent: 6.231297, tolerance: 1e-05 }
      maxR: { run: residual, measure: estimate.largest, independent: 3.0191131, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 2.3797485, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.25513765, tolerance: 0.02 }
      relU: { run: residual, independent: 0.25716876, tolerance: 0.02 }
      relUinterp: { run: interpolants, independent: 0.061572235, tolerance: 0.00001 }
      relPinterp: { run: interpolants, independent: 0.22118366, tolerance: 0.00001 }
      qR: { run: residual, measure: q, independent: 0.55533381, tolerance: 0.02 }
      qS: { run: local, measure: q, independent: 0.78115742, tolerance: 0.02 }
  ex4-uniform-4:
    set:
      {
        adapt.maxSteps: 4,
        adapt.marking: uniform,
        mesh.file: slit.msh,
        parameters.a: 0.5,
        parameters.sines: [-1, 3],
        parameters.cosines: 0,
      }
    values:
      NT: { run: residual, measure: adapt.steps.4.cells, independent: 1024, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.4.vertices, independent: 561, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 6.0733445, tolerance: 1e-05 }
      etaS: { run: local, measure: estimate.total, independent: 4.2815914, tolerance: 1e-05 }
      maxR: { run: residual, measure: estimate.largest, independent: 2.0690244, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 1.6331518, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.1656844, tolerance: 0.02 }
      relU: { run: residual, independent: 0.18073922, tolerance: 0.02 }
      relUinterp: { run: interpolants, independent: 0.041685267, tolerance: 0.00001 }
      relPinterp: { run: interpolants, independent: 0.12846639, tolerance: 0.00001 }
      qR: { run: residual, measure: q, independent: 0.54010643, tolerance: 0.02 }
      qS: { run: local, measure: q, independent: 0.76612924, tolerance: 0.02 }
  ex4-uniform-6:
    set:
      {
        adapt.maxSteps: 6,
        adapt.marking: uniform,
        mesh.file: slit.msh,
        parameters.a: 0.5,
        parameters.sines: [-1, 3],
        parameters.cosines: 0,
      }
    values:
      NT: { run: residual, measure: adapt.steps.6.cells, published: 16384, independent: 16384, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.6.vertices, published: 8385, independent: 8385, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 3.0006353, tolerance: 1e-05 }
      etaS: { run: local, measure: estimate.total, independent: 2.1027687, tolerance: 1e-05 }
      maxR: { run: residual, measure: estimate.largest, independent: 1.0153312, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 0.80178034, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.079132512, tolerance: 0.02 }
      relU: { run: residual, independent: 0.090185189, tolerance: 0.02 }
      relUinterp:
        { run: interpolants, published: 0.022, independent: 0.020626112, tolerance: 0.00001, note: interpolant }
      relPinterp:
        { run: interpolants, published: 0.2025, independent: 0.05641049, tolerance: 0.00001, note: unexplained }
      qR: { run: residual, measure: q, independent: 0.53313478, tolerance: 0.02 }
      qS: { run: local, measure: q, independent: 0.76077935, tolerance: 0.02 }
  ex4-uniform-3-w1:
    small: true
    set:
      {
        adapt.maxSteps: 3,
        adapt.marking: uniform,
        estimate: { estimator: local-stokes, jumpWeight: 1 },
        mesh.file: slit.msh,
        parameters.a: 0.5,
        parameters.sines: [-1, 3],
        parameters.cosines: 0,
      }
    values:
      etaS: { run: local, measure: estimate.total, independent: 7.5531451, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 2.8344607, tolerance: 1e-05 }
  ex4-strategy1-step2:
    set: { adapt.maxSteps: 2, mesh.file: slit.msh, parameters.a: 0.5, parameters.sines: [-1, 3], parameters.cosines: 0 }
    values:
      NT: { run: residual, measure: adapt.steps.2.cells, independent: 52, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.2.vertices, independent: 36, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 15.072099, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.77042739, tolerance: 0.02 }
      etaS: { independent: 10.384216, tolerance: 0.00001, notRun: other }
      relU: { run: residual, independent: 0.43967703, tolerance: 0.02 }
  ex4-strategy1-step4:
    set: { adapt.maxSteps: 4, mesh.file: slit.msh, parameters.a: 0.5, parameters.sines: [-1, 3], parameters.cosines: 0 }
    values:
      NT: { run: residual, measure: adapt.steps.4.cells, independent: 140, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.4.vertices, independent: 82, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 10.260082, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.71185446, tolerance: 0.02 }
      etaS: { independent: 6.5442838, tolerance: 0.00001, notRun: other }
      relU: { run: residual, independent: 0.32605426, tolerance: 0.02 }
  ex4-strategy1-step6:
    set: { adapt.maxSteps: 6, mesh.file: slit.msh, parameters.a: 0.5, parameters.sines: [-1, 3], parameters.cosines: 0 }
    values:
      NT: { run: residual, measure: adapt.steps.6.cells, independent: 322, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.6.vertices, independent: 182, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 5.8136061, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.28343705, tolerance: 0.02 }
      etaS: { independent: 3.421255, tolerance: 0.00001, notRun: other }
      relU: { run: residual, independent: 0.17172837, tolerance: 0.02 }
  ex4-strategy1-step10:
    set:
      { adapt.maxSteps: 10, mesh.file: slit.msh, parameters.a: 0.5, parameters.sines: [-1, 3], parameters.cosines: 0 }
    values:
      NT: { run: residual, measure: adapt.steps.10.cells, independent: 1018, tolerance: 0 }
      NV: { run: residual, measure: adapt.steps.10.vertices, independent: 548, tolerance: 0 }
      etaR: { run: residual, measure: estimate.total, independent: 3.0836381, tolerance: 1e-05 }
      relP: { run: residual, measure: relP, independent: 0.082073171, tolerance: 0.02 }
      etaS: { independent: 1.4302823, tolerance: 0.00001, notRun: other }
      relU: { run: residual, independent: 0.089674451, tolerance: 0.02 }
  ex4-strategy2-step2:
    set: { adapt.maxSteps: 2, mesh.file: slit.msh, parameters.a: 0.5, parameters.sines: [-1, 3], parameters.cosines: 0 }
    values:
      NT: { run: local, measure: adapt.steps.2.cells, independent: 48, tolerance: 0 }
      NV: { run: local, measure: adapt.steps.2.vertices, independent: 32, tolerance: 0 }
      etaS: { run: local, measure: estimate.total, independent: 10.979119, tolerance: 1e-05 }
      relP: { run: local, measure: relP, independent: 0.99740526, tolerance: 0.02 }
      etaR: { independent: 15.986972, tolerance: 0.00001, notRun: other }
      relU: { run: local, independent: 0.47875984, tolerance: 0.02 }
  ex4-strategy2-step4:
    set: { adapt.maxSteps: 4, mesh.file: slit.msh, parameters.a: 0.5, parameters.sines: [-1, 3], parameters.cosines: 0 }
    values:
      NT: { run: local, measure: adapt.steps.4.cells, independent: 96, tolerance: 0 }
      NV: { run: local, measure: adapt.steps.4.vertices, independent: 58, tolerance: 0 }
      etaS: { run: local, measure: estimate.total, independent: 6.9116609, tolerance: 1e-05 }
      relP: { run: local, measure: relP, independent: 0.9717461, tolerance: 0.02 }
      etaR: { independent: 11.910463, tolerance: 0.00001, notRun: other }
      relU: { run: local, independent: 0.39310717, tolerance: 0.02 }
  ex4-strategy2-step6:
    small: true
    set: { adapt.maxSteps: 6, mesh.file: slit.msh, parameters.a: 0.5, parameters.sines: [-1, 3], parameters.cosines: 0 }
    values:
      NT: { run: local, measure: adapt.steps.6.cells, independent: 186, tolerance: 0 }
      NV: { run: local, measure: adapt.steps.6.vertices, independent: 108, tolerance: 0 }
      etaS: { run: local, measure: estimate.total, independent: 4.4879322, tolerance: 1e-05 }
      relP: { run: local, measure: relP, independent: 0.6185613, tolerance: 0.02 }
      etaR: { independent: 8.333459, tolerance: 0.00001, notRun: other }
      relU: { run: local, independent: 0.26838034, tolerance: 0.02 }
  ex4-strategy2-step10:
    set:
      { adapt.maxSteps: 10, mesh.file: slit.msh, parameters.a: 0.5, parameters.sines: [-1, 3], parameters.cosines: 0 }
    values:
      NT: { run: local, measure: adapt.steps.10.cells, independent: 662, tolerance: 0 }
      NV: { run: local, measure: adapt.steps.10.vertices, independent: 366, tolerance: 0 }
      etaS: { run: local, measure: estimate.total, independent: 1.7543651, tolerance: 1e-05 }
      relP: { run: local, measure: relP, independent: 0.12990976, tolerance: 0.02 }
      etaR: { independent: 3.8178087, tolerance: 0.00001, notRun: other }
      relU: { run: local, independent: 0.11271206, tolerance: 0.02 }
  cavity-uniform-8:
    small: true
    set:
      {
        mesh: { box: [[0, 1], [0, 1]], cells: [8, 8] },
        problem: { type: stokes, boundary: [{ on: all, velocity: [0, 0] }, { on: top, velocity: [1, 0] }] },
        adapt.maxSteps: 0,
      }
    values:
      etaR: { run: residual, measure: estimate.total, independent: 3.2061034, tolerance: 1e-05 }
      etaS: { run: local, measure: estimate.total, independent: 1.4165854, tolerance: 1e-05 }
      maxR: { run: residual, measure: estimate.largest, independent: 1.1647449, tolerance: 1e-05 }
      maxS: { run: local, measure: estimate.largest, independent: 0.48034648, tolerance: 1e-05 }
      pL2: { run: residual, measure: norms.p.l2, independent: 3.0929368, tolerance: 1e-05 }
      ulH1: { run: linearPart, measure: "sqrt(integrals.linear)", independent: 2.4077231, tolerance: 0.00001 }
  ex3-strategy1-published:
    notRun: table
    values:
      NT: { published: 2118 }
      NV: { published: 1114 }
      epsU: { published: 0.0221 }
      epsP: { published: 0.0572 }
      q: { published: 0.3 }
  ex3-strategy2-published:
    notRun: table
    values:
      NT: { published: 2653 }
      NV: { published: 1379 }
      epsU: { published: 0.0242 }
      epsP: { published: 0.0558 }
      q: { published: 0.7 }
  ex4-strategy1-published:
    notRun: table
    values:
      NT: { published: 3242 }
      NV: { published: 1678 }
      epsU: { published: 0.0326 }
      epsP: { published: 0.2142 }
      q: { published: 0.3 }
  ex4-strategy2-published:
    notRun: table
    values:
      NT: { published: 3304 }
      NV: { published: 1722 }
      epsU: { published: 0.0381 }
      epsP: { published: 0.221 }
      q: { published: 0.8 }
