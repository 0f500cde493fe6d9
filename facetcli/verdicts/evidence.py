"""What is said of a row in the terms in which it was given: the evidence, and likely slips."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from facetcli.problems.base import Inequality
from facetcli.problems.rows import Rational
from facetcli.verdicts.table import Entry
from facetcli.verdicts.verdict import Verdict, judge, violation_in_words

_ROUNDED = (
    "its decimals look rounded, and with the nearest simple fractions it is {}: see --rationalize"
)


def as_given(verdict: Verdict, entry: Entry) -> Verdict:
    """The verdict, with a reason that speaks of the row before it was scaled or tilted."""
    if entry.typed is None or verdict.kind == "facet":
        return verdict
    problem, (row, sense) = entry.inequality.problem, entry.typed
    if verdict.witness is not None:
        if len(row) == problem.width:
            row = (*row, problem.implied_rhs(row) or 0)
        words = violation_in_words(problem, verdict.witness, row, sense or problem.sense)
        return replace(verdict, reason=f"{words}, in the row as given")
    if sense in (None, problem.sense):
        return verdict
    old, new = ("lowered", "raised") if sense == "<=" else ("raised", "lowered")
    return replace(verdict, reason=verdict.reason.replace(old, f"{new} in the row as given"))


def rounding_hint(entry: Entry) -> str | None:
    """For a row that is no facet."""
    if entry.rounded is None:
        return None
    if not any(entry.rounded.row):
        return _ROUNDED.format("an equation of the polyhedron")
    return _ROUNDED.format("a facet") if judge(entry.rounded).kind == "facet" else None


def layout_hint(entry: Entry) -> str | None:
    """For a row of mere numbers that is no facet, but would be in another order."""
    problem = entry.inequality.problem
    values = entry.typed.values if entry.typed else entry.inequality.row
    if not entry.is_bare or len(values) != problem.width + 1:
        return None
    readings = _other_readings(entry.inequality, values)
    return next((words for other, words in readings if problem.has_facet(other.row)), None)


def _other_readings(
    as_read: Inequality, values: Sequence[Rational]
) -> Iterator[tuple[Inequality, str]]:
    problem, (first, *others) = as_read.problem, values
    if first == 0 and problem.implied_rhs(others) is not None:
        yield (
            problem.inequality(others),
            "without its first number, which may be π(0), it is a facet",
        )
    words = "with the right-hand side first it is a facet: see --rhs first"
    yield problem.inequality([*others, first]), words
    if not problem.is_own:
        yield problem.inequality([*others, -first], ">="), words
