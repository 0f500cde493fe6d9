"""Building facets from seeds."""

import re
from collections.abc import Iterable
from typing import Any

from facetcli.api.inputs import ProblemLike, one_problem
from facetcli.errors import InputError
from facetcli.explain.derivation import Derivation
from facetcli.problems.base import Inequality, require_master
from facetcli.problems.numbers import number
from facetcli.problems.rows import Row
from facetcli.results.construction import Construction
from facetcli.results.facet_list import FacetList
from facetcli.theorems.advice import possible_values
from facetcli.theorems.choosing import seed_named
from facetcli.theorems.declaration import Params, written
from facetcli.verdicts.verdict import judge


def seed(name: str, problem: ProblemLike, /, **params: Any) -> FacetList:
    """The members of a seed with these parameters; all its members, if none is given.

    A parameter is an integer, several, or text such as "6,12".

    >>> seed("2slope", "C12,5", d=7)[0].row
    (1, 2, 3, 4, 5, 3, 1, 2, 3, 4, 2, 5)
    """
    chosen, declared = one_problem(problem), seed_named(name)
    require_master(chosen, f"the seed {declared.name}")
    members: Iterable[tuple[Params, Inequality]] = []
    given = declared.typed(chosen, {key: _as_numbers(value) for key, value in params.items()})
    names_one = bool(given) and len(given) == len(declared.parameters)
    if not names_one:
        members = declared.members(chosen, given)
    elif declared.holds(chosen, **given):
        members = [(given, declared.build(chosen, given))]
    records: dict[Row, Construction] = {}
    for own, member in members:
        if member.row not in records:
            verdict = None if declared.always_facet else judge(member)
            derivation = Derivation(declared.name, member, own)
            records[member.row] = Construction(member, derivation, verdict, params=own)
    if not records and (names_one or not declared.is_subclass(given)):
        needs = f"{declared.name} on {chosen} with {written(given)} needs {declared.requires}"
        raise InputError("; ".join(filter(None, [needs, possible_values(declared, chosen, given)])))
    return FacetList.of(chosen, (records[row] for row in sorted(records)))


def _as_numbers(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    return [number(part) for part in re.split(r"[,\s]+", value.strip("()[]{}")) if part]
