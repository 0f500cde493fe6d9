"""All that exists only so that `--classes papers` writes the bytes of release b1ad06e.

That release had no tiers, its `diff` did not look for other derivations, and its `classify` made no
deep search of its own accord.
"""

from collections.abc import Sized
from functools import lru_cache
from typing import TypeVar

from facetcli.explain.derivation import NOT_FOUND, Derivation
from facetcli.theorems.catalogue import Catalogue, set_named

S = TypeVar("S", bound=Sized)


class _WithoutTier(Derivation):
    """Equal to the derivation that it was made from."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return Derivation(self.op, self.inequality, self.params, self.inputs) == other

    __hash__ = Derivation.__hash__


class _InFirstWords(_WithoutTier):
    __slots__ = ()

    def __str__(self) -> str:
        return super().__str__().replace(NOT_FOUND, "no known class gives it")


def has_tiers(catalogue: Catalogue) -> bool:
    """Whether records, summaries and tables say more than the release did."""
    return catalogue.goes_past("papers")


def as_recorded(found: Derivation, catalogue: Catalogue) -> Derivation:
    if has_tiers(catalogue):
        return found
    kind = _InFirstWords if is_first_catalogue(catalogue) else _WithoutTier
    return kind(found.op, found.inequality, found.params, found.inputs)


def is_as_first_released(derivation: Derivation | None) -> bool:
    """Then programs get neither its tier nor its name in the first paper."""
    return isinstance(derivation, _WithoutTier)


def with_empty_ones_last(lists: list[S]) -> list[S]:
    """The order in which the release's `classify --unexplained` gave its problems."""
    return sorted(lists, key=lambda one: not len(one))


@lru_cache(maxsize=8)
def is_first_catalogue(catalogue: Catalogue) -> bool:
    """Then `diff` passes no label but the one shown, and `classify` takes no second look."""
    return list(catalogue) == set_named("papers")
