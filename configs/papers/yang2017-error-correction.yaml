authors: Yang and Kong
title: A new error correction method for the stationary Navier-Stokes equations based on two local Gauss integrations
base:
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    type: navier-stokes
    convection: skew
    subgridViscosity: 0.1*h^2
    exact: { u: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)", p: 10*(2*x - 1)*(2*y - 1) }
  method: { name: error-correction }
measures: # ‖u‖² = 2/1323, ‖grad u‖ = 2/7, ‖p‖ = 10/3
  velocityL2Relative: errors.u.l2/sqrt(2/1323)
  velocityH1SeminormRelative: errors.u.h1/(2/7)
  velocityH1FullRelative: sqrt((errors.u.l2^2 + errors.u.h1^2)/(2/1323 + 4/49))
  pressureL2Relative: errors.p.l2/(10/3)
  iterations: (iterations.fine - 1)/2
  oseenSteps: iterations.fine - 1
notes:
  table1: The printed figures arise if the convection is left out of the force, and errors are integrated with a rule of degree 5.
  lag: The printed counts arise if the one-point part of the stabilisation is taken from the last iterate.
cases:
  t1-4:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 1 }
    values:
      velocityL2Relative:
        { measure: velocityL2Relative, published: 0.0402779, independent: 0.0441924739, tolerance: 0.001, note: table1 }
      velocityH1FullRelative:
        { measure: velocityH1FullRelative, published: 0.164769, independent: 0.16447284, tolerance: 0.0002 }
      velocityH1SeminormRelative: { measure: velocityH1SeminormRelative, independent: 0.165879773, tolerance: 0.0002 }
      pressureL2Relative:
        { measure: pressureL2Relative, published: 0.0485817, independent: 0.0485802387, tolerance: 0.0002 }
  t1-8:
    small: true
    set: { mesh.cells: [8, 8], mesh.refine: 1 }
    values:
      velocityL2Relative:
        {
          measure: velocityL2Relative,
          published: 0.00493378,
          independent: 0.00551109663,
          tolerance: 0.001,
          note: table1,
        }
      velocityH1FullRelative:
        { measure: velocityH1FullRelative, published: 0.0442181, independent: 0.0442134025, tolerance: 0.0002 }
      velocityH1SeminormRelative: { measure: velocityH1SeminormRelative, independent: 0.044614605, tolerance: 0.0002 }
      pressureL2Relative:
        { measure: pressureL2Relative, published: 0.0121142, independent: 0.0121100248, tolerance: 0.0002 }
  t1-12:
    set: { mesh.cells: [12, 12], mesh.refine: 1 }
    values:
      velocityL2Relative:
        {
          measure: velocityL2Relative,
          published: 0.00144403,
          independent: 0.00162177512,
          tolerance: 0.001,
          note: table1,
        }
      velocityH1FullRelative:
        { measure: velocityH1FullRelative, published: 0.0199874, independent: 0.0199859588, tolerance: 0.0002 }
      velocityH1SeminormRelative: { measure: velocityH1SeminormRelative, independent: 0.0201689577, tolerance: 0.0002 }
      pressureL2Relative:
        { measure: pressureL2Relative, published: 0.00538951, independent: 0.00538007621, tolerance: 0.0002 }
  t1-16:
    set: { mesh.cells: [16, 16], mesh.refine: 1 }
    values:
      velocityL2Relative:
        {
          measure: velocityL2Relative,
          published: 0.000611914,
          independent: 0.000682678861,
          tolerance: 0.001,
          note: table1,
        }
      velocityH1FullRelative:
        { measure: velocityH1FullRelative, published: 0.0113183, independent: 0.0113162848, tolerance: 0.0002 }
      velocityH1SeminormRelative: { measure: velocityH1SeminormRelative, independent: 0.0114202067, tolerance: 0.0002 }
      pressureL2Relative:
        {
          measure: pressureL2Relative,
          published: 0.00304275,
          independent: 0.00302598652,
          tolerance: 0.0002,
          note: table1,
        }
  t1-20:
    set: { mesh.cells: [20, 20], mesh.refine: 1 }
    values:
      velocityL2Relative:
        {
          measure: velocityL2Relative,
          published: 0.000322583,
          independent: 0.000349250793,
          tolerance: 0.001,
          note: table1,
        }
      velocityH1FullRelative:
        { measure: velocityH1FullRelative, published: 0.00726897, independent: 0.00726582533, tolerance: 0.0002 }
      velocityH1SeminormRelative: { measure: velocityH1SeminormRelative, independent: 0.00733263885, tolerance: 0.0002 }
      pressureL2Relative:
        {
          measure: pressureL2Relative,
          published: 0.00196265,
          independent: 0.00193656188,
          tolerance: 0.0002,
          note: table1,
        }
  t3-re1000-0.1h:
    set:
      {
        mesh.cells: [24, 24],
        mesh.refine: 1,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: skew,
            subgridViscosity: "0.1*h",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
      }
    values:
      iterations: { measure: iterations, published: 68, independent: 6, tolerance: 0.2, note: lag }
      "u1(0.5,0.1)": { measure: probes.0.u.0, independent: -0.343389555, tolerance: 0.0001 }
      "u1(0.5,0.5)": { measure: probes.1.u.0, independent: -0.0629290234, tolerance: 0.0001 }
      "u1(0.5,0.9)": { measure: probes.2.u.0, independent: 0.417179281, tolerance: 0.0001 }
      "u2(0.1,0.5)": { measure: probes.3.u.1, independent: 0.377625292, tolerance: 0.0001 }
      "u2(0.9,0.5)": { measure: probes.4.u.1, independent: -0.56114154, tolerance: 0.0001 }
  t3-re1000-nuh:
    set:
      {
        mesh.cells: [24, 24],
        mesh.refine: 1,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: skew,
            subgridViscosity: "0.001*h",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
      }
    values:
      iterations: { measure: iterations, published: 9, independent: 6, tolerance: 0.2, note: lag }
      "u1(0.5,0.1)": { measure: probes.0.u.0, independent: -0.300278528, tolerance: 0.0001 }
      "u1(0.5,0.5)": { measure: probes.1.u.0, independent: -0.0622583382, tolerance: 0.0001 }
      "u1(0.5,0.9)": { measure: probes.2.u.0, independent: 0.387888858, tolerance: 0.0001 }
      "u2(0.1,0.5)": { measure: probes.3.u.1, independent: 0.343735975, tolerance: 0.0001 }
      "u2(0.9,0.5)": { measure: probes.4.u.1, independent: -0.520362552, tolerance: 0.0001 }
  t3-re1000-0.1h2:
    set:
      {
        mesh.cells: [24, 24],
        mesh.refine: 1,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: skew,
            subgridViscosity: "0.1*h^2",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
      }
    values:
      iterations: { measure: iterations, published: 12, independent: 6, tolerance: 0.2, note: lag }
      "u1(0.5,0.1)": { measure: probes.0.u.0, independent: -0.303386906, tolerance: 0.0001 }
      "u1(0.5,0.5)": { measure: probes.1.u.0, independent: -0.0624013989, tolerance: 0.0001 }
      "u1(0.5,0.9)": { measure: probes.2.u.0, independent: 0.390504832, tolerance: 0.0001 }
      "u2(0.1,0.5)": { measure: probes.3.u.1, independent: 0.346687096, tolerance: 0.0001 }
      "u2(0.9,0.5)": { measure: probes.4.u.1, independent: -0.52468423, tolerance: 0.0001 }
  t3-re3200-0.1h2:
    set:
      {
        mesh.cells: [32, 32],
        mesh.refine: 1,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.0003125,
            convection: skew,
            subgridViscosity: "0.1*h^2",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
      }
    values:
      iterations: { measure: iterations, published: 19, independent: 11, tolerance: 0.2, note: lag }
      "u1(0.5,0.1)": { measure: probes.0.u.0, independent: -0.448434696, tolerance: 0.0001 }
      "u1(0.5,0.5)": { measure: probes.1.u.0, independent: -0.0367160546, tolerance: 0.0001 }
      "u1(0.5,0.9)": { measure: probes.2.u.0, independent: 0.432690528, tolerance: 0.0001 }
      "u2(0.1,0.5)": { measure: probes.3.u.1, independent: 0.446329444, tolerance: 0.0001 }
      "u2(0.9,0.5)": { measure: probes.4.u.1, independent: -0.442923228, tolerance: 0.0001 }
  cavity-oseen:
    set:
      {
        mesh.cells: [24, 24],
        mesh.refine: 1,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: skew,
            subgridViscosity: "0.1*h^2",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
        method: { name: fixed-point, linearisation: oseen },
      }
    values:
      iterations: { measure: oseenSteps, independent: 24, tolerance: 0.2 }
      "u1(0.5,0.1)": { measure: probes.0.u.0, independent: -0.30338633, tolerance: 0.0001 }
      "u1(0.5,0.5)": { measure: probes.1.u.0, independent: -0.0624016049, tolerance: 0.0001 }
      "u1(0.5,0.9)": { measure: probes.2.u.0, independent: 0.390505164, tolerance: 0.0001 }
      "u2(0.1,0.5)": { measure: probes.3.u.1, independent: 0.346687396, tolerance: 0.0001 }
      "u2(0.9,0.5)": { measure: probes.4.u.1, independent: -0.524684311, tolerance: 0.0001 }
  cavity-after-1-sweeps:
    small: true
    set:
      {
        mesh.cells: [12, 12],
        mesh.refine: 1,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: skew,
            subgridViscosity: "0.1*h^2",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
        method.steps: 1,
      }
    values:
      "u1(0.5,0.1)": { measure: probes.0.u.0, independent: -0.646090634, tolerance: 0.0001 }
      "u1(0.5,0.5)": { measure: probes.1.u.0, independent: 0.291771335, tolerance: 0.0001 }
      "u1(0.5,0.9)": { measure: probes.2.u.0, independent: 0.220981265, tolerance: 0.0001 }
      "u2(0.1,0.5)": { measure: probes.3.u.1, independent: 0.563982426, tolerance: 0.0001 }
      "u2(0.9,0.5)": { measure: probes.4.u.1, independent: -0.750490412, tolerance: 0.0001 }
  cavity-after-2-sweeps:
    small: true
    set:
      {
        mesh.cells: [12, 12],
        mesh.refine: 1,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: skew,
            subgridViscosity: "0.1*h^2",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
        method.steps: 2,
      }
    values:
      "u1(0.5,0.1)": { measure: probes.0.u.0, independent: -0.391893917, tolerance: 0.0001 }
      "u1(0.5,0.5)": { measure: probes.1.u.0, independent: -0.10553782, tolerance: 0.0001 }
      "u1(0.5,0.9)": { measure: probes.2.u.0, independent: 0.364814346, tolerance: 0.0001 }
      "u2(0.1,0.5)": { measure: probes.3.u.1, independent: 0.36574604, tolerance: 0.0001 }
      "u2(0.9,0.5)": { measure: probes.4.u.1, independent: -0.469868255, tolerance: 0.0001 }
  cavity-12-converged:
    set:
      {
        mesh.cells: [12, 12],
        mesh.refine: 1,
        problem:
          {
            type: navier-stokes,
            viscosity: 0.001,
            convection: skew,
            subgridViscosity: "0.1*h^2",
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.1], [0.5, 0.5], [0.5, 0.9], [0.1, 0.5], [0.9, 0.5]],
        method.relative: 1e-10,
      }
    values:
      "u1(0.5,0.1)": { measure: probes.0.u.0, independent: -0.363663052, tolerance: 0.0001 }
      "u1(0.5,0.5)": { measure: probes.1.u.0, independent: -0.0659073637, tolerance: 0.0001 }
      "u1(0.5,0.9)": { measure: probes.2.u.0, independent: 0.413546618, tolerance: 0.0001 }
      "u2(0.1,0.5)": { measure: probes.3.u.1, independent: 0.381828168, tolerance: 0.0001 }
      "u2(0.9,0.5)": { measure: probes.4.u.1, independent: -0.561987824, tolerance: 0.0001 }
