"""Times MUMPS, and on one rank UMFPACK, on a matrix that scripts/bench-direct.mjs wrote.

usage: mpirun -n RANKS python3 petsc_direct.py FILE
The file holds the size, the number of entries, and then rows, columns and values. Prints one JSON line of seconds,
each the least of five runs of analysis, factorisation and one solve.
"""
import json
import sys
import time

import numpy as np
import scipy.sparse
import dolfinx  # noqa: F401  (it finds Debian's PETSc)
from petsc4py import PETSc

with open(sys.argv[1], "rb") as file:
    size, count = np.fromfile(file, np.int32, 2)
    rows, columns = np.fromfile(file, np.int32, count), np.fromfile(file, np.int32, count)
    matrix = scipy.sparse.csr_matrix((np.fromfile(file, np.float64, count), (rows, columns)), (size, size))
ranks, rank = PETSc.COMM_WORLD.size, PETSc.COMM_WORLD.rank
own = matrix[rank * size // ranks : (rank + 1) * size // ranks]
A = PETSc.Mat().createAIJ([(own.shape[0], size)] * 2, csr=(own.indptr, own.indices, own.data))
x, b = A.createVecs()
b.set(1)


def seconds(package):
    start = time.perf_counter()
    pc = PETSc.PC().create()
    pc.setOperators(A)
    pc.setType("lu")
    pc.setFactorSolverType(package)
    pc.setUp()
    pc.apply(b, x)
    elapsed = time.perf_counter() - start
    assert (A * x - b).norm() < 1e-6 * b.norm()
    pc.destroy()
    return elapsed


packages = ["mumps"] + ["umfpack"] * (ranks == 1)
least = {package: min(seconds(package) for _ in range(5)) for package in packages}
if rank == 0:
    print(json.dumps(least))
