"""What to tell someone whose parameters do not meet a seed's conditions."""

from itertools import islice
from typing import Any

from facetcli.problems.base import Problem
from facetcli.theorems.declaration import Params, written
from facetcli.theorems.seed import Seed

_MOST_TRIED = 200_000  # candidates times variables: about a second
_MOST_NAMED = 8


def possible_values(seed: Seed[Any], problem: Problem, given: Params) -> str:
    """Those of the first parameter that is wrong; nothing, if there are too many to try.

    >>> from facetcli.problems.families.cyclic import Cyclic
    >>> from facetcli.theorems.choosing import seed_named
    >>> possible_values(seed_named("2slope"), Cyclic(12, 5), {"d": 3})
    'here d is 7 or 8'
    """
    settled: Params = {}
    most = max(_MOST_TRIED // problem.width, problem.width)
    for key, value in given.items():
        tried = list(islice(seed.candidates_with(problem, settled), most + 1))
        if len(tried) > most:
            return ""
        fitting = (params for params in tried if settled.items() <= params.items())
        values = {params[key] for params in fitting if seed.holds(problem, **params)}
        if not values:
            return f"it has no member on {problem}"
        if value not in values:
            start = f"with {written(settled)}," if settled else "here"
            return f"{start} {key} is {_one_of(sorted(values))}"
        settled[key] = value
    return ""


def _one_of(values: list[Any]) -> str:
    if len(values) > 3 and type(values[0]) is int and values[-1] - values[0] == len(values) - 1:
        return f"from {values[0]} to {values[-1]}"
    *others, last = (written({"": value})[1:] or "empty" for value in values[:_MOST_NAMED])
    if len(values) > _MOST_NAMED:
        others, last = [*others, last], f"one of {len(values) - _MOST_NAMED:,} more"
    joint = ", " if type(values[0]) is int else " or "
    return f"{joint.join(others)} or {last}" if others else last
