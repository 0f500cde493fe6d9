"""The classes of inequalities that can be separated on each family."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from facetcli import limits
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.errors import InputError, LimitError
from facetcli.explain.derivation import Derivation
from facetcli.optimize.covers import best_cover, lifted_covers, weight_sets
from facetcli.optimize.separation import (
    Violated,
    best_of,
    if_violated,
    most_violated,
    relaxed,
    through_the_parent,
)
from facetcli.optimize.tolerance import TOLERANCE
from facetcli.patterns import regex
from facetcli.problems.base import Problem
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.families.equality import FarEquality
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Rational, evaluate
from facetcli.theorems.binary.lifted_cover import LiftedCover
from facetcli.theorems.binary.minimal_cover import MinimalCover
from facetcli.theorems.binary.reduction import Reduction
from facetcli.theorems.binary.weight import Weight
from facetcli.theorems.declaration import Params
from facetcli.theorems.knapsack.one_over_k import CHARACTERISED, OneOverK
from facetcli.theorems.seed import Seed

Point = list[Rational]

_ALL_LIFTINGS_UP_TO = 9  # items
_ONE_OVER = regex("1/([1-9][0-9]{0,8})")


class Found(NamedTuple):
    among: str  # the class that was searched
    violated: Violated | None
    derivation: Derivation | None = None  # if the class gives it
    method: str | None = None  # what the row is, where it may not be the most violated of the class
    notes: tuple[str, ...] = ()
    doubt: str | None = None  # why the lack of a row does not prove that none is violated


Separator = Callable[[Any, Point, Run], Found]


def _among_all(problem: Problem, point: Point, run: Run) -> Found:
    with Session(run) as session:
        violated = most_violated(problem, point, session)
    return Found("all", violated, method=violated.method if violated else None)


def _among_all_or_through_the_parent(problem: FarEquality, point: Point, run: Run) -> Found:
    try:
        return _among_all(problem, point, run)
    except LimitError as passed:
        with suppress(LimitError), Session(run) as session:
            method = f"from {problem.parent}; a facet may be more violated"
            return Found(
                "all", through_the_parent(problem, point, session), None, method, (str(passed),)
            )
        raise


def _best_member(
    seed: Seed[BinaryKnapsack], problem: BinaryKnapsack, point: Point, members: Iterable[Params]
) -> Found:
    best = Found(seed.name, None)
    for params in members:
        found = if_violated(seed.build(problem, params), point)
        if found and (best.violated is None or found.violation > best.violated.violation):
            best = Found(seed.name, found, Derivation(seed.name, found.inequality, params))
    return best


def _among_reductions(problem: BinaryKnapsack, point: Point, run: Run) -> Found:
    from facetcli.optimize.reduction import best_reduction

    params = best_reduction(problem, point)
    found = _best_member(Reduction(), problem, point, [params] if params else [])
    if not params:
        return found
    row = Reduction().formula(problem, **params)
    return found._replace(
        method="of the reduction inequalities, the one whose left-hand side exceeds the right by "
        f"most before scaling, by {evaluate(row, point) - row[-1]}"
    )


def _among_covers(problem: BinaryKnapsack, point: Point, run: Run) -> Found:
    cover = best_cover(problem, point)
    return _best_member(MinimalCover(), problem, point, [{"C": cover}] if cover else [])


def _among_lifted_covers(problem: BinaryKnapsack, point: Point, run: Run) -> Found:
    seed = LiftedCover()
    if problem.order <= _ALL_LIFTINGS_UP_TO:
        return _best_member(seed, problem, point, (params for params, _ in seed.members(problem)))
    return _best_member(seed, problem, point, lifted_covers(problem, point))._replace(
        method="the best of the lifted covers that were tried, which are not all"
    )


def _among_weights(problem: BinaryKnapsack, point: Point, run: Run) -> Found:
    found = _best_member(Weight(), problem, point, weight_sets(problem, point))
    empty = "the class weight is empty, as no item weighs 1; the class reduction takes any weights"
    return found if 1 in problem.classes else found._replace(notes=(empty,))


def _among_all_or_classes(problem: BinaryKnapsack, point: Point, run: Run) -> Found:
    try:
        return _among_all(problem, point, run)
    except LimitError as passed:
        tried = []
        for separator in (_among_lifted_covers, _among_weights, _among_reductions):
            with suppress(LimitError):
                tried.append(separator(problem, point, run))
        best = max(tried, key=lambda found: found.violated.violation if found.violated else 0)
        among = ", ".join(found.among for found in tried)
        method = f"the best found in the classes {among}; a facet may be more violated"
        notes = (f"{passed}, so only the classes {among} are searched",)
        return best._replace(among=among, method=method, notes=notes)


def _among_one_over(among: str, problem: Knapsack, point: Point, run: Run) -> Found:
    from facetcli.optimize.one_over_k import best_one_over_k

    ks = CHARACTERISED if among == "1/k" else (int(among.removeprefix("1/")),)
    limits.require_within(max(ks), limits.ONE_OVER_K, "the k of the class")
    each = (best_one_over_k(problem, point, k, run) for k in ks if problem.n >= 3)
    return Found(among, best_of(each, point))


# What is done when no class is named, on the families for which `all` may be out of reach.
_WITH_A_FALLBACK: dict[type, Separator] = {
    FarEquality: _among_all_or_through_the_parent,
    BinaryKnapsack: _among_all_or_classes,
}
_TEXTBOOK = {"cover": _among_covers, "lifted": _among_lifted_covers, "weight": _among_weights}
_OF_A_BINARY_KNAPSACK = {"reduction": _among_reductions, **_TEXTBOOK}
CLASSES = ("all", "reduction", "1/k", "1", *(f"1/{k}" for k in CHARACTERISED), *_TEXTBOOK)


def separator_for(problem: Problem, among: str | None) -> Separator:
    if among is None:
        return _WITH_A_FALLBACK.get(type(problem), _among_all)
    if among == "all":
        return _among_all
    if among not in CLASSES and not _ONE_OVER.fullmatch(among):
        raise InputError.unknown("class", among, CLASSES)
    if among.startswith("1") and isinstance(problem, OneOverK.on):
        return partial(_among_one_over, among)
    if among in _OF_A_BINARY_KNAPSACK and isinstance(problem, BinaryKnapsack):
        return _OF_A_BINARY_KNAPSACK[among]
    raise InputError(
        f"{among} is no class on {problem}: 1/k is for K(n), "
        "and reduction, cover, lifted and weight are for a 0/1 knapsack"
    )


def separated(problem: Problem, given: Point, separator: Separator, run: Run) -> Found:
    """For a point that may be a solver's, whose rounding errors are no violation."""
    if problem.dimension < 0:
        return Found("all", None, doubt="the problem has no feasible point")
    point = relaxed(problem, given)
    found = separator(problem, list(point.values.values()), run)
    found = found._replace(notes=(*point.notes, *found.notes))
    if found.violated is None and found.method and found.among != "all":
        return found._replace(doubt="a search that is not exhaustive found no violated inequality")
    if found.violated and point.is_approximate and found.violated.violation <= TOLERANCE:
        size = float(found.violated.violation)
        doubt = f"the violation of {size:.1g} is within the tolerance for a point in floats"
        return found._replace(violated=None, doubt=doubt)
    return found
