"""All that exists only so that `--classes papers` writes the bytes of release b1ad06e.

That release had no tiers, and its `diff` did not look for other derivations.
"""

from facetcli.explain.derivation import Derivation
from facetcli.theorems.catalogue import Catalogue, set_named


class _WithoutTier(Derivation):
    """Equal to the derivation that it was made from."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return Derivation(self.op, self.inequality, self.params, self.inputs) == other

    __hash__ = Derivation.__hash__


def has_tiers(catalogue: Catalogue) -> bool:
    """Whether records, summaries and tables say more than the release did."""
    return catalogue.goes_past("papers")


def as_recorded(found: Derivation, catalogue: Catalogue) -> Derivation:
    if has_tiers(catalogue):
        return found
    return _WithoutTier(found.op, found.inequality, found.params, found.inputs)


def is_as_first_released(derivation: Derivation | None) -> bool:
    """Then programs get neither its tier nor its name in the first paper."""
    return isinstance(derivation, _WithoutTier)


def accepts_other_derivations(catalogue: Catalogue) -> bool:
    """Whether `diff` passes a label that is true, though it is not the one shown."""
    return list(catalogue) != set_named("papers")
