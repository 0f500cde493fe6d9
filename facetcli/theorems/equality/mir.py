"""The mixed integer rounding facets of K(n,r) (Dash, Fukasawa and Günlük 2007, Lemma 6.1)."""

from collections.abc import Iterable

from facetcli.problems.families.equality import MasterEquation
from facetcli.problems.rows import Row, linear_run
from facetcli.theorems.declaration import Params
from facetcli.theorems.screens import Screen, any_of, bends
from facetcli.theorems.seed import Seed


class MixedIntegerRounding(Seed[MasterEquation]):
    """The mixed integer rounding of the defining equation divided by t."""

    name = "mir"
    definition = (
        "With v = r mod t, let f(s) = v⌊s/t⌋ + min(s mod t, v).",
        "xi has the coefficient f(i), yi has f(-i), and the right-hand side is f(r).",
    )
    on = MasterEquation
    parameters = {"t": int}
    source = "Dash, Fukasawa and Günlük 2007, Lemma 6.1"
    requires = "2 <= t <= n, where t does not divide r"
    example = "seed mir K6,4 t=3"
    standing = "proved in the source, with the coefficient of y corrected"

    def holds(self, problem: MasterEquation, t: int) -> bool:
        return 2 <= t <= problem.n and problem.r % t != 0

    def formula(self, problem: MasterEquation, t: int) -> list[int]:
        v = problem.r % t
        # All times v. For yi the step is -i, and ⌊-i/t⌋ = -⌈i/t⌉: the paper prints -⌊i/t⌋.
        return [v * (step // t) + min(step % t, v) for step in (*problem.steps, problem.r)]

    def candidates(self, problem: MasterEquation) -> Iterable[Params]:
        return ({"t": t} for t in range(2, problem.n + 1))

    def guesses(self, problem: MasterEquation, row: Row) -> Iterable[Params]:
        # The first line ends at v, and the second at t.
        pi = (0, *row[: problem.n])
        v = linear_run(pi, 0)
        return [{"t": linear_run(pi, v)}] if v < problem.n else []

    def screen(self, problem: MasterEquation) -> Screen:
        n, r = problem.n, problem.r
        return any_of(
            bends(n, (i for i in range(1, n) if i % t not in (0, r % t)))
            for t in range(2, n + 1)
            if r % t
        )
