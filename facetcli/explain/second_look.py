"""The deep search that `classify` makes before it says that the catalogue does not give a facet."""

from typing import Literal, NamedTuple

from facetcli.errors import LimitError
from facetcli.explain.compatibility import is_first_catalogue
from facetcli.explain.derivation import EXPLAINED, Derivation
from facetcli.explain.labelling import Labelling
from facetcli.explain.tiers import TieredSearch
from facetcli.theorems.effort import SECOND_LOOK_WORK, SECOND_LOOKS_WORK, Effort


class SecondLook(NamedTuple):
    """What was searched for a derivation from published classes alone, and what was found."""

    has_all_classes: bool  # of the catalogue
    depth: Literal["deep", "cut short"]
    found: Derivation | None = None


class SecondLooks:
    """Those of the facets of one table, which share a budget."""

    def __init__(self, labelling: Labelling) -> None:
        self._labelling = labelling
        self._has_all_classes = labelling.has_all_published
        self._work_left = SECOND_LOOKS_WORK

    def at(self, shown: Derivation) -> SecondLook | None:
        """None if published classes give the derivation that is shown."""
        catalogue = self._labelling.catalogue
        if shown.tier in ("papers", "literature") or is_first_catalogue(catalogue):
            return None
        if self._labelling.deep:
            return SecondLook(self._has_all_classes, "deep")
        work = min(SECOND_LOOK_WORK, self._work_left)
        search = TieredSearch(catalogue, Effort.on(shown.problem, deep=True)._replace(work=work))
        try:
            found = search.explain(shown.inequality)
        except LimitError:
            return SecondLook(self._has_all_classes, "cut short")
        finally:
            self._work_left -= search.work_done
        return SecondLook(
            self._has_all_classes, "deep", found if found.status == EXPLAINED else None
        )
