"""The verdict on a function: not minimal, minimal, or extreme."""

from fractions import Fraction
from itertools import pairwise
from typing import Literal, NamedTuple

from facetcli.errors import InputError
from facetcli.functions.covering import Covering, Interval
from facetcli.functions.function import Function
from facetcli.functions.minimality import Witness, witness_against
from facetcli.functions.pairs import Pairs, Slacks
from facetcli.functions.perturbations import System, bump, fitted
from facetcli.problems.rows import Rational

Intervals = list[tuple[Fraction, Fraction]]


class Finding(NamedTuple):
    f: Fraction
    kind: Literal["extreme", "minimal", "not-minimal"]
    witness: Witness | None = None
    perturbation: Function | None = None  # with which π + it and π - it are both minimal
    components: tuple[Intervals, ...] = ()  # on each, every perturbation has one slope
    uncovered: tuple[tuple[Fraction, Fraction], ...] = ()
    jumps: tuple[Fraction, ...] = ()  # the places at which a perturbation might jump


def decide(function: Function, f: Rational | None = None) -> Finding:
    """By default, f is the first point at which the function is 1.

    >>> decide(Function.of("0:0 4/5:1 1:0")).kind
    'extreme'
    """
    f = _first_one(function) if f is None else Fraction(f)
    if not 0 < f < 1:
        raise InputError(f"f must lie strictly between 0 and 1, and {f} does not")
    slacks = Slacks(function, Pairs([f, *(point.x for point in function.breakpoints)]))
    if witness := witness_against(function, f, slacks):
        return Finding(f, "not-minimal", witness)
    covering, scale = Covering(slacks), slacks.pairs.scale

    def unscaled(intervals: list[Interval]) -> Intervals:
        return [(Fraction(low, scale), Fraction(high, scale)) for low, high in intervals]

    found = Finding(f, "minimal", components=tuple(map(unscaled, covering.components)))
    if gaps := covering.gaps:
        perturbation = fitted(bump(covering, scale), slacks, is_a_bump=True)
        return found._replace(perturbation=perturbation, uncovered=tuple(unscaled(gaps)))
    system = System(slacks, f, covering.components)
    found = found._replace(jumps=tuple(system.jumps))
    if solution := system.solution():
        return found._replace(perturbation=fitted(solution, slacks, is_a_bump=False))
    return found._replace(kind="extreme")


def _first_one(function: Function) -> Fraction:
    for start, end in pairwise(function.closed):
        if start.x and start.value == 1:
            return start.x
        if (start.right - 1) * (end.left - 1) < 0:
            return start.x + (end.x - start.x) * (1 - start.right) / (end.left - start.right)
    raise InputError("the function is 1 at no first point inside (0, 1), so give f")
