"""Derivations for facets that come in any order and from any problems, as in a user's file."""

from collections.abc import Iterable
from contextlib import suppress

from facetcli.errors import LimitError
from facetcli.explain.derivation import Derivation
from facetcli.explain.labelling import Labelling, Labels
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Row


class Explanations:
    """Labels together the facets that share a problem. Any other is searched for when asked."""

    def __init__(self, facets: Iterable[Inequality], labelling: Labelling) -> None:
        self._labelling = labelling
        self._found: dict[Inequality, Derivation] = {}
        rows: dict[Problem, list[Row]] = {}
        for facet in dict.fromkeys(facets):
            rows.setdefault(facet.problem, []).append(facet.row)
        for problem, own in rows.items():
            if len(own) > 1:
                with suppress(LimitError):  # `of` raises it again for the facet at fault
                    derivations = Labels(problem, own, labelling).derivations(range(len(own)))
                    self._found |= {found.inequality: found for found in derivations}

    def of(self, facet: Inequality) -> Derivation:
        if (found := self._found.get(facet)) is None:
            found = self._found[facet] = self._labelling.explain(facet)
        return found

    def within_limits(self, facet: Inequality) -> Derivation | None:
        """None for a facet that is too large to search from."""
        try:
            return self.of(facet)
        except LimitError:
            return None
