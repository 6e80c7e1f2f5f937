"""A linear program written with named variables, for SciPy's HiGHS."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, SupportsFloat

import scipy  # its parts load at first use, which spares each worker of the guard half a second

from proofs_tests.errors import Undecided
from proofs_tests.tolerances import HIGHS_FEASIBILITY

Form = Mapping[Any, SupportsFloat]  # a coefficient for each variable


def maximise(
    objective: Form, at_most: Iterable[tuple[Form, SupportsFloat]], free: Iterable[Hashable] = ()
) -> float:
    """Returns the maximum subject to form ≤ bound, over variables that are ≥ 0 unless `free`."""
    return maximiser(objective, at_most, free)[0]


def maximiser(
    objective: Form, at_most: Iterable[tuple[Form, SupportsFloat]], free: Iterable[Hashable] = ()
) -> tuple[float, dict[Any, float]]:
    """Returns `maximise`'s maximum, and the variables' values at it."""
    constraints, unsigned = list(at_most), set(free)
    names = dict.fromkeys([*objective, *(name for form, _ in constraints for name in form)])
    if not names:
        return 0.0, {}
    column = {name: position for position, name in enumerate(names)}
    cells = [
        (float(coefficient), row, column[name])
        for row, (form, _) in enumerate(constraints)
        for name, coefficient in form.items()
    ]
    data, rows, columns = ([cell[part] for cell in cells] for part in range(3))
    problem: dict[str, Any] = {
        "c": [-float(objective.get(name, 0)) for name in names],
        "bounds": [(None if name in unsigned else 0, None) for name in names],
        "options": {
            f"{side}_feasibility_tolerance": HIGHS_FEASIBILITY for side in ("primal", "dual")
        },
    }
    if constraints:
        entries: Any = (data, (rows, columns))
        problem["A_ub"] = scipy.sparse.coo_array(entries, shape=(len(constraints), len(names)))
        problem["b_ub"] = [float(bound) for _, bound in constraints]
    solution = scipy.optimize.linprog(method="highs", **problem)
    if solution.status != 0 or solution.fun is None or solution.x is None:
        raise Undecided(f"HiGHS found no optimum: {solution.message}")
    return -float(solution.fun), dict(zip(names, map(float, solution.x), strict=True))
