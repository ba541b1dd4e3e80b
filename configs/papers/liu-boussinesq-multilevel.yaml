authors: Liu, Zhang and Chen
title: Multi-level mixed finite element methods based on different iterations for the steady Boussinesq problem
base:
  parameters:
    U: curl(5*x^2*(x - 1)^2*y^2*(y - 1)^2)
    P: 10*(2*x - 1)*(2*y - 1)
    Theta: U[0] + U[1]
  mesh: { box: [[0, 1], [0, 1]] }
  problem: { type: natural-convection, rayleigh: 1, prandtl: 1, exact: { u: U, p: P, T: Theta } }
  element: P1b-P1-P1
  output:
    integrals: { uL2: norm(U)^2, uH1: norm(grad(U))^2, pL2: P^2, TL2: Theta^2, TH1: norm(grad(Theta))^2 }
  method: { name: multilevel }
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
  stalls: The two-level rows of Table 7.8 stall, which contradicts the paper's own Table 7.2.
  lShape: The paper's meshes of the L-shape are unstructured; these are uniform.
  cavity: The paper does not say which correction it uses for the cavity.
  coarse: At Ra = 1e5 the coarse meshes do not resolve the flow, and the reference gives no tolerance. Ours differs from the independent figure by up to 3 %, for an unknown cause.
cases:
  t7.1-9:
    set: { mesh.cells: [9, 9], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, published: 0.091458, independent: 0.09143502, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.308605, independent: 0.3086059, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.017019, independent: 0.01701894, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.0547535, independent: 0.05476054, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.236979, independent: 0.2369799, tolerance: 0.0001 }
  t7.1-16:
    set: { mesh.cells: [16, 16], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, published: 0.0288694, independent: 0.02886404, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.16828, independent: 0.1682797, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00652057, independent: 0.006520571, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.0175445, independent: 0.01754518, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.134454, independent: 0.1344538, tolerance: 0.0001 }
  t7.1-25:
    set: { mesh.cells: [25, 25], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, published: 0.0117372, independent: 0.01173526, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.106371, independent: 0.1063707, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00311878, independent: 0.003118777, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.00721297, independent: 0.007213094, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0862612, independent: 0.08626119, tolerance: 0.0001 }
  t7.2-3-9:
    small: true
    set: { mesh.cells: [3, 3], mesh.refine: 3, method.steps: [stokes] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0915525, independent: 0.091546, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.308613, independent: 0.3086146, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0170149, independent: 0.01701359, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.0548016, independent: 0.05481879, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.23699, independent: 0.23699, tolerance: 0.0001 }
  t7.2-4-16:
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [stokes] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0289074, independent: 0.02890342, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.168281, independent: 0.1682814, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00652094, independent: 0.006520819, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.0176269, independent: 0.01762673, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.134463, independent: 0.1344632, tolerance: 0.0001 }
  t7.2-5-25:
    set: { mesh.cells: [5, 5], mesh.refine: 5, method.steps: [stokes] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0117525, independent: 0.01175135, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.106371, independent: 0.1063711, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00312069, independent: 0.003120635, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.00730068, independent: 0.007300105, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0862683, independent: 0.0862682, tolerance: 0.0001 }
  t7.3-3-9:
    set: { mesh.cells: [3, 3], mesh.refine: 3, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0914539, independent: 0.09142569, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.30861, independent: 0.308611, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0170191, independent: 0.01701891, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.0547355, independent: 0.05474449, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.236985, independent: 0.2369853, tolerance: 0.0001 }
  t7.3-4-16:
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0288694, independent: 0.02886222, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.168281, independent: 0.1682806, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00652126, independent: 0.00652126, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.017583, independent: 0.01758179, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.134459, independent: 0.1344592, tolerance: 0.0001 }
  t7.3-5-25:
    set: { mesh.cells: [5, 5], mesh.refine: 5, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0117386, independent: 0.01173649, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.106371, independent: 0.1063709, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00311958, independent: 0.003119572, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.00725586, independent: 0.007255107, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.086265, independent: 0.0862649, tolerance: 0.0001 }
  t7.4-3-9:
    small: true
    set: { mesh.cells: [3, 3], mesh.refine: 3, method.steps: [newton] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0914034, independent: 0.09135556, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.308608, independent: 0.3086083, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.017021, independent: 0.01702193, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.0547085, independent: 0.05470737, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.23698, independent: 0.2369808, tolerance: 0.0001 }
  t7.4-4-16:
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [newton] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0288298, independent: 0.02882033, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.16828, independent: 0.16828, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0065216, independent: 0.006521739, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.017533, independent: 0.01753237, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.134454, independent: 0.1344542, tolerance: 0.0001 }
  t7.4-5-25:
    set: { mesh.cells: [5, 5], mesh.refine: 5, method.steps: [newton] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0117208, independent: 0.01171781, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.106371, independent: 0.1063707, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0031192, independent: 0.00311924, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.00720796, independent: 0.007207681, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0862613, independent: 0.08626132, tolerance: 0.0001 }
  t7.5-2-3-9:
    set:
      {
        mesh.cells: [3, 3],
        mesh.refine: 3,
        method.steps: [stokes],
        method.coarse: { cells: [2, 2] },
        method.between: [{ refine: 1, steps: [stokes] }],
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0915524, independent: 0.09154581, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.308613, independent: 0.3086146, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0170149, independent: 0.01701359, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.054801, independent: 0.05481816, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.23699, independent: 0.23699, tolerance: 0.0001 }
  t7.5-2-4-16:
    set:
      { mesh.cells: [2, 2], mesh.refine: 8, method.steps: [stokes], method.between: [{ refine: 2, steps: [stokes] }] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0289073, independent: 0.02890333, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.168281, independent: 0.1682814, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00652094, independent: 0.006520821, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.017625, independent: 0.01762472, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.134463, independent: 0.1344632, tolerance: 0.0001 }
  t7.5-2-5-25:
    set:
      {
        mesh.cells: [5, 5],
        mesh.refine: 5,
        method.steps: [stokes],
        method.coarse: { cells: [2, 2] },
        method.between: [{ refine: 1, steps: [stokes] }],
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0117523, independent: 0.01175124, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.106371, independent: 0.1063711, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00312069, independent: 0.003120635, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.00729733, independent: 0.007296757, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0862683, independent: 0.0862682, tolerance: 0.0001 }
  t7.6-2-3-9:
    small: true
    set:
      {
        mesh.cells: [3, 3],
        mesh.refine: 3,
        method.steps: [oseen],
        method.coarse: { cells: [2, 2] },
        method.between: [{ refine: 1, steps: [oseen] }],
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0914538, independent: 0.09142564, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.30861, independent: 0.308611, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0170191, independent: 0.01701891, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.0547355, independent: 0.05474445, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.236985, independent: 0.2369852, tolerance: 0.0001 }
  t7.6-2-4-16:
    set: { mesh.cells: [2, 2], mesh.refine: 8, method.steps: [oseen], method.between: [{ refine: 2, steps: [oseen] }] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0288693, independent: 0.02886219, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.168281, independent: 0.1682806, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00652126, independent: 0.00652126, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.017583, independent: 0.01758178, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.134459, independent: 0.1344592, tolerance: 0.0001 }
  t7.6-2-5-25:
    set:
      {
        mesh.cells: [5, 5],
        mesh.refine: 5,
        method.steps: [oseen],
        method.coarse: { cells: [2, 2] },
        method.between: [{ refine: 1, steps: [oseen] }],
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0117386, independent: 0.01173643, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.106371, independent: 0.1063709, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00311958, independent: 0.00311957, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.00725578, independent: 0.007254992, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0862649, independent: 0.08626489, tolerance: 0.0001 }
  t7.7-2-3-9:
    set:
      {
        mesh.cells: [3, 3],
        mesh.refine: 3,
        method.steps: [newton],
        method.coarse: { cells: [2, 2] },
        method.between: [{ refine: 1, steps: [newton] }],
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0914034, independent: 0.09135553, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.308608, independent: 0.3086083, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.017021, independent: 0.01702193, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.0547079, independent: 0.05470688, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.23698, independent: 0.2369808, tolerance: 0.0001 }
  t7.7-2-4-16:
    set:
      { mesh.cells: [2, 2], mesh.refine: 8, method.steps: [newton], method.between: [{ refine: 2, steps: [newton] }] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0288298, independent: 0.02882027, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.16828, independent: 0.16828, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00652161, independent: 0.006521741, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.0175322, independent: 0.01753166, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.134454, independent: 0.1344542, tolerance: 0.0001 }
  t7.7-2-5-25:
    set:
      {
        mesh.cells: [5, 5],
        mesh.refine: 5,
        method.steps: [newton],
        method.coarse: { cells: [2, 2] },
        method.between: [{ refine: 1, steps: [newton] }],
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0117207, independent: 0.01171776, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.106371, independent: 0.1063707, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.0031192, independent: 0.003119241, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.00720711, independent: 0.007206856, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.0862613, independent: 0.08626132, tolerance: 0.0001 }
  t7.8-8-16:
    set: { mesh.cells: [8, 8], mesh.refine: 2, method.steps: [stokes] }
    values:
      velocityL2: { measure: velocityL2, published: 0.0289, independent: 0.02886864, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.16828, independent: 0.1682802, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00652, independent: 0.006520349, tolerance: 0.0005 }
      temperatureL2:
        { measure: temperatureL2, published: 0.01789, independent: 0.01755123, tolerance: 0.001, note: stalls }
      temperatureH1: { measure: temperatureH1, published: 0.134497, independent: 0.1344546, tolerance: 0.0001 }
  t7.8-4-8-16:
    set:
      { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [stokes], method.between: [{ refine: 2, steps: [stokes] }] }
    values:
      velocityL2: { measure: velocityL2, published: 0.02887, independent: 0.02886862, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.16828, independent: 0.1682802, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.00652, independent: 0.006520349, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.01755, independent: 0.01754902, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.134455, independent: 0.1344546, tolerance: 0.0001 }
  t7.8-16-32:
    set: { mesh.cells: [16, 16], mesh.refine: 2, method.steps: [stokes] }
    values:
      velocityL2: { measure: velocityL2, published: 0.007167, independent: 0.007137023, tolerance: 0.001, note: stalls }
      velocityH1: { measure: velocityH1, published: 0.08275, independent: 0.08275004, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.002094, independent: 0.002094117, tolerance: 0.0005 }
      temperatureL2:
        { measure: temperatureL2, published: 0.005661, independent: 0.004408484, tolerance: 0.001, note: stalls }
      temperatureH1: { measure: temperatureH1, published: 0.0675251, independent: 0.06743673, tolerance: 0.0001 }
  t7.9-8-16:
    set: { mesh.cells: [8, 8], mesh.refine: 2, method.steps: [oseen] }
    values:
      velocityL2: { measure: velocityL2, published: 0.02887, independent: 0.02886634, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.1683, independent: 0.1682799, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.006521, independent: 0.006520599, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.01755, independent: 0.01754801, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.1345, independent: 0.1344543, tolerance: 0.0001 }
  t7.9-4-8-16:
    set: { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [oseen], method.between: [{ refine: 2, steps: [oseen] }] }
    values:
      velocityL2: { measure: velocityL2, published: 0.02887, independent: 0.02886633, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.1683, independent: 0.1682799, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.006521, independent: 0.006520599, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.01755, independent: 0.017548, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.1345, independent: 0.1344543, tolerance: 0.0001 }
  t7.10-8-16:
    set: { mesh.cells: [8, 8], mesh.refine: 2, method.steps: [newton] }
    values:
      velocityL2: { measure: velocityL2, published: 0.02887, independent: 0.0288621, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.1683, independent: 0.1682797, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.006521, independent: 0.006520623, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.01755, independent: 0.0175443, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.1345, independent: 0.1344538, tolerance: 0.0001 }
  t7.10-4-8-16:
    set:
      { mesh.cells: [4, 4], mesh.refine: 4, method.steps: [newton], method.between: [{ refine: 2, steps: [newton] }] }
    values:
      velocityL2: { measure: velocityL2, published: 0.02887, independent: 0.0288621, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, published: 0.1683, independent: 0.1682797, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, published: 0.006521, independent: 0.006520623, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, published: 0.01754, independent: 0.01754428, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, published: 0.1345, independent: 0.1344538, tolerance: 0.0001 }
  stated-Pr10-9:
    set: { problem.prandtl: 10, mesh.cells: [9, 9], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, independent: 0.09089116, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.2952741, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, independent: 0.1389796, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, independent: 0.05476, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.2369799, tolerance: 0.0001 }
  stated-Pr10-16:
    set: { problem.prandtl: 10, mesh.cells: [16, 16], mesh.refine: 1, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, independent: 0.02881008, tolerance: 0.001 }
      velocityH1: { measure: velocityH1, independent: 0.1658349, tolerance: 0.0001 }
      pressureL2: { measure: pressureL2, independent: 0.05767511, tolerance: 0.0005 }
      temperatureL2: { measure: temperatureL2, independent: 0.01754512, tolerance: 0.001 }
      temperatureH1: { measure: temperatureH1, independent: 0.1344538, tolerance: 0.0001 }
  t7.11-9:
    set: { problem.prandtl: 10, mesh: { file: liu-l-shape.msh, refine: 9 }, method: { name: galerkin } }
    values:
      velocityL2: { measure: velocityL2, published: 0.0640448, independent: 0.06362001, tolerance: 0.003, note: lShape }
      velocityH1: { measure: velocityH1, published: 0.301366, independent: 0.3049999, tolerance: 0.003, note: lShape }
      pressureL2: { measure: pressureL2, published: 4.44892, independent: 3.189427, tolerance: 0.003, note: lShape }
      temperatureL2:
        { measure: temperatureL2, published: 0.0400799, independent: 0.04687824, tolerance: 0.01, note: lShape }
      temperatureH1:
        { measure: temperatureH1, published: 0.236348, independent: 0.2665784, tolerance: 0.003, note: lShape }
  t7.12-3-9:
    set:
      {
        problem.prandtl: 10,
        mesh: { file: liu-l-shape.msh, refine: 9 },
        method.steps: [stokes],
        method.coarse: { refine: 3 },
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0640849, independent: 0.06367141, tolerance: 0.003, note: lShape }
      velocityH1: { measure: velocityH1, published: 0.301371, independent: 0.3050061, tolerance: 0.003, note: lShape }
      pressureL2: { measure: pressureL2, published: 4.44621, independent: 3.184917, tolerance: 0.003, note: lShape }
      temperatureL2:
        { measure: temperatureL2, published: 0.131056, independent: 0.1186041, tolerance: 0.01, note: lShape }
      temperatureH1:
        { measure: temperatureH1, published: 0.260096, independent: 0.2846192, tolerance: 0.003, note: lShape }
  t7.13-3-9:
    set:
      {
        problem.prandtl: 10,
        mesh: { file: liu-l-shape.msh, refine: 9 },
        method.steps: [oseen],
        method.coarse: { refine: 3 },
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0640627, independent: 0.06366008, tolerance: 0.003, note: lShape }
      velocityH1: { measure: velocityH1, published: 0.301369, independent: 0.3050024, tolerance: 0.003, note: lShape }
      pressureL2: { measure: pressureL2, published: 4.44653, independent: 3.185812, tolerance: 0.003, note: lShape }
      temperatureL2:
        { measure: temperatureL2, published: 0.102823, independent: 0.09484848, tolerance: 0.01, note: lShape }
      temperatureH1:
        { measure: temperatureH1, published: 0.248811, independent: 0.2754532, tolerance: 0.003, note: lShape }
  t7.14-3-9:
    set:
      {
        problem.prandtl: 10,
        mesh: { file: liu-l-shape.msh, refine: 9 },
        method.steps: [newton],
        method.coarse: { refine: 3 },
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0640539, independent: 0.06364177, tolerance: 0.003, note: lShape }
      velocityH1: { measure: velocityH1, published: 0.301368, independent: 0.3050012, tolerance: 0.003, note: lShape }
      pressureL2: { measure: pressureL2, published: 4.44768, independent: 3.188076, tolerance: 0.003, note: lShape }
      temperatureL2:
        { measure: temperatureL2, published: 0.0610805, independent: 0.06180783, tolerance: 0.01, note: lShape }
      temperatureH1:
        { measure: temperatureH1, published: 0.239866, independent: 0.2693141, tolerance: 0.003, note: lShape }
  t7.15-3-6-9:
    set:
      {
        problem.prandtl: 10,
        mesh: { file: liu-l-shape.msh, refine: 9 },
        method.steps: [stokes],
        method.coarse: { refine: 3 },
        method.between: [{ refine: 6, steps: [stokes] }],
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0640486, independent: 0.06362929, tolerance: 0.003, note: lShape }
      velocityH1: { measure: velocityH1, published: 0.301366, independent: 0.3050005, tolerance: 0.003, note: lShape }
      pressureL2: { measure: pressureL2, published: 4.44818, independent: 3.188264, tolerance: 0.003, note: lShape }
      temperatureL2:
        { measure: temperatureL2, published: 0.0514505, independent: 0.05443204, tolerance: 0.01, note: lShape }
      temperatureH1:
        { measure: temperatureH1, published: 0.238564, independent: 0.2680568, tolerance: 0.003, note: lShape }
  t7.16-3-6-9:
    set:
      {
        problem.prandtl: 10,
        mesh: { file: liu-l-shape.msh, refine: 9 },
        method.steps: [oseen],
        method.coarse: { refine: 3 },
        method.between: [{ refine: 6, steps: [oseen] }],
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0640482, independent: 0.06362572, tolerance: 0.003, note: lShape }
      velocityH1: { measure: velocityH1, published: 0.301366, independent: 0.3049999, tolerance: 0.003, note: lShape }
      pressureL2: { measure: pressureL2, published: 4.44834, independent: 3.188603, tolerance: 0.003, note: lShape }
      temperatureL2:
        { measure: temperatureL2, published: 0.0465423, independent: 0.05164015, tolerance: 0.01, note: lShape }
      temperatureH1:
        { measure: temperatureH1, published: 0.237251, independent: 0.2672785, tolerance: 0.003, note: lShape }
  t7.17-3-6-9:
    set:
      {
        problem.prandtl: 10,
        mesh: { file: liu-l-shape.msh, refine: 9 },
        method.steps: [newton],
        method.coarse: { refine: 3 },
        method.between: [{ refine: 6, steps: [newton] }],
      }
    values:
      velocityL2: { measure: velocityL2, published: 0.0640461, independent: 0.06362031, tolerance: 0.003, note: lShape }
      velocityH1: { measure: velocityH1, published: 0.301366, independent: 0.3049998, tolerance: 0.003, note: lShape }
      pressureL2: { measure: pressureL2, published: 4.44883, independent: 3.1894, tolerance: 0.003, note: lShape }
      temperatureL2:
        { measure: temperatureL2, published: 0.040379, independent: 0.04691341, tolerance: 0.01, note: lShape }
      temperatureH1:
        { measure: temperatureH1, published: 0.2364, independent: 0.2665979, tolerance: 0.003, note: lShape }
  t7.18-two-level-Ra10000:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: plain,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method.steps: [newton],
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, published: 16.18, independent: 16.19144, tolerance: 0.002 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, published: 19.63, independent: 19.64982, tolerance: 0.002 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.24328, tolerance: 0.002 }
  cavity-16-Ra10000:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: plain,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [16, 16],
        mesh.refine: 1,
        method: { name: galerkin },
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 16.41339, tolerance: 0.002 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 20.12347, tolerance: 0.002 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.212159, tolerance: 0.002 }
  cavity-8-16-Ra10000-4.1:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: plain,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [8, 8],
        mesh.refine: 2,
        method.steps: [stokes],
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 16.68234, tolerance: 0.002 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 20.66073, tolerance: 0.002 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.241836, tolerance: 0.002 }
  cavity-8-16-Ra10000-5.1:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: plain,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [8, 8],
        mesh.refine: 2,
        method.steps: [oseen],
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 17.10655, tolerance: 0.002 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 20.74142, tolerance: 0.002 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.199887, tolerance: 0.002 }
  cavity-8-16-Ra10000-6.1:
    set:
      {
        problem:
          {
            type: natural-convection,
            rayleigh: 10000,
            prandtl: 0.71,
            convection: plain,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [8, 8],
        mesh.refine: 2,
        method.steps: [newton],
      }
    values:
      maxU1OnVerticalMidline:
        { run: midlines, measure: maxU1OnVerticalMidline, independent: 16.41955, tolerance: 0.002 }
      maxU2OnHorizontalMidline:
        { run: midlines, measure: maxU2OnHorizontalMidline, independent: 20.15458, tolerance: 0.002 }
      meanNusselt: { run: midlines, measure: meanNusselt, independent: 2.21241, tolerance: 0.002 }
  t7.1-36:
    set: { mesh.cells: [36, 36], method: { name: galerkin } }
    values:
      velocityL2: { published: 0.0056304, tolerance: 0.003 }
      velocityH1: { published: 0.0734391, tolerance: 0.0005 }
      pressureL2: { published: 0.0017355, tolerance: 0.0005 }
      temperatureL2: { published: 0.00348324, tolerance: 0.003 }
      temperatureH1: { published: 0.0599569, tolerance: 0.0005 }
  t7.1-49:
    set: { mesh.cells: [49, 49], method: { name: galerkin } }
    values:
      velocityL2: { published: 0.00302826, tolerance: 0.003 }
      velocityH1: { published: 0.0537846, tolerance: 0.0005 }
      pressureL2: { published: 0.00106754, tolerance: 0.0005 }
      temperatureL2: { published: 0.00188128, tolerance: 0.003 }
      temperatureH1: { published: 0.0440668, tolerance: 0.0005 }
  t7.1-64:
    set: { mesh.cells: [64, 64], method: { name: galerkin } }
    values:
      velocityL2: { published: 0.00177069, tolerance: 0.003 }
      velocityH1: { published: 0.0411003, tolerance: 0.0005 }
      pressureL2: { published: 0.000704521, tolerance: 0.0005 }
      temperatureL2: { published: 0.00110309, tolerance: 0.003 }
      temperatureH1: { published: 0.0337449, tolerance: 0.0005 }
  t7.1-81:
    set: { mesh.cells: [81, 81], method: { name: galerkin } }
    values:
      velocityL2: { published: 0.00110347, tolerance: 0.003 }
      velocityH1: { published: 0.0324339, tolerance: 0.0005 }
      pressureL2: { published: 0.0004898, tolerance: 0.0005 }
      temperatureL2: { published: 0.000688758, tolerance: 0.003 }
      temperatureH1: { published: 0.0266653, tolerance: 0.0005 }
  t7.2-6-36:
    set: { mesh.cells: [6, 6], mesh.refine: 6, method.steps: [stokes] }
    values:
      velocityL2: { published: 0.0056421, tolerance: 0.003 }
      velocityH1: { published: 0.0734393, tolerance: 0.0005 }
      pressureL2: { published: 0.00173775, tolerance: 0.0005 }
      temperatureL2: { published: 0.00357811, tolerance: 0.003 }
      temperatureH1: { published: 0.0599623, tolerance: 0.0005 }
  t7.2-7-49:
    set: { mesh.cells: [7, 7], mesh.refine: 7, method.steps: [stokes] }
    values:
      velocityL2: { published: 0.00303644, independent: 0.003036105, tolerance: 0.001 }
      velocityH1: { published: 0.0537847, independent: 0.05378473, tolerance: 0.0001 }
      pressureL2: { published: 0.00106978, independent: 0.001069759, tolerance: 0.0005 }
      temperatureL2: { published: 0.00197963, independent: 0.001979153, tolerance: 0.001 }
      temperatureH1: { published: 0.0440711, independent: 0.04407105, tolerance: 0.0001 }
  t7.2-8-64:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.steps: [stokes] }
    values:
      velocityL2: { published: 0.00177652, tolerance: 0.003 }
      velocityH1: { published: 0.0411003, tolerance: 0.0005 }
      pressureL2: { published: 0.000706652, tolerance: 0.0005 }
      temperatureL2: { published: 0.00120308, tolerance: 0.003 }
      temperatureH1: { published: 0.0337483, tolerance: 0.0005 }
  t7.2-9-81:
    set: { mesh.cells: [9, 9], mesh.refine: 9, method.steps: [stokes] }
    values:
      velocityL2: { published: 0.0011078, tolerance: 0.003 }
      velocityH1: { published: 0.032434, tolerance: 0.0005 }
      pressureL2: { published: 0.000491787, tolerance: 0.0005 }
      temperatureL2: { published: 0.00078824, tolerance: 0.003 }
      temperatureH1: { published: 0.026668, tolerance: 0.0005 }
  t7.3-6-36:
    set: { mesh.cells: [6, 6], mesh.refine: 6, method.steps: [oseen] }
    values:
      velocityL2: { published: 0.00563519, tolerance: 0.003 }
      velocityH1: { published: 0.0734392, tolerance: 0.0005 }
      pressureL2: { published: 0.00173627, tolerance: 0.0005 }
      temperatureL2: { published: 0.0035306, tolerance: 0.003 }
      temperatureH1: { published: 0.0599597, tolerance: 0.0005 }
  t7.3-7-49:
    set: { mesh.cells: [7, 7], mesh.refine: 7, method.steps: [oseen] }
    values:
      velocityL2: { published: 0.00303238, tolerance: 0.003 }
      velocityH1: { published: 0.0537847, tolerance: 0.0005 }
      pressureL2: { published: 0.00106821, tolerance: 0.0005 }
      temperatureL2: { published: 0.00193031, tolerance: 0.003 }
      temperatureH1: { published: 0.0440689, tolerance: 0.0005 }
  t7.3-8-64:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.steps: [oseen] }
    values:
      velocityL2: { published: 0.00177396, tolerance: 0.003 }
      velocityH1: { published: 0.0411003, tolerance: 0.0005 }
      pressureL2: { published: 0.000705125, tolerance: 0.0005 }
      temperatureL2: { published: 0.00115306, tolerance: 0.003 }
      temperatureH1: { published: 0.0337466, tolerance: 0.0005 }
  t7.3-9-81:
    set: { mesh.cells: [9, 9], mesh.refine: 9, method.steps: [oseen] }
    values:
      velocityL2: { published: 0.00110608, tolerance: 0.003 }
      velocityH1: { published: 0.032434, tolerance: 0.0005 }
      pressureL2: { published: 0.000490343, tolerance: 0.0005 }
      temperatureL2: { published: 0.000738644, tolerance: 0.003 }
      temperatureH1: { published: 0.0266666, tolerance: 0.0005 }
  t7.4-6-36:
    set: { mesh.cells: [6, 6], mesh.refine: 6, method.steps: [newton] }
    values:
      velocityL2: { published: 0.0056235, tolerance: 0.003 }
      velocityH1: { published: 0.0734391, tolerance: 0.0005 }
      pressureL2: { published: 0.00173568, tolerance: 0.0005 }
      temperatureL2: { published: 0.00348082, tolerance: 0.003 }
      temperatureH1: { published: 0.0599569, tolerance: 0.0005 }
  t7.4-7-49:
    set: { mesh.cells: [7, 7], mesh.refine: 7, method.steps: [newton] }
    values:
      velocityL2: { published: 0.0030247, tolerance: 0.003 }
      velocityH1: { published: 0.0537846, tolerance: 0.0005 }
      pressureL2: { published: 0.00106762, tolerance: 0.0005 }
      temperatureL2: { published: 0.00187997, tolerance: 0.003 }
      temperatureH1: { published: 0.0440668, tolerance: 0.0005 }
  t7.4-8-64:
    set: { mesh.cells: [8, 8], mesh.refine: 8, method.steps: [newton] }
    values:
      velocityL2: { published: 0.0017686, tolerance: 0.003 }
      velocityH1: { published: 0.0411003, tolerance: 0.0005 }
      pressureL2: { published: 0.000704564, tolerance: 0.0005 }
      temperatureL2: { published: 0.00110233, tolerance: 0.003 }
      temperatureH1: { published: 0.033745, tolerance: 0.0005 }
  t7.4-9-81:
    set: { mesh.cells: [9, 9], mesh.refine: 9, method.steps: [newton] }
    values:
      velocityL2: { published: 0.0011022, tolerance: 0.003 }
      velocityH1: { published: 0.0324339, tolerance: 0.0005 }
      pressureL2: { published: 0.000489825, tolerance: 0.0005 }
      temperatureL2: { published: 0.00068829, tolerance: 0.003 }
      temperatureH1: { published: 0.0266653, tolerance: 0.0005 }
  t7.5-2-6-36:
    set:
      {
        mesh.cells: [6, 6],
        mesh.refine: 6,
        method: { name: multilevel, coarse: { cells: [2, 2] }, between: [{ steps: [stokes] }], steps: [stokes] },
      }
    values:
      velocityL2: { published: 0.00564201, tolerance: 0.003 }
      velocityH1: { published: 0.0734393, tolerance: 0.0005 }
      pressureL2: { published: 0.00173775, tolerance: 0.0005 }
      temperatureL2: { published: 0.00357371, tolerance: 0.003 }
      temperatureH1: { published: 0.0599624, tolerance: 0.0005 }
  t7.5-2-7-49:
    set:
      {
        mesh.cells: [7, 7],
        mesh.refine: 7,
        method: { name: multilevel, coarse: { cells: [2, 2] }, between: [{ steps: [stokes] }], steps: [stokes] },
      }
    values:
      velocityL2: { published: 0.00303636, tolerance: 0.003 }
      velocityH1: { published: 0.0537847, tolerance: 0.0005 }
      pressureL2: { published: 0.00106978, tolerance: 0.0005 }
      temperatureL2: { published: 0.00197452, tolerance: 0.003 }
      temperatureH1: { published: 0.0440711, tolerance: 0.0005 }
  t7.5-2-8-64:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method: { name: multilevel, coarse: { cells: [2, 2] }, between: [{ steps: [stokes] }], steps: [stokes] },
      }
    values:
      velocityL2: { published: 0.00177645, tolerance: 0.003 }
      velocityH1: { published: 0.0411003, tolerance: 0.0005 }
      pressureL2: { published: 0.000706654, tolerance: 0.0005 }
      temperatureL2: { published: 0.00119761, tolerance: 0.003 }
      temperatureH1: { published: 0.0337483, tolerance: 0.0005 }
  t7.5-3-9-81:
    set:
      {
        mesh.cells: [9, 9],
        mesh.refine: 9,
        method: { name: multilevel, coarse: { cells: [3, 3] }, between: [{ steps: [stokes] }], steps: [stokes] },
      }
    values:
      velocityL2: { published: 0.00110772, tolerance: 0.003 }
      velocityH1: { published: 0.032434, tolerance: 0.0005 }
      pressureL2: { published: 0.000491789, tolerance: 0.0005 }
      temperatureL2: { published: 0.000782636, tolerance: 0.003 }
      temperatureH1: { published: 0.026668, tolerance: 0.0005 }
  t7.6-2-6-36:
    set:
      {
        mesh.cells: [6, 6],
        mesh.refine: 6,
        method: { name: multilevel, coarse: { cells: [2, 2] }, between: [{ steps: [oseen] }], steps: [oseen] },
      }
    values:
      velocityL2: { published: 0.00563515, tolerance: 0.003 }
      velocityH1: { published: 0.0734392, tolerance: 0.0005 }
      pressureL2: { published: 0.00173627, tolerance: 0.0005 }
      temperatureL2: { published: 0.00353046, tolerance: 0.003 }
      temperatureH1: { published: 0.0599597, tolerance: 0.0005 }
  t7.6-2-7-49:
    set:
      {
        mesh.cells: [7, 7],
        mesh.refine: 7,
        method: { name: multilevel, coarse: { cells: [2, 2] }, between: [{ steps: [oseen] }], steps: [oseen] },
      }
    values:
      velocityL2: { published: 0.00303236, tolerance: 0.003 }
      velocityH1: { published: 0.0537847, tolerance: 0.0005 }
      pressureL2: { published: 0.00106821, tolerance: 0.0005 }
      temperatureL2: { published: 0.00193011, tolerance: 0.003 }
      temperatureH1: { published: 0.0440689, tolerance: 0.0005 }
  t7.6-2-8-64:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method: { name: multilevel, coarse: { cells: [2, 2] }, between: [{ steps: [oseen] }], steps: [oseen] },
      }
    values:
      velocityL2: { published: 0.00177394, tolerance: 0.003 }
      velocityH1: { published: 0.0411003, tolerance: 0.0005 }
      pressureL2: { published: 0.00070512, tolerance: 0.0005 }
      temperatureL2: { published: 0.00115275, tolerance: 0.003 }
      temperatureH1: { published: 0.0337466, tolerance: 0.0005 }
  t7.6-3-9-81:
    set:
      {
        mesh.cells: [9, 9],
        mesh.refine: 9,
        method: { name: multilevel, coarse: { cells: [3, 3] }, between: [{ steps: [oseen] }], steps: [oseen] },
      }
    values:
      velocityL2: { published: 0.00110607, tolerance: 0.003 }
      velocityH1: { published: 0.032434, tolerance: 0.0005 }
      pressureL2: { published: 0.000490338, tolerance: 0.0005 }
      temperatureL2: { published: 0.000738266, tolerance: 0.003 }
      temperatureH1: { published: 0.0266666, tolerance: 0.0005 }
  t7.7-2-6-36:
    set:
      {
        mesh.cells: [6, 6],
        mesh.refine: 6,
        method: { name: multilevel, coarse: { cells: [2, 2] }, between: [{ steps: [newton] }], steps: [newton] },
      }
    values:
      velocityL2: { published: 0.00562351, tolerance: 0.003 }
      velocityH1: { published: 0.0734391, tolerance: 0.0005 }
      pressureL2: { published: 0.00173568, tolerance: 0.0005 }
      temperatureL2: { published: 0.00348003, tolerance: 0.003 }
      temperatureH1: { published: 0.0599569, tolerance: 0.0005 }
  t7.7-2-7-49:
    set:
      {
        mesh.cells: [7, 7],
        mesh.refine: 7,
        method: { name: multilevel, coarse: { cells: [2, 2] }, between: [{ steps: [newton] }], steps: [newton] },
      }
    values:
      velocityL2: { published: 0.00302471, tolerance: 0.003 }
      velocityH1: { published: 0.0537846, tolerance: 0.0005 }
      pressureL2: { published: 0.00106762, tolerance: 0.0005 }
      temperatureL2: { published: 0.00187931, tolerance: 0.003 }
      temperatureH1: { published: 0.0440668, tolerance: 0.0005 }
  t7.7-2-8-64:
    set:
      {
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method: { name: multilevel, coarse: { cells: [2, 2] }, between: [{ steps: [newton] }], steps: [newton] },
      }
    values:
      velocityL2: { published: 0.00176864, tolerance: 0.003 }
      velocityH1: { published: 0.0411003, tolerance: 0.0005 }
      pressureL2: { published: 0.000704564, tolerance: 0.0005 }
      temperatureL2: { published: 0.00110178, tolerance: 0.003 }
      temperatureH1: { published: 0.033745, tolerance: 0.0005 }
  t7.7-3-9-81:
    set:
      {
        mesh.cells: [9, 9],
        mesh.refine: 9,
        method: { name: multilevel, coarse: { cells: [3, 3] }, between: [{ steps: [newton] }], steps: [newton] },
      }
    values:
      velocityL2: { published: 0.00110219, tolerance: 0.003 }
      velocityH1: { published: 0.0324339, tolerance: 0.0005 }
      pressureL2: { published: 0.000489825, tolerance: 0.0005 }
      temperatureL2: { published: 0.000687831, tolerance: 0.003 }
      temperatureH1: { published: 0.0266653, tolerance: 0.0005 }
  t7.8-4-16-32:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method: { name: multilevel, coarse: { cells: [4, 4] }, between: [{ steps: [stokes] }], steps: [stokes] },
      }
    values:
      velocityL2: { published: 0.007138, tolerance: 0.003 }
      velocityH1: { published: 0.08275, tolerance: 0.001 }
      pressureL2: { published: 0.002094, tolerance: 0.001 }
      temperatureL2: { published: 0.004405, tolerance: 0.003 }
      temperatureH1: { published: 0.0674367, tolerance: 0.001 }
  t7.9-16-32:
    set: { mesh.cells: [16, 16], mesh.refine: 2, method.steps: [oseen] }
    values:
      velocityL2: { published: 0.007138, tolerance: 0.003 }
      velocityH1: { published: 0.08275, tolerance: 0.001 }
      pressureL2: { published: 0.002094, tolerance: 0.001 }
      temperatureL2: { published: 0.004408, tolerance: 0.003 }
      temperatureH1: { published: 0.06744, tolerance: 0.001 }
  t7.9-4-16-32:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method: { name: multilevel, coarse: { cells: [4, 4] }, between: [{ steps: [oseen] }], steps: [oseen] },
      }
    values:
      velocityL2: { published: 0.007138, tolerance: 0.003 }
      velocityH1: { published: 0.08275, tolerance: 0.001 }
      pressureL2: { published: 0.002094, tolerance: 0.001 }
      temperatureL2: { published: 0.004408, tolerance: 0.003 }
      temperatureH1: { published: 0.06744, tolerance: 0.001 }
  t7.10-16-32:
    set: { mesh.cells: [16, 16], mesh.refine: 2, method.steps: [newton] }
    values:
      velocityL2: { published: 0.007138, tolerance: 0.003 }
      velocityH1: { published: 0.0828, tolerance: 0.001 }
      pressureL2: { published: 0.002094, tolerance: 0.001 }
      temperatureL2: { published: 0.004408, tolerance: 0.003 }
      temperatureH1: { published: 0.06744, tolerance: 0.001 }
  t7.10-4-16-32:
    set:
      {
        mesh.cells: [16, 16],
        mesh.refine: 2,
        method: { name: multilevel, coarse: { cells: [4, 4] }, between: [{ steps: [newton] }], steps: [newton] },
      }
    values:
      velocityL2: { published: 0.007137, tolerance: 0.003 }
      velocityH1: { published: 0.0828, tolerance: 0.001 }
      pressureL2: { published: 0.002094, tolerance: 0.001 }
      temperatureL2: { published: 0.004407, tolerance: 0.003 }
      temperatureH1: { published: 0.06744, tolerance: 0.001 }
  t7.18-one-level-Ra1000:
    set:
      {
        parameters.Ra: 1000,
        problem:
          &cavity {
            type: natural-convection,
            rayleigh: Ra,
            prandtl: 0.71,
            convection: plain,
            boundary: [{ on: all, velocity: 0 }, { on: left, temperature: 1 }, { on: right, temperature: 0 }],
          },
        mesh.cells: [64, 64],
        method: { name: galerkin },
      }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 3.65, tolerance: 0.01 }
      maxU2OnHorizontalMidline: { run: midlines, published: 3.7, tolerance: 0.01 }
  t7.18-two-level-Ra1000:
    set: { parameters.Ra: 1000, problem: *cavity, mesh.cells: [8, 8], mesh.refine: 8, method.steps: [newton] }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 3.65, independent: 3.651201, tolerance: 0.002 }
      maxU2OnHorizontalMidline: { run: midlines, published: 3.69, independent: 3.695685, tolerance: 0.002 }
      meanNusselt: { run: midlines, independent: 1.117707, tolerance: 0.002 }
  cavity-two-level-oseen-Ra1000:
    set: { parameters.Ra: 1000, problem: *cavity, mesh.cells: [8, 8], mesh.refine: 8, method.steps: [oseen] }
    values:
      maxU1OnVerticalMidline: { run: midlines, independent: 3.698032, tolerance: 0.002 }
      maxU2OnHorizontalMidline: { run: midlines, independent: 3.731638, tolerance: 0.002 }
      meanNusselt: { run: midlines, independent: 1.108172, tolerance: 0.002 }
  t7.18-three-level-Ra1000:
    set:
      {
        parameters.Ra: 1000,
        problem: *cavity,
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method: { name: multilevel, coarse: { cells: [3, 3] }, between: [{ steps: [newton] }], steps: [newton] },
      }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 3.63, independent: 3.650518, tolerance: 0.002, note: cavity }
      maxU2OnHorizontalMidline: { run: midlines, published: 3.69, independent: 3.695207, tolerance: 0.002 }
      meanNusselt: { run: midlines, independent: 1.117731, tolerance: 0.002 }
  t7.18-one-level-Ra10000:
    set: { parameters.Ra: 10000, problem: *cavity, mesh.cells: [64, 64], method: { name: galerkin } }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 16.18, tolerance: 0.01 }
      maxU2OnHorizontalMidline: { run: midlines, published: 19.63, tolerance: 0.01 }
  cavity-two-level-oseen-Ra10000:
    set: { parameters.Ra: 10000, problem: *cavity, mesh.cells: [8, 8], mesh.refine: 8, method.steps: [oseen] }
    values:
      maxU1OnVerticalMidline: { run: midlines, independent: 17.06356, tolerance: 0.002 }
      maxU2OnHorizontalMidline: { run: midlines, independent: 20.40545, tolerance: 0.002 }
      meanNusselt: { run: midlines, independent: 2.221761, tolerance: 0.002 }
  t7.18-three-level-Ra10000:
    set:
      {
        parameters.Ra: 10000,
        problem: *cavity,
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method: { name: multilevel, coarse: { cells: [3, 3] }, between: [{ steps: [newton] }], steps: [newton] },
      }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 15.63, independent: 16.16722, tolerance: 0.005, note: cavity }
      maxU2OnHorizontalMidline:
        { run: midlines, published: 19.05, independent: 19.61122, tolerance: 0.005, note: cavity }
      meanNusselt: { run: midlines, independent: 2.248471, tolerance: 0.005 }
  t7.18-one-level-Ra100000:
    set: { parameters.Ra: 100000, problem: *cavity, mesh.cells: [64, 64], method: { name: galerkin } }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 34.72, tolerance: 0.01 }
      maxU2OnHorizontalMidline: { run: midlines, published: 68.47, tolerance: 0.01 }
  t7.18-two-level-Ra100000:
    set: { parameters.Ra: 100000, problem: *cavity, mesh.cells: [8, 8], mesh.refine: 8, method.steps: [newton] }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 34.82, independent: 32.55665, tolerance: 0.002, note: cavity }
      maxU2OnHorizontalMidline:
        { run: midlines, published: 68.54, independent: 69.33829, tolerance: 0.002, note: cavity }
      meanNusselt: { run: midlines, independent: 4.486958, tolerance: 0.002 }
  cavity-two-level-oseen-Ra100000:
    set: { parameters.Ra: 100000, problem: *cavity, mesh.cells: [8, 8], mesh.refine: 8, method.steps: [oseen] }
    values:
      maxU1OnVerticalMidline: { run: midlines, independent: 45.20365, tolerance: 0.002 }
      maxU2OnHorizontalMidline: { run: midlines, independent: 78.47739, tolerance: 0.002 }
      meanNusselt: { run: midlines, independent: 4.487932, tolerance: 0.002 }
  t7.18-three-level-Ra100000:
    set:
      {
        parameters.Ra: 100000,
        problem: *cavity,
        mesh.cells: [8, 8],
        mesh.refine: 8,
        method: { name: multilevel, coarse: { cells: [3, 3] }, between: [{ steps: [newton] }], steps: [newton] },
      }
    values:
      maxU1OnVerticalMidline: { run: midlines, published: 32.76, independent: 31.29099, missed: coarse }
      maxU2OnHorizontalMidline: { run: midlines, published: 67.86, independent: 65.07928, missed: coarse }
      meanNusselt: { run: midlines, independent: 4.259833, missed: coarse }
