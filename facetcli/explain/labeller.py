"""What the search on a user's own problem asks of the `Labelling` that has started it."""

from typing import Protocol

from facetcli.engines.options import Run
from facetcli.explain.derivation import Derivation
from facetcli.problems.base import Inequality, Problem
from facetcli.theorems.catalogue import Catalogue
from facetcli.theorems.effort import Effort


class Labeller(Protocol):
    @property
    def catalogue(self) -> Catalogue: ...
    @property
    def run(self) -> Run: ...
    def effort_on(self, problem: Problem) -> Effort: ...
    def explain(self, facet: Inequality) -> Derivation: ...
