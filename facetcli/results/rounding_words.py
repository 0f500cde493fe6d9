"""What is said about derivations that the published classes do not give alone."""

from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import TypeVar

from facetcli.explain.derivation import ROUND, Derivation
from facetcli.explain.labelling import Labelling
from facetcli.explain.second_look import SecondLook
from facetcli.results.words import counted, flat
from facetcli.theorems.catalogue import TIERS

T = TypeVar("T")

_TIER_WORDS = {
    "literature": "later literature",
    "rounding": "rounding, which is a recipe and no published class",
}
_NOT_EVERY_CLASS = "The catalogue lacks some published families."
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


def _classes(has_all_classes: bool) -> str:
    return f"the published classes {'in the catalogue' if has_all_classes else 'that were chosen'}"


def searched(labelling: Labelling) -> str:
    """What a census rests on."""
    depth = "with --deep" if labelling.deep else "without --deep, which can find more"
    return f"Searched: {_classes(labelling.has_all_published)}, {depth}. {_NOT_EVERY_CLASS}"


def caveat(derivation: Derivation, look: SecondLook) -> str:
    """What is known of a facet whose label does not come from published classes alone."""
    classes = _classes(look.has_all_classes)
    if look.found:
        return f"Note: published classes give this facet: --deep finds {look.found.label}."
    if look.depth == "deep":
        searched = f"the deep search among {classes} finds no derivation"
    else:
        searched = f"the deep search among {classes} was cut short, and --deep goes on with it"
    return f"Note: {searched}. {_NOT_EVERY_CLASS}{_distance(derivation)}"


def _distance(derivation: Derivation) -> str:
    if derivation.tier != "rounding":
        return ""
    start = derivation
    while start.roundings:
        start = max(start.inputs, key=lambda given: given.roundings)
    count = derivation.roundings
    number = _NUMBERS[count] if count < len(_NUMBERS) else str(count)
    return (
        f" This facet is {number} rounding{'s' if count > 1 else ''} away from the facet "
        f"{start.inequality} of {start.problem}, which is {start.label}."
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
        lam = f"({', '.join(map(str, lam))})" if isinstance(lam, tuple) else lam
        yield f"  h = {lam} w + {mu} a:  {_relation(h, '=')}"
        yield f"  δ = {applied}, applied to h:  {_relation(delta, '>=')}"
        yield f"  δ + c a, with c = {c}, is in normal form:  {step.inequality}"


def _relation(row: list[Fraction], sense: str) -> str:
    return f"{flat(row[:-1])} {sense} {row[-1]}"
