"""Workload HEAT with DOLFINx: BDF2 after one step of backward Euler, with CG and one set-up of hypre BoomerAMG.

usage: mpirun -n 2 /usr/bin/python3 dolfinx_heat.py CELLS_PER_SIDE [RTOL [START]]
Each solve starts from the parabola through the last three states, or with START = last from the last one.
Prints one JSON line. `assemble` and `solve` leave out the mesh, the matrix of the first step and the error integrals.
"""
import json, resource, sys, time
import numpy as np, ufl
from dolfinx import fem, mesh
from dolfinx.fem import petsc
from mpi4py import MPI
from petsc4py import PETSc

n = int(sys.argv[1])
rtol = float(sys.argv[2]) if len(sys.argv) > 2 else 1e-6
extrapolates = sys.argv[3:] != ["last"]
END, STEPS = 1.0, 100
comm = MPI.COMM_WORLD


def run(n):
    domain = mesh.create_unit_square(comm, n, n, ghost_mode=mesh.GhostMode.none)
    V = fem.FunctionSpace(domain, ("Lagrange", 1))
    on_wall = lambda p: np.any((np.abs(p[:2]) < 1e-12) | (np.abs(p[:2] - 1) < 1e-12), axis=0)
    bc = fem.dirichletbc(PETSc.ScalarType(0), fem.locate_dofs_geometrical(V, on_wall), V)
    shape = lambda x, y: 100 * (x**2 - 2 * x**3 + x**4) * (y - 3 * y**2 + 2 * y**3)
    in_space = shape(*ufl.SpatialCoordinate(domain))
    # The factors in time are constants, so that no kernel calls sin or cos.
    amplitude, rate, weight = (fem.Constant(domain, PETSc.ScalarType(0)) for _ in range(3))
    uh, past = fem.Function(V), fem.Function(V)
    uh.interpolate(lambda p: 2 * shape(p[0], p[1]))
    u, v = ufl.TrialFunction(V), ufl.TestFunction(V)
    dx = ufl.dx(metadata={"quadrature_degree": 2})
    a = fem.form((weight * u * v + ufl.dot(ufl.grad(u), ufl.grad(v))) * dx)
    L = fem.form((rate * in_space - amplitude * ufl.div(ufl.grad(in_space)) + past) * v * dx)
    dt = END / STEPS

    def matrix(factor):
        weight.value = factor / dt
        A = petsc.assemble_matrix(a, bcs=[bc]); A.assemble()
        return A

    first = matrix(1)
    start = time.perf_counter()
    A = matrix(1.5)
    rhs = petsc.create_vector(L)
    assemble, solve, iterations = time.perf_counter() - start, 0, 0
    options = PETSc.Options()
    options["pc_type"], options["ksp_type"], options["ksp_rtol"] = "hypre", "cg", rtol
    ksp = PETSc.KSP().create(comm); ksp.setOperators(first, A); ksp.setFromOptions()
    ksp.setInitialGuessNonzero(True)
    ksp.getPC().setReusePreconditioner(True)
    states = [uh.x.array.copy()]
    for step in range(1, STEPS + 1):
        start = time.perf_counter()
        amplitude.value, rate.value = 2 + np.sin(3 * step * dt), 3 * np.cos(3 * step * dt)
        past.x.array[:] = (states[0] if step == 1 else 2 * states[0] - 0.5 * states[1]) / dt
        with rhs.localForm() as local:
            local.set(0)
        petsc.assemble_vector(rhs, L)
        rhs.ghostUpdate(addv=PETSc.InsertMode.ADD, mode=PETSc.ScatterMode.REVERSE)
        petsc.set_bc(rhs, [bc])
        middle = time.perf_counter()
        if step == 2:
            ksp.setOperators(A, A)
        if extrapolates and step > 2:
            uh.x.array[:] = 3 * (states[0] - states[1]) + states[2]
        ksp.solve(rhs, uh.vector); uh.x.scatter_forward()
        states = [uh.x.array.copy()] + states[:2]
        iterations += ksp.its
        assemble += middle - start
        solve += time.perf_counter() - middle

    e = uh - amplitude * in_space
    fine = ufl.dx(metadata={"quadrature_degree": 4})
    l2, h1 = (comm.allreduce(fem.assemble_scalar(fem.form(ufl.inner(w, w) * fine))) ** 0.5 for w in (e, ufl.grad(e)))
    return dict(workload="HEAT", n=n, ranks=comm.size, unknowns=V.dofmap.index_map.size_global,
                assemble=round(assemble, 3), solve=round(solve, 3), iterations=iterations, l2Error=l2, h1Error=h1,
                peakMiB=comm.allreduce(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss) // 1024)


run(4)  # compiles and caches the forms
result = run(n)
if comm.rank == 0:
    print(json.dumps(result))
