"""Separating the 1/k-inequalities of K(n) (Chopra, Shim and Steffy, (10) to (14))."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import combinations_with_replacement, pairwise
from math import inf
from typing import Any

import highspy

from facetcli.engines.options import Run
from facetcli.engines.processes import Child
from facetcli.errors import FacetError
from facetcli.problems.base import Inequality
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Rational
from facetcli.theorems.knapsack.one_over_k import heights, levels

# A programme so small is mostly solved in less time than a child process takes to start.
_FEW_BINARIES, _SECONDS_HERE = 1000, 0.5


def best_one_over_k(problem: Knapsack, point: Sequence[Rational], k: int, run: Run) -> Inequality:
    """HiGHS proposes the breakpoints, and the inequality is then made and checked exactly."""
    breakpoints = _interruptible_breakpoints(problem, k, point, run)
    inequality = problem.inequality(-height for height in heights(problem.n, k, breakpoints))
    if not problem.is_minimal(inequality.row):
        raise FacetError(f"HiGHS proposed breakpoints for k = {k} that are not valid")
    return inequality


def _interruptible_breakpoints(
    problem: Knapsack, k: int, point: Sequence[Rational], run: Run
) -> tuple[int, ...]:
    """HiGHS heeds no signal. So it gets a moment here, and then a process that can be killed."""
    is_small = len(levels(k)) * sum(map(bool, point)) <= _FEW_BINARIES
    found = _breakpoints(problem.n, k, point, _SECONDS_HERE) if is_small else None
    if found is None:
        with closing(Child()) as child:
            child.ask(_breakpoints, problem.n, k, point, inf)
            found = child.answer(lambda: run.report(f"{problem}: HiGHS is working on k = {k}"))
    if found is None:
        raise FacetError(f"HiGHS did not solve the programme for k = {k}")
    return found


def _breakpoints(
    n: int, k: int, point: Sequence[Rational], seconds: float
) -> tuple[int, ...] | None:
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("time_limit", seconds)
    for option in ("mip_rel_gap", "mip_abs_gap"):
        model.setOptionValue(option, 0.0)
    model.setOptionValue("mip_feasibility_tolerance", 1e-9)
    # Breakpoints are indexed by twice their m. By (11) those up to k/2 fix the others.
    low = levels(k)
    a: dict[int, Any] = {m: model.addIntegral(lb=2, ub=(n + 1) // 2) for m in low}
    for m in low:
        a[2 * (k + 1 - (m + 1) // 2)] = n + 1 - a[m]
    for m, following in pairwise(low):
        model.addConstr(a[m] <= a[following])  # (10)
    for m1, m2 in combinations_with_replacement(a, 2):
        if (total := (m1 + m2 + 1) // 2 * 2) <= 2 * k:
            model.addConstr(a[m1] + a[m2] - a[total] >= 0)  # (12)

    # In place of (13) and (14), which divides by zero at i = n: ξ(n - i) = 1 - ξ(i), so each
    # index below n/2 has one weight, and y says whether it is at or past a breakpoint.
    weights = {i: point[i - 1] - point[n - i - 1] for i in range(2, (n + 1) // 2)}
    scale = max((max(weight, -weight) for weight in weights.values()), default=0) or 1
    for i, weight in weights.items():
        for below, m in pairwise([0, *low]) if weight else ():
            y = model.addBinary(obj=1e4 * float(weight / scale) * (m - below))
            model.addConstr(a[m] + n * y <= i + n)
            model.addConstr(a[m] + n * y >= i + 1)
    # HiGHS keeps a pool for each thread that calls it, and the first model fixes the pool's size.
    # A thread of our own leaves the caller's pool alone, and takes ours with it when it ends.
    with ThreadPoolExecutor(1) as thread:
        thread.submit(model.maximize).result()
    if model.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return None
    return tuple(round(model.val(a[m])) for m in low)
