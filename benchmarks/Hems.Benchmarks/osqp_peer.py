"""Solves one programme with OSQP. It comes as JSON on standard input, and the result goes to standard output."""

import importlib
import json
import sys
import time

TOLERANCE = 1e-5
REPEATS = 3


def main() -> None:
    osqp, numpy, sparse = (importlib.import_module(name) for name in ("osqp", "numpy", "scipy.sparse"))
    given = json.load(sys.stdin)
    count, sides = len(given["costs"]), given["right_sides"]
    equations = sparse.csc_matrix((given["coefficients"], (given["rows"], given["columns"])), (len(sides), count))
    limits = sparse.vstack([equations, sparse.identity(count)], format="csc")
    curvatures = sparse.diags(numpy.array(given["curvatures"], dtype=float), format="csc")
    vectors = (given["costs"], sides + given["lower"], sides + given["upper"])
    costs, lower, upper = (numpy.array(vector, dtype=float) for vector in vectors)
    seconds = []
    for _ in range(REPEATS):
        solver = osqp.OSQP()
        solver.setup(curvatures, costs, limits, lower, upper, eps_abs=TOLERANCE, eps_rel=TOLERANCE, verbose=False)
        solver.update_settings(max_iter=100_000, time_limit=5)
        started = time.perf_counter()
        info = solver.solve(raise_error=False).info
        seconds.append(time.perf_counter() - started)
    result = {"ms": 1000 * min(seconds), "iterations": info.iter, "objective": info.obj_val}
    json.dump({**result, "solved": info.status == "solved"}, sys.stdout)


if __name__ == "__main__":
    main()
