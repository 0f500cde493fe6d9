"""The name that Aráoz et al. 2003 give to a facet whose label is the wider class `gj2slope`."""

from functools import cache

from facetcli import limits
from facetcli.explain.derivation import EXPLAINED, Derivation
from facetcli.explain.search import Search
from facetcli.theorems.catalogue import Catalogue

WIDER = "gj2slope"


def first_papers_derivation(derivation: Derivation | None) -> Derivation | None:
    """None for any other label, and if that paper's classes do not give the facet."""
    if not derivation or derivation.op != WIDER:
        return None
    if derivation.problem.order > limits.SEARCH_ORDER:
        return None
    found = _search().explain(derivation.inequality)
    return found if found.status == EXPLAINED else None


@cache
def _search() -> Search:
    return Search(Catalogue("aegj"))
