authors: Wang and Du
title: Local and parallel stabilized finite element methods based on two-grid discretizations for the Stokes equations
base:
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    type: stokes
    pressureStabilisation: h
    exact: { u: "curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)", p: 10*(2*x - 1)*(2*y - 1) }
  element: P1-P1
  method: { name: local-parallel, subdomains: [2, 2] }
runs:
  coarse: { mesh.refine: 1, method: { name: galerkin } }
  sfem: { method: { name: galerkin } }
  algorithm1: { method.glue: piecewise }
  glued: { method.glue: partition-of-unity, method.coarseCorrection: false }
  algorithm2: { method.glue: partition-of-unity, method.coarseCorrection: true }
measures: { velocityH1semi: errors.u.h1, velocityL2: errors.u.l2, pressureL2: errors.p.l2 }
notes:
  tables: No table of the paper follows from its text, not even the one-level column. Its Algorithm 1 column equals the error of the nodal interpolant.
  large: No table of the paper follows from its text, as the smaller rows show, so this large row has no figure to meet.
  partition: On a grid over a box the partition of unity is a product of ramps. No key asks for its linear interpolant on a 4 × 4 mesh.
cases:
  t12-64:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.overlap: 2 }
    values:
      coarse.velocityH1semi: { run: coarse, measure: velocityH1semi, independent: 0.1045558, tolerance: 0.0001 }
      coarse.velocityL2: { run: coarse, measure: velocityL2, independent: 0.005721453, tolerance: 0.0001 }
      coarse.pressureL2: { run: coarse, measure: pressureL2, independent: 0.213013, tolerance: 0.0001 }
      sfem.velocityH1semi:
        {
          run: sfem,
          measure: velocityH1semi,
          published: 0.0125162,
          independent: 0.01258162,
          tolerance: 0.0001,
          note: tables,
        }
      sfem.velocityL2: { run: sfem, measure: velocityL2, independent: 7.954555e-05, tolerance: 0.0001 }
      sfem.pressureL2:
        {
          run: sfem,
          measure: pressureL2,
          published: 0.00566985,
          independent: 0.01907528,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm1.velocityH1semi:
        {
          run: algorithm1,
          measure: velocityH1semi,
          published: 0.0124454,
          independent: 0.01877721,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm1.velocityL2: { run: algorithm1, measure: velocityL2, independent: 0.002427849, tolerance: 0.0001 }
      algorithm1.pressureL2:
        {
          run: algorithm1,
          measure: pressureL2,
          published: 0.00215853,
          independent: 0.02700676,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm2.afterStep4.velocityH1semi:
        { run: glued, measure: velocityH1semi, independent: 0.02115321, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityL2: { run: glued, measure: velocityL2, independent: 0.002282897, tolerance: 0.0001 }
      algorithm2.afterStep4.pressureL2: { run: glued, measure: pressureL2, independent: 0.02362972, tolerance: 0.0001 }
      algorithm2.velocityH1semi:
        {
          run: algorithm2,
          measure: velocityH1semi,
          published: 0.0125152,
          independent: 0.01434501,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm2.velocityL2: { run: algorithm2, measure: velocityL2, independent: 0.0003939773, tolerance: 0.0001 }
      algorithm2.pressureL2:
        {
          run: algorithm2,
          measure: pressureL2,
          published: 0.00437666,
          independent: 0.02052422,
          tolerance: 0.0001,
          note: tables,
        }
  t12-144:
    set: { mesh.cells: [12, 12], mesh.refine: 12, method.overlap: 3 }
    values:
      coarse.velocityH1semi: { run: coarse, measure: velocityH1semi, independent: 0.06833771, tolerance: 0.0001 }
      coarse.velocityL2: { run: coarse, measure: velocityL2, independent: 0.002449717, tolerance: 0.0001 }
      coarse.pressureL2: { run: coarse, measure: pressureL2, independent: 0.1085512, tolerance: 0.0001 }
      sfem.velocityH1semi:
        {
          run: sfem,
          measure: velocityH1semi,
          published: 0.005547,
          independent: 0.005573346,
          tolerance: 0.0001,
          note: tables,
        }
      sfem.velocityL2: { run: sfem, measure: velocityL2, independent: 1.546953e-05, tolerance: 0.0001 }
      sfem.pressureL2:
        {
          run: sfem,
          measure: pressureL2,
          published: 0.00157005,
          independent: 0.01002565,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm1.velocityH1semi:
        {
          run: algorithm1,
          measure: velocityH1semi,
          published: 0.00553302,
          independent: 0.009635305,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm1.velocityL2: { run: algorithm1, measure: velocityL2, independent: 0.001364953, tolerance: 0.0001 }
      algorithm1.pressureL2:
        {
          run: algorithm1,
          measure: pressureL2,
          published: 0.00059422,
          independent: 0.01230676,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm2.afterStep4.velocityH1semi:
        { run: glued, measure: velocityH1semi, independent: 0.01099558, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityL2: { run: glued, measure: velocityL2, independent: 0.001261351, tolerance: 0.0001 }
      algorithm2.afterStep4.pressureL2: { run: glued, measure: pressureL2, independent: 0.01197084, tolerance: 0.0001 }
      algorithm2.velocityH1semi:
        {
          run: algorithm2,
          measure: velocityH1semi,
          published: 0.00554691,
          independent: 0.006159148,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm2.velocityL2: { run: algorithm2, measure: velocityL2, independent: 0.0001009915, tolerance: 0.0001 }
      algorithm2.pressureL2:
        {
          run: algorithm2,
          measure: pressureL2,
          published: 0.00119798,
          independent: 0.01162011,
          tolerance: 0.0001,
          note: tables,
        }
  t3-8:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 2, method.overlap: 1 }
    values:
      coarse.velocityH1semi: { run: coarse, measure: velocityH1semi, independent: 0.2330852, tolerance: 0.0001 }
      coarse.velocityL2: { run: coarse, measure: velocityL2, independent: 0.02360435, tolerance: 0.0001 }
      coarse.pressureL2: { run: coarse, measure: pressureL2, independent: 0.8523836, tolerance: 0.0001 }
      sfem.velocityH1semi: { run: sfem, measure: velocityH1semi, independent: 0.1045558, tolerance: 0.0001 }
      sfem.velocityL2:
        {
          run: sfem,
          measure: velocityL2,
          published: 0.00439938,
          independent: 0.005721453,
          tolerance: 0.0001,
          note: tables,
        }
      sfem.pressureL2: { run: sfem, measure: pressureL2, independent: 0.213013, tolerance: 0.0001 }
      algorithm1.velocityH1semi: { run: algorithm1, measure: velocityH1semi, independent: 0.1271019, tolerance: 0.0001 }
      algorithm1.velocityL2: { run: algorithm1, measure: velocityL2, independent: 0.01448617, tolerance: 0.0001 }
      algorithm1.pressureL2: { run: algorithm1, measure: pressureL2, independent: 0.3339398, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityH1semi:
        { run: glued, measure: velocityH1semi, independent: 0.1312426, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityL2: { run: glued, measure: velocityL2, independent: 0.01341498, tolerance: 0.0001 }
      algorithm2.afterStep4.pressureL2: { run: glued, measure: pressureL2, independent: 0.3240023, tolerance: 0.0001 }
      algorithm2.velocityH1semi: { run: algorithm2, measure: velocityH1semi, independent: 0.1159339, tolerance: 0.0001 }
      algorithm2.velocityL2:
        {
          run: algorithm2,
          measure: velocityL2,
          published: 0.00430545,
          independent: 0.008142598,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm2.pressureL2: { run: algorithm2, measure: pressureL2, independent: 0.2441019, tolerance: 0.0001 }
  t3-64:
    set: { mesh.cells: [16, 16], mesh.refine: 4, method.overlap: 4 }
    values:
      coarse.velocityH1semi: { run: coarse, measure: velocityH1semi, independent: 0.05091677, tolerance: 0.0001 }
      coarse.velocityL2: { run: coarse, measure: velocityL2, independent: 0.001348269, tolerance: 0.0001 }
      coarse.pressureL2: { run: coarse, measure: pressureL2, independent: 0.07303912, tolerance: 0.0001 }
      sfem.velocityH1semi: { run: sfem, measure: velocityH1semi, independent: 0.01258162, tolerance: 0.0001 }
      sfem.velocityL2:
        {
          run: sfem,
          measure: velocityL2,
          published: 7.07656e-05,
          independent: 7.954555e-05,
          tolerance: 0.0001,
          note: tables,
        }
      sfem.pressureL2: { run: sfem, measure: pressureL2, independent: 0.01907528, tolerance: 0.0001 }
      algorithm1.velocityH1semi:
        { run: algorithm1, measure: velocityH1semi, independent: 0.01301307, tolerance: 0.0001 }
      algorithm1.velocityL2: { run: algorithm1, measure: velocityL2, independent: 0.0006338908, tolerance: 0.0001 }
      algorithm1.pressureL2: { run: algorithm1, measure: pressureL2, independent: 0.01926208, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityH1semi:
        { run: glued, measure: velocityH1semi, independent: 0.01322562, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityL2:
        { run: glued, measure: velocityL2, independent: 0.0005981059, tolerance: 0.0001 }
      algorithm2.afterStep4.pressureL2: { run: glued, measure: pressureL2, independent: 0.02004975, tolerance: 0.0001 }
      algorithm2.velocityH1semi:
        { run: algorithm2, measure: velocityH1semi, independent: 0.01262024, tolerance: 0.0001 }
      algorithm2.velocityL2:
        {
          run: algorithm2,
          measure: velocityL2,
          published: 7.05634e-05,
          independent: 9.764989e-05,
          tolerance: 0.0001,
          note: tables,
        }
      algorithm2.pressureL2: { run: algorithm2, measure: pressureL2, independent: 0.01996655, tolerance: 0.0001 }
  small-4-16:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.overlap: 1 }
    values:
      coarse.velocityH1semi: { run: coarse, measure: velocityH1semi, independent: 0.2330852, tolerance: 0.0001 }
      coarse.velocityL2: { run: coarse, measure: velocityL2, independent: 0.02360435, tolerance: 0.0001 }
      coarse.pressureL2: { run: coarse, measure: pressureL2, independent: 0.8523836, tolerance: 0.0001 }
      sfem.velocityH1semi: { run: sfem, measure: velocityH1semi, independent: 0.05091677, tolerance: 0.0001 }
      sfem.velocityL2: { run: sfem, measure: velocityL2, independent: 0.001348269, tolerance: 0.0001 }
      sfem.pressureL2: { run: sfem, measure: pressureL2, independent: 0.07303912, tolerance: 0.0001 }
      algorithm1.velocityH1semi:
        { run: algorithm1, measure: velocityH1semi, independent: 0.08854459, tolerance: 0.0001 }
      algorithm1.velocityL2: { run: algorithm1, measure: velocityL2, independent: 0.01293202, tolerance: 0.0001 }
      algorithm1.pressureL2: { run: algorithm1, measure: pressureL2, independent: 0.2036446, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityH1semi:
        { run: glued, measure: velocityH1semi, independent: 0.09731548, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityL2: { run: glued, measure: velocityL2, independent: 0.01156548, tolerance: 0.0001 }
      algorithm2.afterStep4.pressureL2: { run: glued, measure: pressureL2, independent: 0.1828218, tolerance: 0.0001 }
      algorithm2.velocityH1semi:
        { run: algorithm2, measure: velocityH1semi, independent: 0.07365255, tolerance: 0.0001 }
      algorithm2.velocityL2: { run: algorithm2, measure: velocityL2, independent: 0.005399707, tolerance: 0.0001 }
      algorithm2.pressureL2: { run: algorithm2, measure: pressureL2, independent: 0.1454387, tolerance: 0.0001 }
  alpha-h-on-both-levels:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.overlap: 2, problem.pressureStabilisation: 0.015625 }
    values:
      coarse.velocityH1semi: { run: coarse, measure: velocityH1semi, independent: 0.1095723, tolerance: 0.0001 }
      coarse.velocityL2: { run: coarse, measure: velocityL2, independent: 0.006456957, tolerance: 0.0001 }
      coarse.pressureL2: { run: coarse, measure: pressureL2, independent: 0.3668132, tolerance: 0.0001 }
      algorithm1.velocityH1semi:
        { run: algorithm1, measure: velocityH1semi, independent: 0.01995185, tolerance: 0.0001 }
      algorithm1.velocityL2: { run: algorithm1, measure: velocityL2, independent: 0.002714634, tolerance: 0.0001 }
      algorithm1.pressureL2: { run: algorithm1, measure: pressureL2, independent: 0.02304725, tolerance: 0.0001 }
      algorithm2.velocityH1semi:
        { run: algorithm2, measure: velocityH1semi, independent: 0.01492749, tolerance: 0.0001 }
      algorithm2.velocityL2: { run: algorithm2, measure: velocityL2, independent: 0.0004765345, tolerance: 0.0001 }
      algorithm2.pressureL2: { run: algorithm2, measure: pressureL2, independent: 0.04105659, tolerance: 0.0001 }
  alpha-0.1:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.overlap: 2, problem.pressureStabilisation: 0.1 }
    values:
      coarse.velocityH1semi: { run: coarse, measure: velocityH1semi, independent: 0.1036967, tolerance: 0.0001 }
      coarse.velocityL2: { run: coarse, measure: velocityL2, independent: 0.005647602, tolerance: 0.0001 }
      coarse.pressureL2: { run: coarse, measure: pressureL2, independent: 0.2159265, tolerance: 0.0001 }
      sfem.velocityH1semi: { run: sfem, measure: velocityH1semi, independent: 0.0125354, tolerance: 0.0001 }
      sfem.velocityL2: { run: sfem, measure: velocityL2, independent: 8.20677e-05, tolerance: 0.0001 }
      sfem.pressureL2: { run: sfem, measure: pressureL2, independent: 0.006305634, tolerance: 0.0001 }
      algorithm1.velocityH1semi:
        { run: algorithm1, measure: velocityH1semi, independent: 0.01877501, tolerance: 0.0001 }
      algorithm1.velocityL2: { run: algorithm1, measure: velocityL2, independent: 0.002443604, tolerance: 0.0001 }
      algorithm1.pressureL2: { run: algorithm1, measure: pressureL2, independent: 0.01924574, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityH1semi:
        { run: glued, measure: velocityH1semi, independent: 0.02114591, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityL2: { run: glued, measure: velocityL2, independent: 0.002287192, tolerance: 0.0001 }
      algorithm2.afterStep4.pressureL2: { run: glued, measure: pressureL2, independent: 0.013672, tolerance: 0.0001 }
      algorithm2.velocityH1semi:
        { run: algorithm2, measure: velocityH1semi, independent: 0.01428915, tolerance: 0.0001 }
      algorithm2.velocityL2: { run: algorithm2, measure: velocityL2, independent: 0.0003989443, tolerance: 0.0001 }
      algorithm2.pressureL2: { run: algorithm2, measure: pressureL2, independent: 0.008553273, tolerance: 0.0001 }
  cavity:
    small: true
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method.overlap: 2,
        problem:
          {
            type: stokes,
            pressureStabilisation: h,
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.5], [0.25, 0.75]],
        method.boundaryValues: coarse,
      }
    values:
      "sfem.u1(0.5,0.5)": { run: sfem, measure: probes.0.u.0, independent: -0.2052591, tolerance: 0.0001 }
      "sfem.u2(0.25,0.75)": { run: sfem, measure: probes.1.u.1, independent: 0.2685025, tolerance: 0.0001 }
      "algorithm2.u1(0.5,0.5)": { run: algorithm2, measure: probes.0.u.0, independent: -0.2047184, tolerance: 0.0001 }
      "algorithm2.u2(0.25,0.75)": { run: algorithm2, measure: probes.1.u.1, independent: 0.272017, tolerance: 0.0001 }
  cavity-lifted:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method.overlap: 2,
        problem:
          {
            type: stokes,
            pressureStabilisation: h,
            boundary: [{ on: top, velocity: [1, 0] }, { on: rest, velocity: [0, 0] }],
          },
        output.probes: [[0.5, 0.5], [0.25, 0.75]],
        method.boundaryValues: fine,
      }
    values:
      "sfem.u1(0.5,0.5)": { run: sfem, measure: probes.0.u.0, independent: -0.2052591, tolerance: 0.0001 }
      "sfem.u2(0.25,0.75)": { run: sfem, measure: probes.1.u.1, independent: 0.2685025, tolerance: 0.0001 }
      "algorithm2.u1(0.5,0.5)": { run: algorithm2, measure: probes.0.u.0, independent: -0.2048245, tolerance: 0.0001 }
      "algorithm2.u2(0.25,0.75)": { run: algorithm2, measure: probes.1.u.1, independent: 0.270129, tolerance: 0.0001 }
  t12-256:
    notRun: large
    set: { mesh.cells: [16, 16], mesh.refine: 16, method.overlap: 4 }
    values:
      sfem.velocityH1semi: { run: sfem, measure: velocityH1semi, published: 0.00311692 }
      sfem.pressureL2: { run: sfem, measure: pressureL2, published: 0.000639818 }
      algorithm1.velocityH1semi: { run: algorithm1, measure: velocityH1semi, published: 0.00311249 }
      algorithm1.pressureL2: { run: algorithm1, measure: pressureL2, published: 0.000241561 }
      algorithm2.velocityH1semi: { run: algorithm2, measure: velocityH1semi, published: 0.0031169 }
      algorithm2.pressureL2: { run: algorithm2, measure: pressureL2, published: 0.000485534 }
  t12-400:
    notRun: large
    set: { mesh.cells: [20, 20], mesh.refine: 20, method.overlap: 5 }
    values:
      sfem.velocityH1semi: { run: sfem, measure: velocityH1semi, published: 0.00199384 }
      sfem.pressureL2: { run: sfem, measure: pressureL2, published: 0.000320776 }
      algorithm1.velocityH1semi: { run: algorithm1, measure: velocityH1semi, published: 0.00199203 }
      algorithm1.pressureL2: { run: algorithm1, measure: pressureL2, published: 0.000120936 }
      algorithm2.velocityH1semi: { run: algorithm2, measure: velocityH1semi, published: 0.00199383 }
      algorithm2.pressureL2: { run: algorithm2, measure: pressureL2, published: 0.000242711 }
  t3-216:
    notRun: large
    set: { mesh.cells: [36, 36], mesh.refine: 6, method.overlap: 9 }
    values:
      sfem.velocityL2: { run: sfem, measure: velocityL2, published: 0.00000621475 }
      algorithm2.velocityL2: { run: algorithm2, measure: velocityL2, published: 0.00000621119 }
  t3-512:
    notRun: large
    set: { mesh.cells: [64, 64], mesh.refine: 8, method.overlap: 16 }
    values:
      sfem.velocityL2: { run: sfem, measure: velocityL2, published: 0.00000110612 }
      algorithm2.velocityL2: { run: algorithm2, measure: velocityL2, published: 0.00000110591 }
  partition-p1:
    notRun: partition
    values:
      algorithm2.afterStep4.velocityH1semi: { independent: 0.02115785, tolerance: 0.0001 }
      algorithm2.afterStep4.velocityL2: { independent: 0.002281721, tolerance: 0.0001 }
      algorithm2.afterStep4.pressureL2: { independent: 0.0236258, tolerance: 0.0001 }
      algorithm2.velocityH1semi: { independent: 0.0143872, tolerance: 0.0001 }
      algorithm2.velocityL2: { independent: 0.0003957862, tolerance: 0.0001 }
      algorithm2.pressureL2: { independent: 0.02046977, tolerance: 0.0001 }
