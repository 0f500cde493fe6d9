"""What is said about derivations that need rounding, which is no published class."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TypeVar

from facetcli.explain.derivation import ROUND, Derivation
from facetcli.results.words import counted, flat
from facetcli.theorems.catalogue import TIERS

T = TypeVar("T")

_TIER_WORDS = {
    "literature": "later literature",
    "rounding": "rounding, which is a recipe and no published class",
}
_NUMBERS = ("no", "one", "two", "three", "four", "five", "six")


def tier_counts(
    found: Iterable[tuple[str | None, int, int]],
) -> tuple[dict[str, int], dict[int, int]]:
    """From triples of a tier, a number of roundings and a weight, the totals by the first two."""
    tiers = dict.fromkeys(TIERS.values(), 0)
    roundings: Counter[int] = Counter()
    for tier, count, weight in found:
        if tier:
            tiers[tier] += weight
        if tier and count:
            roundings[count] += weight
    return tiers, dict(sorted(roundings.items()))


def tiers_in_words(by_tier: dict[str, T], by_roundings: dict[int, T]) -> dict[str, T]:
    """The values of each tier, and then of each number of roundings, by the words of its line."""
    said = {_TIER_WORDS.get(tier, tier): value for tier, value in by_tier.items()}
    return said | {f"  by {counted(k, 'rounding')}": value for k, value in by_roundings.items()}


def caveat(derivation: Derivation, has_tried_all: bool) -> str:
    """That of a derivation with a rounding in it, found with or without all published classes."""
    start = derivation
    while start.roundings:
        start = max(start.inputs, key=lambda given: given.roundings)
    count = derivation.roundings
    number = _NUMBERS[count] if count < len(_NUMBERS) else str(count)
    tried = "published class" if has_tried_all else "published class among those chosen"
    return (
        f"Note: no {tried} gives this facet; it is {number} rounding{'s' if count > 1 else ''} "
        f"away from the facet {start.inequality} of {start.problem}, which is {start.label}."
    )


def worked_roundings(derivation: Derivation) -> Iterator[str]:
    """Each rounding so that it can be redone by hand, from the first to the last."""
    from facetcli.theorems.rounding.recipe import rounded

    for step in reversed([step for step in derivation.steps() if step.op == ROUND]):
        parent, *outer = (given.inequality for given in step.inputs)
        lam, mu = step.params["lambda"], step.params["mu"]
        h, delta, c, _ = rounded(parent, lam, mu, *outer)
        applied = (
            f"the facet {outer[0]} of {outer[0].problem}" if outer else "the mixed integer cut"
        )
        yield ""
        yield f"Rounding on {step.problem}, with the defining row w and the parent a: {parent}"
        yield f"  h = {lam} w + {mu} a:  {_relation(h, '=')}"
        yield f"  δ = {applied}, applied to h:  {_relation(delta, '>=')}"
        yield f"  δ + c a, with c = {c}, is in normal form:  {step.inequality}"


def _relation(row: list[Fraction], sense: str) -> str:
    return f"{flat(row[:-1])} {sense} {row[-1]}"
