"""List, verify and explain the facets of integer programming's master polyhedra.

Everything that a command does is one call here. Only the names in `__all__` are public; they are
loaded on first use, so that the command line starts quickly.

>>> import facetcli
>>> [facet.label for facet in facetcli.enumerate_facets("C5,4")]
['mic', 'auto mic']
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from facetcli.version import __version__

if TYPE_CHECKING:
    from facetcli.api.checking import classify, verify, verify_table
    from facetcli.api.classes import apply, catalogue, seed, tilt
    from facetcli.api.comparing import Difference, diff
    from facetcli.api.cutting import Cuts, cut
    from facetcli.api.inputs import expand, inequality, problem, read
    from facetcli.api.listing import census, count, enumerate_facets
    from facetcli.api.optimising import separate, shoot
    from facetcli.api.output import cone, plot, to_text, write
    from facetcli.engines.options import Run
    from facetcli.errors import FacetError, InputError, LimitError, NotAFacetError
    from facetcli.explain.census import Census
    from facetcli.explain.derivation import Derivation
    from facetcli.explain.record import FacetList, Record
    from facetcli.formats.read.table import Table
    from facetcli.optimize.cutting import Cut
    from facetcli.optimize.experiment import Shooting
    from facetcli.problems.base import Inequality, Problem
    from facetcli.verdicts.verdict import Verdict

__all__ = [
    "Census",
    "Cut",
    "Cuts",
    "Derivation",
    "Difference",
    "FacetError",
    "FacetList",
    "Inequality",
    "InputError",
    "LimitError",
    "NotAFacetError",
    "Problem",
    "Record",
    "Run",
    "Shooting",
    "Table",
    "Verdict",
    "__version__",
    "apply",
    "catalogue",
    "census",
    "classify",
    "cone",
    "count",
    "cut",
    "diff",
    "enumerate_facets",
    "expand",
    "inequality",
    "plot",
    "problem",
    "read",
    "seed",
    "separate",
    "shoot",
    "tilt",
    "to_text",
    "verify",
    "verify_table",
    "write",
]

_HOMES = {
    "api.checking": "classify verify verify_table",
    "api.classes": "apply catalogue seed tilt",
    "api.comparing": "Difference diff",
    "api.cutting": "Cuts cut",
    "api.inputs": "expand inequality problem read",
    "api.listing": "census count enumerate_facets",
    "api.optimising": "separate shoot",
    "api.output": "cone plot to_text write",
    "engines.options": "Run",
    "errors": "FacetError InputError LimitError NotAFacetError",
    "explain.census": "Census",
    "explain.derivation": "Derivation",
    "explain.record": "FacetList Record",
    "formats.read.table": "Table",
    "optimize.cutting": "Cut",
    "optimize.experiment": "Shooting",
    "problems.base": "Inequality Problem",
    "verdicts.verdict": "Verdict",
}

if not TYPE_CHECKING:  # so that a type checker still reports a misspelt name

    def __getattr__(name: str) -> Any:
        for module, names in _HOMES.items():
            if name in names.split():
                return getattr(import_module(f"facetcli.{module}"), name)
        raise AttributeError(f"module 'facetcli' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
