"""Times one-thread UMFPACK and MUMPS on a matrix that scripts/bench-direct.mjs wrote.

usage: python3 petsc_direct.py FILE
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
A = PETSc.Mat().createAIJ(matrix.shape, csr=(matrix.indptr, matrix.indices, matrix.data))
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
    return elapsed


print(json.dumps({package: min(seconds(package) for _ in range(5)) for package in ("umfpack", "mumps")}))
