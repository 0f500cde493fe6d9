"""The functions of the catalogue: building one from its parameters, and naming one."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from facetcli.errors import InputError, quoted
from facetcli.functions.extremality import decide
from facetcli.functions.function import Breakpoint, Function
from facetcli.theorems.catalogue import all_theorems
from facetcli.theorems.declaration import Params, written
from facetcli.theorems.group.function_seed import FunctionSeed
from facetcli.theorems.group.gomory_johnson import GomoryJohnson
from facetcli.theorems.seed import Seed


class Member(NamedTuple):
    """The function x -> π(kx), where π is that of the class `name` with these parameters."""

    name: str
    params: Params  # f comes first, and is that of π
    k: int = 1

    def __str__(self) -> str:
        own = f"{self.name} {written(self.params)}"
        return own if self.k == 1 else f"{own}, under x -> {'-' if self.k == -1 else self.k}x"


def function_seeds() -> list[FunctionSeed]:
    return [seed for seed in all_theorems().values() if isinstance(seed, FunctionSeed)]


def with_function(seed: Seed[Any]) -> FunctionSeed:
    if not isinstance(seed, FunctionSeed):
        names = ", ".join(other.name for other in function_seeds())
        raise InputError(f"{seed.name} has no function on [0, 1]; these have: {names}")
    return seed


def built(seed: FunctionSeed, given: Params) -> tuple[Member, Function]:
    """The member with these parameters, f among them. It is checked to be extreme."""
    kinds = {"f": int, **seed.parameters}
    takes = f"the function of {seed.name} takes {', '.join(kinds)}"
    if unknown := [key for key in given if key not in kinds]:
        raise InputError(f"{takes}, and not {quoted(unknown[0])}")
    if missing := [key for key in kinds if key not in given]:
        raise InputError(f"{takes}; give {' and '.join(missing)} too, as KEY=VALUE")
    params: Params = {}
    for key, kind in kinds.items():
        values = tuple(map(Fraction, given[key] if isinstance(given[key], tuple) else [given[key]]))
        if kind is int and len(values) != 1:
            raise InputError(f"{key} must be one number")
        params[key] = values[0] if kind is int else values
    member, f = Member(seed.name, dict(params)), params.pop("f")
    if unmet := seed.unmet(f, params):
        raise InputError(f"{member} fails the condition {unmet}")
    function = seed.function(f, **params)
    finding = decide(function, f)
    if finding.witness is not None:
        raise InputError(f"{member} fails the condition that it be minimal: {finding.witness}")
    if finding.kind != "extreme":
        raise InputError(f'{member} is not extreme; see: facetcli verify --function "{function}"')
    return member, function


def members_equal_to(function: Function, f: Fraction) -> list[Member]:
    """For a minimal function. Each class comes once, with its least |k|, and gj2slope is last."""
    found: dict[str, Member] = {}
    for k, inner in _preimages(function):
        own_f = k * f % 1
        for seed in function_seeds():
            for lengths in () if seed.name in found else seed.read_off(inner, own_f):
                if not seed.unmet(own_f, lengths) and seed.function(own_f, **lengths) == inner:
                    found[seed.name] = Member(seed.name, {"f": own_f, **lengths}, k)
    return sorted(found.values(), key=lambda member: member.name == GomoryJohnson.name)


def _preimages(function: Function) -> Iterator[tuple[int, Function]]:
    """Each k and π for which it is x -> π(kx).

    A subadditive function repeats at each of its zeros, which therefore are evenly spaced.
    """
    zeros = sum(point.value == 0 for point in function.breakpoints)
    for k in (k for k in range(1, zeros + 1) if zeros % k == 0):
        period = [
            point._replace(x=k * point.x) for point in function.breakpoints if k * point.x < 1
        ]
        mirrored = (Breakpoint(-x % 1, right, value, left) for x, left, value, right in period)
        yield k, Function(tuple(period))
        yield -k, Function(tuple(sorted(mirrored)))
