"""Linear matrix inequalities and eigenvalue optimization, solved by an Eigenbridge server.

>>> import numpy as np, eigenbridge as eb
>>> A = np.array([[0, 1], [-2, -3]])
>>> P = eb.symmetric(2)
>>> result = eb.solve(eb.minimize(eb.trace(P), [A.T @ P + P @ A << -1]))
>>> result.status, round(result.objective, 6)
('optimal', 1.5)
"""

from . import control
from ._builders import (
    affine,
    block,
    complex_matrix,
    hermitian,
    matrix,
    scalar,
    symmetric,
    trace,
    vector,
)
from ._constraint import Constraint, strict
from ._errors import InvalidProblem, ServerError
from ._expression import Expression
from ._iterate import Iterate
from ._job import Job, JobInfo, job, jobs, submit
from ._nonlinear import nonlinear
from ._norm import norm
from ._objective import eigenvalue_sum, generalized_eigenvalue, max_eigenvalue, spectral_radius
from ._problem import Problem, feasibility, maximize, minimize, read
from ._result import Result
from ._solve import solve
from ._sweep import solve_many
from ._write import write

__all__ = [
    "Constraint",
    "Expression",
    "InvalidProblem",
    "Iterate",
    "Job",
    "JobInfo",
    "Problem",
    "Result",
    "ServerError",
    "affine",
    "block",
    "complex_matrix",
    "control",
    "eigenvalue_sum",
    "feasibility",
    "generalized_eigenvalue",
    "hermitian",
    "job",
    "jobs",
    "matrix",
    "max_eigenvalue",
    "maximize",
    "minimize",
    "nonlinear",
    "norm",
    "read",
    "scalar",
    "solve",
    "solve_many",
    "spectral_radius",
    "strict",
    "submit",
    "symmetric",
    "trace",
    "vector",
    "write",
]
