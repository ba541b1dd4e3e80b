# The limit of the coarse iteration is the same for M1, M2 and M3, so the tables' rows are shared out among them.
authors: Su, Xu and Feng
title: Optimal convergence analysis of two-level nonconforming finite element iterative methods for 2D/3D MHD equations
base:
  parameters:
    Re: 1
    Rm: 1
    Sc: 1
    Ha: sqrt(Re*Rm*Sc)
    U: curl(sin(pi*x)^2*sin(pi*y)^2)/2
    B: [sin(pi*x)*cos(pi*y), -cos(pi*x)*sin(pi*y)]
    P: cos(pi*x)*cos(pi*y)
  mesh: { box: [[0, 1], [0, 1]] }
  problem:
    type: mhd
    viscosity: 1/Re
    magneticDiffusivity: 1/Rm
    coupling: Sc
    pressureStabilisation: 1e-8 # the paper has none; this much only removes the spurious pressure modes
    exact: { u: U, p: P, b: B }
    boundary: [{ on: all, velocity: 0, normalField: 0 }]
  element: P1nc-P1-P1b
  method: { name: multilevel, solver: direct, coarse: { iteration: { linearisation: newton, absolute: 1e-10 } } }
  output:
    integrals: { uH1: norm(grad(U))^2, bH1: norm(grad(B))^2, pL2: P^2 }
runs:
  hartmann:
    parameters.U: [0.1*Re/(Ha*tanh(Ha))*(1 - cosh(y*Ha)/cosh(Ha)), 0]
    parameters.B: [0.1/Sc*(sinh(y*Ha)/sinh(Ha) - y), 1]
    parameters.P: -0.1*x - Sc*B[0]^2/2
    mesh.box: [[0, 10], [-1, 1]]
    problem.force: 0
    problem.magneticSource: 0
    problem.boundary:
      - { on: [bottom, top], velocity: 0 }
      - { on: [left, right], traction: -P*n }
      - { on: all, tangentialField: [0, 1] }
  cavity:
    mesh.box: [[-1, 1], [-1, 1]]
    problem:
      type: mhd
      viscosity: 1/Re
      magneticDiffusivity: 1/Rm
      coupling: Sc
      pressureStabilisation: 1e-8
      boundary: [{ on: all, velocity: 0, tangentialField: [1, 0] }, { on: top, velocity: [1, 0] }]
measures:
  relU: errors.u.h1/sqrt(integrals.uH1)
  relB: errors.b.h1/sqrt(integrals.bH1)
  relP: errors.p.l2/sqrt(integrals.pL2)
  normU: norms.u.l2
  gradU: norms.u.h1
  gradB: norms.b.h1
  normP: norms.p.l2
notes:
  quadrature: On a coarse mesh of eight cells, the third digit depends on the quadrature.
  size: This row is left out for its size. Smaller rows of its table are checked.
cases:
  t1-H2-C1:
    small: true
    set: { mesh.cells: [2, 2], mesh.refine: 2, method.steps: [stokes], method.coarse.iteration.linearisation: stokes }
    values:
      relU: { measure: relU, published: 0.511, independent: 0.511433163, tolerance: 0.01 }
      relB: { measure: relB, published: 0.358, independent: 0.358093533, tolerance: 0.01 }
      relP: { measure: relP, published: 2.84, independent: 2.85656645, tolerance: 0.01 }
  t1-H2-C2:
    small: true
    set: { mesh.cells: [2, 2], mesh.refine: 2, method.steps: [newton], method.coarse.iteration.linearisation: stokes }
    values:
      relU: { measure: relU, published: 0.51, independent: 0.509842598, tolerance: 0.01 }
      relB: { measure: relB, published: 0.357, independent: 0.35660277, tolerance: 0.01 }
      relP: { measure: relP, published: 2.73, independent: 2.73507797, tolerance: 0.01 }
  t1-H2-C3:
    small: true
    set: { mesh.cells: [2, 2], mesh.refine: 2, method.steps: [oseen], method.coarse.iteration.linearisation: stokes }
    values:
      relU: { measure: relU, published: 0.512, independent: 0.512031437, tolerance: 0.01 }
      relB: { measure: relB, published: 0.356, independent: 0.356198592, tolerance: 0.01 }
      relP: { measure: relP, published: 2.81, independent: 2.81146636, tolerance: 0.01 }
  t1-H4-C1:
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [stokes] }
    values:
      relU: { measure: relU, published: 0.138, independent: 0.138081746, tolerance: 0.001 }
      relB: { measure: relB, published: 0.097, independent: 0.097041757, tolerance: 0.001 }
      relP: { measure: relP, published: 0.247, independent: 0.246797418, tolerance: 0.001 }
  t1-H4-C2:
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [newton] }
    values:
      relU: { measure: relU, published: 0.138, independent: 0.137910639, tolerance: 0.001 }
      relB: { measure: relB, published: 0.0929, independent: 0.0929042752, tolerance: 0.001 }
      relP: { measure: relP, published: 0.183, independent: 0.183341084, tolerance: 0.001 }
  t1-H4-C3:
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [oseen] }
    values:
      relU: { measure: relU, published: 0.138, independent: 0.137982417, tolerance: 0.001 }
      relB: { measure: relB, published: 0.0936, independent: 0.0935905711, tolerance: 0.001 }
      relP: { measure: relP, published: 0.246, independent: 0.246359239, tolerance: 0.001 }
  t1-H8-C2:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.steps: [newton] }
    values:
      relU: { measure: relU, published: 0.0347, independent: 0.0347022237, tolerance: 0.001 }
      relB: { measure: relB, published: 0.0233, independent: 0.0232812608, tolerance: 0.001 }
      relP: { measure: relP, published: 0.0221, independent: 0.0221056917, tolerance: 0.001 }
  t2-H2-C1:
    set:
      {
        element: P1b-P1-P1b,
        mesh.cells: [2, 2],
        mesh.refine: 2,
        method.steps: [stokes],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      relU: { measure: relU, published: 0.568, independent: 0.567935275, tolerance: 0.01 }
      relB: { measure: relB, published: 0.356, independent: 0.355821691, tolerance: 0.01 }
      relP: { measure: relP, published: 6.22, independent: 6.22392199, tolerance: 0.01 }
  t2-H2-C2:
    small: true
    set:
      {
        element: P1b-P1-P1b,
        mesh.cells: [2, 2],
        mesh.refine: 2,
        method.steps: [newton],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      relU: { measure: relU, published: 0.568, independent: 0.567927026, tolerance: 0.01 }
      relB: { measure: relB, published: 0.356, independent: 0.355858056, tolerance: 0.01 }
      relP: { measure: relP, published: 6.21, independent: 6.21256927, tolerance: 0.01 }
  t2-H2-C3:
    set:
      {
        element: P1b-P1-P1b,
        mesh.cells: [2, 2],
        mesh.refine: 2,
        method.steps: [oseen],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      relU: { measure: relU, published: 0.568, independent: 0.567932894, tolerance: 0.01 }
      relB: { measure: relB, published: 0.356, independent: 0.355883425, tolerance: 0.01 }
      relP: { measure: relP, published: 6.21, independent: 6.21235289, tolerance: 0.01 }
  t2-H4-C1:
    set:
      {
        element: P1b-P1-P1b,
        mesh.cells: [4, 4],
        mesh.refine: 4,
        method.steps: [stokes],
        method.coarse.iteration.linearisation: stokes,
      }
    values:
      relU: { measure: relU, published: 0.152, independent: 0.151548546, tolerance: 0.001 }
      relB: { measure: relB, published: 0.0936, independent: 0.0936145594, tolerance: 0.001 }
      relP: { measure: relP, published: 0.918, independent: 0.917666308, tolerance: 0.001 }
  t2-H4-C2:
    set:
      {
        element: P1b-P1-P1b,
        mesh.cells: [4, 4],
        mesh.refine: 4,
        method.steps: [newton],
        method.coarse.iteration.linearisation: stokes,
      }
    values:
      relU: { measure: relU, published: 0.152, independent: 0.151537405, tolerance: 0.001 }
      relB: { measure: relB, published: 0.0929, independent: 0.0928700494, tolerance: 0.001 }
      relP: { measure: relP, published: 0.657, independent: 0.657289263, tolerance: 0.001 }
  t2-H4-C3:
    set:
      {
        element: P1b-P1-P1b,
        mesh.cells: [4, 4],
        mesh.refine: 4,
        method.steps: [oseen],
        method.coarse.iteration.linearisation: stokes,
      }
    values:
      relU: { measure: relU, published: 0.152, independent: 0.151622662, tolerance: 0.001 }
      relB: { measure: relB, published: 0.0934, independent: 0.0933604121, tolerance: 0.001 }
      relP: { measure: relP, published: 0.766, independent: 0.765550925, tolerance: 0.001 }
  t2-H8-C1:
    set: { element: P1b-P1-P1b, mesh.cells: [8, 8], mesh.refine: 8, method.steps: [stokes] }
    values:
      relU: { measure: relU, published: 0.0379, independent: 0.0378923586, tolerance: 0.001 }
      relB: { measure: relB, published: 0.0238, independent: 0.0237914975, tolerance: 0.001 }
      relP: { measure: relP, published: 0.236, independent: 0.236484702, tolerance: 0.001 }
  t3-H4-C2:
    set: { mesh.cells: [40, 8], mesh.refine: 4, method.steps: [newton] }
    values:
      relU: { run: hartmann, measure: relU, published: 0.0638, independent: 0.0638348918, tolerance: 0.001 }
      relB: { run: hartmann, measure: relB, published: 0.0663, independent: 0.0662570817, tolerance: 0.001 }
      relP: { run: hartmann, measure: relP, published: 0.000238, independent: 0.000237787201, tolerance: 0.001 }
  skew-H4-C1:
    set: { problem.convection: antisymmetric, mesh.cells: [4, 4], mesh.refine: 4, method.steps: [stokes] }
    values:
      relU: { measure: relU, independent: 0.139562342, tolerance: 0.001 }
      relB: { measure: relB, independent: 0.0970249614, tolerance: 0.001 }
      relP: { measure: relP, independent: 0.410300577, tolerance: 0.001 }
  p1magnetic-H4-C1:
    set:
      {
        element: P1nc-P1-P1,
        mesh.cells: [4, 4],
        mesh.refine: 4,
        method.steps: [stokes],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      relU: { measure: relU, independent: 0.138082089, tolerance: 0.001 }
      relB: { measure: relB, independent: 0.101759868, tolerance: 0.001 }
      relP: { measure: relP, independent: 0.251781935, tolerance: 0.001 }
  hartmann-Ha10-H4-C1:
    set:
      {
        parameters.Re: 10,
        parameters.Sc: 10,
        mesh.cells: [40, 8],
        mesh.refine: 4,
        method.steps: [stokes],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      relU: { run: hartmann, measure: relU, independent: 0.374008689, tolerance: 0.001 }
      relB: { run: hartmann, measure: relB, independent: 0.568042404, tolerance: 0.001 }
      relP: { run: hartmann, measure: relP, independent: 0.00158812933, tolerance: 0.001 }
  skew-H4-C2:
    set: { problem.convection: antisymmetric, mesh.cells: [4, 4], mesh.refine: 4, method.steps: [newton] }
    values:
      relU: { measure: relU, independent: 0.138247591, tolerance: 0.001 }
      relB: { measure: relB, independent: 0.0929034273, tolerance: 0.001 }
      relP: { measure: relP, independent: 0.193174156, tolerance: 0.001 }
  p1magnetic-H4-C2:
    set:
      {
        element: P1nc-P1-P1,
        mesh.cells: [4, 4],
        mesh.refine: 4,
        method.steps: [newton],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      relU: { measure: relU, independent: 0.137911564, tolerance: 0.001 }
      relB: { measure: relB, independent: 0.0979438511, tolerance: 0.001 }
      relP: { measure: relP, independent: 0.183309546, tolerance: 0.001 }
  hartmann-Ha10-H4-C2:
    set:
      {
        parameters.Re: 10,
        parameters.Sc: 10,
        mesh.cells: [40, 8],
        mesh.refine: 4,
        method.steps: [newton],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      relU: { run: hartmann, measure: relU, independent: 0.23746417, tolerance: 0.001 }
      relB: { run: hartmann, measure: relB, independent: 0.182881738, tolerance: 0.001 }
      relP: { run: hartmann, measure: relP, independent: 0.00155540338, tolerance: 0.001 }
  skew-H4-C3:
    set: { problem.convection: antisymmetric, mesh.cells: [4, 4], mesh.refine: 4, method.steps: [oseen] }
    values:
      relU: { measure: relU, independent: 0.138690571, tolerance: 0.001 }
      relB: { measure: relB, independent: 0.0935856992, tolerance: 0.001 }
      relP: { measure: relP, independent: 0.274959116, tolerance: 0.001 }
  p1magnetic-H4-C3:
    set:
      {
        element: P1nc-P1-P1,
        mesh.cells: [4, 4],
        mesh.refine: 4,
        method.steps: [oseen],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      relU: { measure: relU, independent: 0.137984804, tolerance: 0.001 }
      relB: { measure: relB, independent: 0.098578049, tolerance: 0.001 }
      relP: { measure: relP, independent: 0.251602759, tolerance: 0.001 }
  hartmann-Ha10-H4-C3:
    set:
      {
        parameters.Re: 10,
        parameters.Sc: 10,
        mesh.cells: [40, 8],
        mesh.refine: 4,
        method.steps: [oseen],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      relU: { run: hartmann, measure: relU, independent: 0.237527605, tolerance: 0.001 }
      relB: { run: hartmann, measure: relB, independent: 0.182920678, tolerance: 0.001 }
      relP: { run: hartmann, measure: relP, independent: 0.00155547328, tolerance: 0.001 }
  onelevel-h4:
    small: true
    set: { mesh.cells: [4, 4], mesh.refine: 1, method: { name: fixed-point, linearisation: oseen, absolute: 1e-10 } }
    values:
      relU: { measure: relU, independent: 0.510130269, tolerance: 0.001 }
      relB: { measure: relB, independent: 0.356178532, tolerance: 0.001 }
      relP: { measure: relP, independent: 2.71631747, tolerance: 0.001 }
  onelevel-h8:
    set: { mesh.cells: [8, 8], mesh.refine: 1, method: { name: fixed-point, linearisation: oseen, absolute: 1e-10 } }
    values:
      relU: { measure: relU, independent: 0.271327021, tolerance: 0.001 }
      relB: { measure: relB, independent: 0.184083783, tolerance: 0.001 }
      relP: { measure: relP, independent: 0.560195061, tolerance: 0.001 }
  onelevel-h16:
    set: { mesh.cells: [16, 16], mesh.refine: 1, method: { name: fixed-point, linearisation: oseen, absolute: 1e-10 } }
    values:
      relU: { measure: relU, independent: 0.137901615, tolerance: 0.001 }
      relB: { measure: relB, independent: 0.0928566975, tolerance: 0.001 }
      relP: { measure: relP, independent: 0.183448749, tolerance: 0.001 }
  cavity-Re1-Rm1:
    set: { mesh.cells: [8, 8], mesh.refine: 4, method.steps: [newton], method.coarse.iteration.linearisation: oseen }
    values:
      normU: { run: cavity, measure: normU, independent: 0.509304506, tolerance: 0.001 }
      gradU: { run: cavity, measure: gradU, independent: 3.74009929, tolerance: 0.001 }
      gradB: { run: cavity, measure: gradB, independent: 0.266287597, tolerance: 0.001 }
      normP: { run: cavity, measure: normP, independent: 5.51269521, tolerance: 0.001 }
  cavity-Re100-Rm1:
    set:
      {
        parameters.Re: 100,
        mesh.cells: [8, 8],
        mesh.refine: 4,
        method.steps: [newton],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      normU: { run: cavity, measure: normU, independent: 0.343211399, tolerance: 0.001 }
      gradU: { run: cavity, measure: gradU, independent: 4.2185141, tolerance: 0.001 }
      gradB: { run: cavity, measure: gradB, independent: 0.104441206, tolerance: 0.001 }
      normP: { run: cavity, measure: normP, independent: 0.0705823975, tolerance: 0.001 }
  cavity-Re10-Rm5:
    set:
      {
        parameters.Re: 10,
        parameters.Rm: 5,
        mesh.cells: [8, 8],
        mesh.refine: 4,
        method.steps: [newton],
        method.coarse.iteration.linearisation: oseen,
      }
    values:
      normU: { run: cavity, measure: normU, independent: 0.410540373, tolerance: 0.001 }
      gradU: { run: cavity, measure: gradU, independent: 3.83750774, tolerance: 0.001 }
      gradB: { run: cavity, measure: gradB, independent: 0.860619417, tolerance: 0.001 }
      normP: { run: cavity, measure: normP, independent: 0.705443083, tolerance: 0.001 }
  hartmann-skew-H4-C2:
    set: { problem.convection: antisymmetric, mesh.cells: [40, 8], mesh.refine: 4, method.steps: [newton] }
    values:
      relU: { run: hartmann, independent: 0.0638352933, tolerance: 0.001 }
      relB: { run: hartmann, independent: 0.0662570793, tolerance: 0.001 }
      relP: { run: hartmann, independent: 0.000237825996, tolerance: 0.001 }
  t1-H8-C1:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.steps: [stokes] }
    values:
      relU: { published: 0.0347, independent: 0.0347347325, tolerance: 0.001 }
      relB: { published: 0.0252, independent: 0.0251752633, tolerance: 0.001 }
      relP: { published: 0.053, independent: 0.0529931317, tolerance: 0.001 }
  t1-H8-C3:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.steps: [oseen] }
    values:
      relU: { published: 0.0347, independent: 0.0347212923, tolerance: 0.001 }
      relB: { published: 0.0235, independent: 0.0235214651, tolerance: 0.001 }
      relP: { published: 0.0596, independent: 0.0596255357, tolerance: 0.001 }
  t1-H16-C1:
    notRun: size
    set: { mesh.cells: [16, 16], mesh.refine: 16, method.steps: [stokes] }
    values:
      relU: { published: 0.00869, tolerance: 0.01 }
      relB: { published: 0.00639, tolerance: 0.01 }
      relP: { published: 0.013, tolerance: 0.01 }
  t1-H16-C2:
    notRun: size
    set: { mesh.cells: [16, 16], mesh.refine: 16, method.steps: [newton] }
    values:
      relU: { published: 0.00868, tolerance: 0.01 }
      relB: { published: 0.00582, tolerance: 0.01 }
      relP: { published: 0.00275, tolerance: 0.01 }
  t1-H16-C3:
    notRun: size
    set: { mesh.cells: [16, 16], mesh.refine: 16, method.steps: [oseen] }
    values:
      relU: { published: 0.00869, tolerance: 0.01 }
      relB: { published: 0.00589, tolerance: 0.01 }
      relP: { published: 0.0154, tolerance: 0.01 }
  t2-H8-C2:
    set: { element: P1b-P1-P1b, mesh.cells: [8, 8], mesh.refine: 8, method.steps: [newton] }
    values:
      relU: { published: 0.0378, independent: 0.0378329005, tolerance: 0.001 }
      relB: { published: 0.0233, independent: 0.0232802959, tolerance: 0.001 }
      relP: { published: 0.0741, independent: 0.0741235793, tolerance: 0.001 }
  t2-H8-C3:
    set: { element: P1b-P1-P1b, mesh.cells: [8, 8], mesh.refine: 8, method.steps: [oseen] }
    values:
      relU: { published: 0.0379, independent: 0.0378721961, tolerance: 0.001 }
      relB: { published: 0.0235, independent: 0.0235033411, tolerance: 0.001 }
      relP: { published: 0.138, independent: 0.138216572, tolerance: 0.001 }
  t2-H16-C1:
    notRun: size
    set: { element: P1b-P1-P1b, mesh.cells: [16, 16], mesh.refine: 16, method.steps: [stokes] }
    values:
      relU: { published: 0.00947, tolerance: 0.01 }
      relB: { published: 0.00597, tolerance: 0.01 }
      relP: { published: 0.0612, tolerance: 0.01 }
  t2-H16-C2:
    notRun: size
    set: { element: P1b-P1-P1b, mesh.cells: [16, 16], mesh.refine: 16, method.steps: [newton] }
    values:
      relU: { published: 0.00944, tolerance: 0.01 }
      relB: { published: 0.00582, tolerance: 0.01 }
      relP: { published: 0.00898, tolerance: 0.01 }
  t2-H16-C3:
    notRun: size
    set: { element: P1b-P1-P1b, mesh.cells: [16, 16], mesh.refine: 16, method.steps: [oseen] }
    values:
      relU: { published: 0.00946, tolerance: 0.01 }
      relB: { published: 0.00588, tolerance: 0.01 }
      relP: { published: 0.0312, tolerance: 0.01 }
  t3-H5-C2:
    set: { mesh.cells: [50, 10], mesh.refine: 5, method.steps: [newton] }
    values:
      relU: { run: hartmann, published: 0.0409, independent: 0.0408646136, tolerance: 0.001 }
      relB: { run: hartmann, published: 0.0424, independent: 0.0424129165, tolerance: 0.001 }
      relP: { run: hartmann, published: 0.000122, independent: 0.00012222438, tolerance: 0.001 }
  t3-H6-C2:
    set: { mesh.cells: [60, 12], mesh.refine: 6, method.steps: [newton] }
    values:
      relU: { run: hartmann, published: 0.0284, tolerance: 0.01 }
      relB: { run: hartmann, published: 0.0295, tolerance: 0.01 }
      relP: { run: hartmann, published: 0.0000709, tolerance: 0.01 }
  t3-H7-C2:
    set: { mesh.cells: [70, 14], mesh.refine: 7, method.steps: [newton] }
    values:
      relU: { run: hartmann, published: 0.0209, tolerance: 0.01 }
      relB: { run: hartmann, published: 0.0216, tolerance: 0.01 }
      relP: { run: hartmann, published: 0.0000447, tolerance: 0.01 }
  hartmann-Ha1-H4-C1:
    set: { mesh.cells: [40, 8], mesh.refine: 4, method.steps: [stokes] }
    values:
      relU: { run: hartmann, independent: 0.0640014671, tolerance: 0.001 }
      relB: { run: hartmann, independent: 0.0866255577, tolerance: 0.001 }
      relP: { run: hartmann, independent: 0.000226276591, tolerance: 0.001 }
  hartmann-Ha1-H4-C3:
    set: { mesh.cells: [40, 8], mesh.refine: 4, method.steps: [oseen] }
    values:
      relU: { run: hartmann, independent: 0.0638350212, tolerance: 0.001 }
      relB: { run: hartmann, independent: 0.0662572707, tolerance: 0.001 }
      relP: { run: hartmann, independent: 0.000237788653, tolerance: 0.001 }
