"""Times SciPy for bench/scipy.ts: a JSON request on stdin, a JSON answer on stdout."""

import json
import statistics
import sys
import time
import types
import warnings

import numpy as np
from scipy.integrate import solve_bvp
from scipy.linalg.lapack import dgtsv
from scipy.special import erf

FIRST_NODES = 21
MOST_NODES = 100_000
RUNS = 5
# A solve that takes longer than this is timed once.
LONG_SECONDS = 0.3

SAME_NAMES = "exp expm1 log sqrt abs sign sin cos tan sinh cosh tanh".split()
INVERSES = "sin cos tan sinh cosh tanh".split()
MATH = types.SimpleNamespace(
    PI=np.pi,
    pow=np.power,
    **{name: getattr(np, name) for name in SAME_NAMES},
    **{"a" + name: getattr(np, "arc" + name) for name in INVERSES},
)


def function_of(body, parameters):
    """The body was printed from a checked expression tree."""
    scope = {"Math": MATH, "erf": erf, "p": parameters}
    exec("def function(x, y, slope): " + body, scope)
    return scope["function"]


def timed(work):
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def run_case(case):
    curvature = function_of(case["curvature"], case["parameters"])
    partials = function_of(case["jacobian"], case["parameters"])
    (start, end), (first, last) = case["ends"], case["endValues"]
    mesh = np.linspace(start, end, FIRST_NODES)
    line = np.linspace(first, last, FIRST_NODES)
    guess = np.vstack([line, np.full(FIRST_NODES, (last - first) / (end - start))])
    end_jacobians = np.array([[1.0, 0], [0, 0]]), np.array([[0, 0], [1.0, 0]])

    def system(x, y):
        return np.vstack([y[1], *curvature(x, *y)])

    def jacobian(x, y):
        matrix = np.zeros((2, 2, x.size))
        matrix[0, 1] = 1
        matrix[1, 0], matrix[1, 1] = partials(x, *y)
        return matrix

    def solve():
        return solve_bvp(
            system,
            lambda left, right: np.array([left[0] - first, right[0] - last]),
            mesh,
            guess,
            fun_jac=jacobian,
            bc_jac=lambda left, right: end_jacobians,
            tol=case["tol"],
            max_nodes=MOST_NODES,
        )

    seconds, result = timed(solve)
    values = result.sol(case["points"])[0]
    if not (result.success and np.isfinite(values).all()):
        return {"seconds": seconds, "values": None}
    if seconds < LONG_SECONDS:
        seconds = statistics.median(timed(solve)[0] for _ in range(RUNS))
    return {"seconds": seconds, "values": values.tolist()}


def dgtsv_seconds(size):
    """The system of U. The arrays are made before the clock starts, and overwritten in place."""

    def once():
        arrays = np.ones(size - 1), np.full(size, -2.5), np.ones(size - 1), np.ones(size)
        return timed(lambda: dgtsv(*arrays, 1, 1, 1, 1))[0]

    return statistics.median(once() for _ in range(3 * RUNS))


# Newton steps that overflow are part of a failure that solve_bvp reports itself.
warnings.simplefilter("ignore")
request = json.load(sys.stdin)
if "cases" in request:
    json.dump([run_case(case) for case in request["cases"]], sys.stdout)
else:
    json.dump(dgtsv_seconds(request["size"]), sys.stdout)
