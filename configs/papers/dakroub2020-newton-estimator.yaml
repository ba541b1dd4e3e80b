authors: Dakroub, Faddoul and Sayah
title: A posteriori analysis of the Newton method applied to the Navier–Stokes problem
base:
  parameters: { psi: exp(-30*((x - 1)^2 + (y - 1)^2)) }
  mesh: { box: [[0, 3], [0, 3]] }
  problem:
    type: navier-stokes
    exact: { u: curl(psi), p: cos(2*pi*x/3)*cos(2*pi*y/3) }
    boundary: [{ on: all, velocity: [0, 0] }]
  element: P1b-P1
  quadrature: 13
  method: { name: fixed-point, linearisation: newton, norm: h1, absolute: 1.0e-5 }
  estimate: { estimator: summed-residual, residualOf: last-step, scaled: false }
runs:
  averaged: { adapt.method: { name: fixed-point, linearisation: oseen, averaged: true, balance: 0.01 } }
measures:
  its: iterations.fine - 1
  etaL: estimate.linearisation
  etaD: estimate.total
  partR: estimate.parts.cell
  partJ: estimate.parts.facet
  partDiv: estimate.parts.constraint
  Er: errors.u.h1/sqrt(120*pi)
  errP: errors.p.l2
  psiMax: -streamFunction.min
notes:
  meshes: The paper does not give its rule for adapting the mesh.
  stalls: On the paper's first mesh of 30 × 30 squares, the averaged iteration does not settle from Re = 5000 on, so there is no solution to adapt from. The cause is unknown.
cases:
  vortex-10-newton-balanced:
    small: true
    set: { mesh.cells: [10, 10], method.balance: 0.01 }
    values:
      its: { measure: its, independent: 1, tolerance: 0 }
      etaL: { measure: etaL, independent: 0.45698192, tolerance: 0.005 }
      etaD: { measure: etaD, independent: 82.61246, tolerance: 0.005 }
      partR: { measure: partR, independent: 40.491439, tolerance: 0.005 }
      partJ: { measure: partJ, independent: 38.917711, tolerance: 0.005 }
      partDiv: { measure: partDiv, independent: 6.0044942, tolerance: 0.005 }
      Er: { measure: Er, independent: 0.77096999, tolerance: 0.005 }
      errP: { measure: errP, independent: 5.3356447, tolerance: 0.005 }
  vortex-10-newton-classical:
    set: { mesh.cells: [10, 10] }
    values:
      its: { measure: its, independent: 3, tolerance: 0 }
      etaD: { measure: etaD, independent: 82.612129, tolerance: 0.005 }
      Er: { measure: Er, independent: 0.77097001, tolerance: 0.005 }
      errP: { measure: errP, independent: 5.3355559, tolerance: 0.005 }
  vortex-10-picard-classical:
    set: { mesh.cells: [10, 10], method.linearisation: oseen }
    values:
      its: { measure: its, independent: 5, tolerance: 0.2 }
      etaD: { measure: etaD, independent: 82.612128, tolerance: 0.005 }
      Er: { measure: Er, independent: 0.77097001, tolerance: 0.005 }
      errP: { measure: errP, independent: 5.3355559, tolerance: 0.005 }
  vortex-10-averaged-classical:
    small: true
    set: { mesh.cells: [10, 10], method.linearisation: oseen, method.averaged: true }
    values:
      its: { measure: its, independent: 12, tolerance: 0.1 }
      etaD: { measure: etaD, independent: 82.612118, tolerance: 0.005 }
      Er: { measure: Er, independent: 0.77097002, tolerance: 0.005 }
      errP: { measure: errP, independent: 5.3355567, tolerance: 0.005 }
  vortex-20-newton-balanced:
    set: { mesh.cells: [20, 20], method.balance: 0.01 }
    values:
      its: { measure: its, independent: 1, tolerance: 0 }
      etaL: { measure: etaL, independent: 0.56581719, tolerance: 0.002 }
      etaD: { measure: etaD, independent: 57.800105, tolerance: 0.002 }
      partR: { measure: partR, independent: 18.72734, tolerance: 0.002 }
      partJ: { measure: partJ, independent: 35.042855, tolerance: 0.002 }
      partDiv: { measure: partDiv, independent: 5.2317121, tolerance: 0.002 }
      Er: { measure: Er, independent: 0.52086352, tolerance: 0.002 }
      errP: { measure: errP, independent: 2.906303, tolerance: 0.002 }
  vortex-20-newton-classical:
    set: { mesh.cells: [20, 20] }
    values:
      its: { measure: its, independent: 3, tolerance: 0 }
      etaD: { measure: etaD, independent: 57.799982, tolerance: 0.002 }
      Er: { measure: Er, independent: 0.5208637, tolerance: 0.002 }
      errP: { measure: errP, independent: 2.9064308, tolerance: 0.002 }
  vortex-20-picard-classical:
    set: { mesh.cells: [20, 20], method.linearisation: oseen }
    values:
      its: { measure: its, independent: 6, tolerance: 0.2 }
      etaD: { measure: etaD, independent: 57.799982, tolerance: 0.002 }
      Er: { measure: Er, independent: 0.5208637, tolerance: 0.002 }
      errP: { measure: errP, independent: 2.9064308, tolerance: 0.002 }
  vortex-20-averaged-classical:
    set: { mesh.cells: [20, 20], method.linearisation: oseen, method.averaged: true }
    values:
      its: { measure: its, independent: 13, tolerance: 0.1 }
      etaD: { measure: etaD, independent: 57.799993, tolerance: 0.002 }
      Er: { measure: Er, independent: 0.5208637, tolerance: 0.002 }
      errP: { measure: errP, independent: 2.9064282, tolerance: 0.002 }
  vortex-40-newton-balanced:
    set: { mesh.cells: [40, 40], method.balance: 0.01 }
    values:
      its: { measure: its, independent: 1, tolerance: 0 }
      etaL: { measure: etaL, independent: 0.22016163, tolerance: 0.0005 }
      etaD: { measure: etaD, independent: 35.969716, tolerance: 0.0005 }
      partR: { measure: partR, independent: 9.6323804, tolerance: 0.0005 }
      partJ: { measure: partJ, independent: 23.83136, tolerance: 0.0005 }
      partDiv: { measure: partDiv, independent: 3.3903225, tolerance: 0.0005 }
      Er: { measure: Er, independent: 0.29274258, tolerance: 0.0005 }
      errP: { measure: errP, independent: 0.70571389, tolerance: 0.0005 }
  vortex-40-newton-classical:
    set: { mesh.cells: [40, 40] }
    values:
      its: { measure: its, independent: 3, tolerance: 0 }
      etaD: { measure: etaD, independent: 35.969686, tolerance: 0.0005 }
      Er: { measure: Er, independent: 0.29274258, tolerance: 0.0005 }
      errP: { measure: errP, independent: 0.70577924, tolerance: 0.0005 }
  vortex-40-picard-classical:
    set: { mesh.cells: [40, 40], method.linearisation: oseen }
    values:
      its: { measure: its, independent: 6, tolerance: 0.2 }
      etaD: { measure: etaD, independent: 35.969686, tolerance: 0.0005 }
      Er: { measure: Er, independent: 0.29274258, tolerance: 0.0005 }
      errP: { measure: errP, independent: 0.70577924, tolerance: 0.0005 }
  vortex-40-averaged-classical:
    set: { mesh.cells: [40, 40], method.linearisation: oseen, method.averaged: true }
    values:
      its: { measure: its, independent: 12, tolerance: 0.1 }
      etaD: { measure: etaD, independent: 35.969694, tolerance: 0.0005 }
      Er: { measure: Er, independent: 0.29274258, tolerance: 0.0005 }
      errP: { measure: errP, independent: 0.70577785, tolerance: 0.0005 }
  vortex-40-picard-balanced:
    set: { mesh.cells: [40, 40], method.linearisation: oseen, method.balance: 0.01 }
    values:
      its: { measure: its, independent: 1, tolerance: 0.2 }
      etaL: { measure: etaL, independent: 0.21918895, tolerance: 0.0005 }
      etaD: { measure: etaD, independent: 35.984354, tolerance: 0.0005 }
      Er: { measure: Er, independent: 0.29274045, tolerance: 0.0005 }
  cavity-500-newton:
    set:
      {
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem:
          {
            type: navier-stokes,
            viscosity: 0.002,
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
      }
    values:
      its: { measure: its, independent: 7, tolerance: 0.15 }
      psiMax: { measure: psiMax, independent: 0.11575099, tolerance: 0.0001 }
      etaD: { measure: etaD, independent: 1.9019751, tolerance: 0.0001 }
      partR: { measure: partR, independent: 0.084250459, tolerance: 0.0001 }
      partJ: { measure: partJ, independent: 0.017048259, tolerance: 0.0001 }
      partDiv: { measure: partDiv, independent: 1.8077334, tolerance: 0.0001 }
  cavity-1000-picard:
    set:
      {
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
        method.linearisation: oseen,
      }
    values:
      its: { measure: its, independent: 23, tolerance: 0.15 }
      psiMax: { measure: psiMax, independent: 0.12039387, tolerance: 0.0001 }
      etaD: { measure: etaD, independent: 1.9578758, tolerance: 0.0001 }
      partR: { measure: partR, independent: 0.057492108, tolerance: 0.0001 }
      partJ: { measure: partJ, independent: 0.0092931915, tolerance: 0.0001 }
      partDiv: { measure: partDiv, independent: 1.8940573, tolerance: 0.0001 }
  cavity-1000-averaged:
    set:
      {
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
        method.linearisation: oseen,
        method.averaged: true,
        method.absolute: 1e-08,
      }
    values:
      its: { measure: its, independent: 75, tolerance: 0.15 }
      psiMax: { measure: psiMax, independent: 0.12039373, tolerance: 0.0001 }
      etaD: { measure: etaD, independent: 1.9578758, tolerance: 0.0001 }
      partR: { measure: partR, independent: 0.057492111, tolerance: 0.0001 }
      partJ: { measure: partJ, independent: 0.0092931921, tolerance: 0.0001 }
      partDiv: { measure: partDiv, independent: 1.8940573, tolerance: 0.0001 }
  cavity-1000-averaged-moving-corners:
    set:
      {
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            boundary: [{ on: all, velocity: [0, 0] }, { on: top, velocity: [1, 0] }],
          },
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
        method.linearisation: oseen,
        method.averaged: true,
        method.absolute: 1e-08,
      }
    values:
      its: { measure: its, independent: 71, tolerance: 0.15 }
      psiMax: { independent: 0.10463694, tolerance: 0.0001 }
      etaD: { measure: etaD, independent: 0.60247451, tolerance: 0.0001 }
      partR: { measure: partR, independent: 0.020691032, tolerance: 0.0001 }
      partJ: { measure: partJ, independent: 0.0028371731, tolerance: 0.0001 }
      partDiv: { measure: partDiv, independent: 0.58040619, tolerance: 0.0001 }
  cavity-1000-averaged-balanced:
    set:
      {
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
        method.linearisation: oseen,
        method.averaged: true,
        method.balance: 0.01,
      }
    values:
      its: { measure: its, independent: 12, tolerance: 0.15 }
      psiMax: { measure: psiMax, independent: 0.12115804, tolerance: 0.001 }
      etaD: { measure: etaD, independent: 1.9578832, tolerance: 0.001 }
      partR: { measure: partR, independent: 0.057480361, tolerance: 0.001 }
      partJ: { measure: partJ, independent: 0.0092923944, tolerance: 0.001 }
      partDiv: { measure: partDiv, independent: 1.8940783, tolerance: 0.001 }
  cavity-1000-adaptive:
    set:
      {
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
        method.linearisation: oseen,
        method.averaged: true,
        method.balance: 0.01,
        adapt:
          {
            maxSteps: 3,
            fraction: 0.9,
            marking: bulk,
            method: { name: fixed-point, linearisation: newton, balance: 0.01 },
          },
      }
    values:
      psiMaxNewton: { measure: psiMax, published: 0.1181, independent: 0.1189226, tolerance: 0.01, note: meshes }
      psiMaxFixedPoint: { run: averaged, measure: psiMax, published: 0.1183, tolerance: 0.015 }
  cavity-2500-adaptive:
    set:
      {
        parameters.Re: 2500,
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem:
          &cavity {
            type: navier-stokes,
            viscosity: 1/Re,
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
        method.linearisation: oseen,
        method.averaged: true,
        method.balance: 0.01,
        adapt: { maxSteps: 3, fraction: 0.9, method: { name: fixed-point, linearisation: newton, balance: 0.01 } },
      }
    values:
      psiMaxNewton: { measure: psiMax, published: 0.1203, tolerance: 0.03 }
      psiMaxFixedPoint: { run: averaged, measure: psiMax, published: 0.1203, tolerance: 0.03 }
  cavity-5000-adaptive:
    notRun: stalls
    set:
      {
        parameters.Re: 5000,
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem: *cavity,
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
        method.linearisation: oseen,
        method.averaged: true,
        method.balance: 0.01,
        adapt: { maxSteps: 3, fraction: 0.9, method: { name: fixed-point, linearisation: newton, balance: 0.01 } },
      }
    values:
      psiMaxNewton: { measure: psiMax, published: 0.1207, tolerance: 0.03 }
      psiMaxFixedPoint: { run: averaged, measure: psiMax, published: 0.1201, tolerance: 0.03 }
  cavity-7500-adaptive:
    notRun: stalls
    set:
      {
        parameters.Re: 7500,
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem: *cavity,
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
        method.linearisation: oseen,
        method.averaged: true,
        method.balance: 0.01,
        adapt: { maxSteps: 3, fraction: 0.9, method: { name: fixed-point, linearisation: newton, balance: 0.01 } },
      }
    values:
      psiMaxNewton: { measure: psiMax, published: 0.1206, tolerance: 0.03 }
      psiMaxFixedPoint: { run: averaged, measure: psiMax, published: 0.1212, tolerance: 0.03 }
  cavity-10000-adaptive:
    notRun: stalls
    set:
      {
        parameters.Re: 10000,
        mesh: { box: [[0, 1], [0, 1]], cells: [30, 30] },
        problem: *cavity,
        element: P2-P1,
        quadrature: 5,
        output: { streamFunction: true },
        method.linearisation: oseen,
        method.averaged: true,
        method.balance: 0.01,
        adapt: { maxSteps: 3, fraction: 0.9, method: { name: fixed-point, linearisation: newton, balance: 0.01 } },
      }
    values:
      psiMaxNewton: { measure: psiMax, published: 0.1203, tolerance: 0.03 }
      psiMaxFixedPoint: { run: averaged, measure: psiMax, published: 0.1198, tolerance: 0.03 }
