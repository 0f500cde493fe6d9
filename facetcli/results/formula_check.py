"""The verdicts on a formula over several problems, summed up."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from facetcli.problems.base import Problem
from facetcli.results.report import Report
from facetcli.results.verification import Verification
from facetcli.results.words import counted

_LONGEST_PERIOD = 12
_NAMED = 8  # runs of problems, before a list is cut short


@dataclass(frozen=True)
class FormulaCheck(Verification):
    """It has a record for each problem on which the formula gives a row."""

    problems: Sequence[Problem] = ()
    without_row: Sequence[tuple[Problem, str]] = ()  # each with the reason

    @property
    def passed(self) -> bool:
        return super().passed and not self.without_row

    @property
    def facet_on(self) -> list[Problem]:
        return [record.problem for record in self.records if record.is_facet]

    @property
    def first_failure(self) -> Problem | None:
        good = set(self.facet_on)
        return next((problem for problem in self.problems if problem not in good), None)

    def lines(self) -> Iterator[str]:
        yield from (f"No row on {problem}: {reason}" for problem, reason in self.without_row)
        yield from super().lines()
        good, problems = self.facet_on, counted(len(self.problems), "problem")
        where = f": {_in_brief(good, self.problems)}" if good else ""
        yield f"A facet on {len(good):,} of {problems}{where}"
        if failure := self.first_failure:
            kinds = {r.problem: r.verdict.kind for r in self.records if r.verdict}
            yield f"It first fails on {failure}, where it is {kinds.get(failure, 'no row')}"

    def report(self, for_people: bool) -> Report:
        failure = self.first_failure
        summary = {
            "facet_on": [problem.name for problem in self.facet_on],
            "first_failure": failure and failure.name,
            "without_row": {problem.name: reason for problem, reason in self.without_row},
        }
        return replace(super().report(for_people), summary=lambda: {"formula": summary})


def _in_brief(good: list[Problem], problems: Sequence[Problem]) -> str:
    """As some residues of the orders in a stretch, where that is exact, and else in runs."""
    stretch = problems[problems.index(good[0]) : problems.index(good[-1]) + 1]
    for period in range(1, min(_LONGEST_PERIOD, len(stretch) // 3) + 1):
        residues = sorted({problem.order % period for problem in good})
        if good == [problem for problem in stretch if problem.order % period in residues]:
            which = f" with n = {' or '.join(map(str, residues))} mod {period}" * (period > 1)
            return f"all from {good[0]} to {good[-1]}{which}"
    is_good = set(good).__contains__
    runs = [list(run) for holds, run in groupby(stretch, is_good) if holds]
    named = [f"{run[0]} to {run[-1]}" if run[1:] else str(run[0]) for run in runs]
    return "; ".join(named if len(named) <= _NAMED else [*named[: _NAMED - 1], "...", named[-1]])
