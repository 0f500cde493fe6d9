"""The search for a master facet whose coefficients are those of a facet of a user's own problem.

Many master facets restrict to it. On a small master problem all are looked at. On a large one it
tries the images of the mixed integer cut, and the facet that lifting the missing columns gives.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import cast

from facetcli.engines.listing import extreme_rows
from facetcli.explain.derivation import EXPLAINED, Derivation
from facetcli.explain.labeller import Labeller
from facetcli.explain.search import Search
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.masters import Embedding, embeddings
from facetcli.problems.rows import Row
from facetcli.problems.subadditive import Subadditive
from facetcli.theorems.catalogue import Catalogue
from facetcli.theorems.effort import (
    LISTED_MASTER_WIDTH,
    MASTER_AUTO_ORDER,
    MASTER_CANDIDATES,
    SEARCHED_MASTER_WIDTH,
)
from facetcli.theorems.own.restrict import Restrict, restricted


def restriction(facet: Inequality, labelling: Labeller) -> Derivation | None:
    """From the smallest master problem that has an explained facet for it, or else that has any."""
    problem, first = cast(OwnProblem, facet.problem), None
    for embedding in embeddings(problem.model):
        for row in _master_rows(problem, embedding, facet.row):
            given = _explained(Inequality(embedding.master, row), labelling)
            step = Derivation(Restrict.name, facet, Restrict.params_of(embedding), (given,))
            if given.status == EXPLAINED:
                return step
            first = first or step
    return first


def _master_rows(problem: OwnProblem, embedding: Embedding, row: Row) -> Iterator[Row]:
    master = embedding.master
    if _is_listed(master):
        yield from _listed(problem, embedding).get(row, [])[:MASTER_CANDIDATES]
        return
    lifted = embedding.lifted(problem.flipped(row))
    if lifted is None or restricted(problem, embedding, lifted) != row:
        return
    if k := _cuts(problem, embedding).get(row):
        yield master.normal_form(embedding.cut(k, range(1, master.order)))
    has_no_more_equations = len(problem.equations) == bool(embedding.equation[-2:-1] == (0,))
    if not master.bound_name(lifted) and (has_no_more_equations or master.has_facet(lifted)):
        yield lifted


def _is_listed(master: Problem) -> bool:
    return master.width <= LISTED_MASTER_WIDTH and isinstance(master, Subadditive)


@lru_cache(maxsize=32)
def _listed(problem: OwnProblem, embedding: Embedding) -> dict[Row, list[Row]]:
    """The master's facets by their restrictions, the simplest first."""
    master = cast(Subadditive, embedding.master)
    found: dict[Row, list[Row]] = {}
    for row in sorted(extreme_rows(master.cone(), master), key=master.graphs.simplicity):
        found.setdefault(restricted(problem, embedding, row), []).append(row)
    return found


@lru_cache(maxsize=32)
def _cuts(problem: OwnProblem, embedding: Embedding) -> dict[Row, int]:
    """The multipliers of the row, by the restrictions of their mixed integer cuts."""
    used = {*embedding.columns, embedding.slack_column} - {0}
    multipliers = reversed(embedding.multipliers())
    return {restricted(problem, embedding, embedding.cut(k, used)): k for k in multipliers}


def _explained(facet: Inequality, labelling: Labeller) -> Derivation:
    master = facet.problem
    if master.width <= SEARCHED_MASTER_WIDTH and master.size[0] <= SEARCHED_MASTER_WIDTH:
        return labelling.explain(facet)
    return _short_search(labelling.catalogue, master.order <= MASTER_AUTO_ORDER).explain(facet)


@lru_cache(maxsize=4)
def _short_search(catalogue: Catalogue, has_images: bool) -> Search:
    """A whole search at a large order takes tenths of a second, and a list has hundreds."""
    mappings = ("auto", "homo") if has_images else ()
    papers = catalogue.within("papers")
    return Search(Catalogue(t for t in papers if t.kind == "seed" or t.name in mappings))
