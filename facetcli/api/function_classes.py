"""The catalogue's classes as functions on [0, 1]."""

from typing import Any, cast

from facetcli.api.functions import FunctionLike, verify_function
from facetcli.api.inputs import ProblemLike, one_problem
from facetcli.errors import InputError
from facetcli.functions.function import rational
from facetcli.problems.base import exact, require_master
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Rational
from facetcli.results.function_classes import FunctionClasses, SeedFunction
from facetcli.theorems.choosing import seed_named
from facetcli.theorems.group.function_seed import fractions_of
from facetcli.theorems.group.members import built, function_seeds, members_equal_to, with_function


def seed_function(name: str, problem: ProblemLike | None = None, /, **params: Any) -> SeedFunction:
    """The extreme function of a class, for f and parameters that are fractions of 1.

    With a problem C(n,r), f is r/n and the parameters are integers, as for `seed`.

    >>> seed_function("mic", f="4/5")
    <0:0 4/5:1 1:0  # mic f=4/5>
    >>> print(seed_function("2slope", "C12,5", d=7).function)
    0:0 5/12:1 7/12:1/5 5/6:4/5 1:0
    """
    declared = with_function(seed_named(name))
    given = {key: _numbers(value) for key, value in params.items()}
    if problem is None:
        return SeedFunction(*built(declared, given))
    chosen = one_problem(problem)
    require_master(chosen, f"the seed {declared.name}")
    if "f" in given:
        raise InputError(f"give f or a problem, not both: {chosen} has its own f")
    steps = {"f": chosen.rhs_index or 0, **declared.typed(chosen, given)}
    found = SeedFunction(*built(declared, fractions_of(chosen.order, steps)))
    declared.build(cast(Cyclic, chosen), given)  # which has conditions on the grid, too
    return found


def classify_function(given: FunctionLike, f: Rational | str | None = None) -> FunctionClasses:
    """The verdict on a function, and the members of classes that it equals, perhaps at kx for x.

    >>> classify_function("0:0 2/5:1 1/2:0 9/10:1 1:0").members[0]
    Member(name='mic', params={'f': Fraction(4, 5)}, k=2)
    """
    verdict = verify_function(given, f)
    if verdict.kind == "not-minimal":
        return FunctionClasses(verdict, (), ())
    members = members_equal_to(verdict.function, verdict.f)
    return FunctionClasses(verdict, tuple(members), tuple(seed.name for seed in function_seeds()))


def _numbers(value: Any) -> tuple[Rational, ...]:
    parts = value.split(",") if isinstance(value, str) else value
    return tuple(
        rational(part.strip()) if isinstance(part, str) else exact(part)
        for part in (parts if isinstance(parts, list | tuple) else [parts])
    )
