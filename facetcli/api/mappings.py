"""Building facets from others, by mappings."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from facetcli.api.inputs import ProblemLike, RowLike, inequality, one_problem
from facetcli.api.listing import enumerate_facets
from facetcli.engines.options import Run
from facetcli.errors import InputError, at
from facetcli.explain.derivation import Derivation
from facetcli.explain.labelling import Labelling
from facetcli.explain.mixed import Explanations
from facetcli.problems.base import Problem, require_master
from facetcli.results.construction import Construction
from facetcli.results.facet_list import FacetList
from facetcli.theorems.applying import all_images, checked_parameters, require_fit
from facetcli.theorems.choosing import Classes, chosen, mapping_named
from facetcli.verdicts.table import Entry, Table


def apply(
    name: str,
    *sources: ProblemLike,
    to: ProblemLike | None = None,
    facets: Sequence[RowLike | Table] | None = None,
    params: dict[str, Any] | None = None,
    classes: Classes = None,
    run: Run | None = None,
) -> FacetList:
    """The images under a mapping of all facets of the sources, or of `facets`.

    These are a row or a table for each source, or one table that names its problems. `params`
    picks one image of each, for a mapping that has any: `round` has "lambda" and "mu", and
    `auto` has "u". Those two need no `to`.

    >>> apply("homo", "C3,2", to="C6,5")[0].row
    (1, 2, 0, 1, 2, 2)
    """
    mapping = mapping_named(name)
    labelling = Labelling(chosen(classes), run=run or Run())
    given = checked_parameters(mapping, params or {})
    problems = [one_problem(source) for source in sources]
    tables = (table for table in facets or () if isinstance(table, Table))
    named = [*problems, *(problem for table in tables for problem in table.problems)]
    target = one_problem(to) if to else mapping.target_for(named[0], given) if named else None
    if target is None:
        raise InputError(f"--to names the target, as in: {mapping.entry()['example']}")
    for problem in (target, *named):
        require_master(problem, f"the mapping {mapping.name}")
    if problems or not facets or mapping.arity > 1:
        require_fit(mapping, problems, target)
    if facets is None:
        lists = [enumerate_facets(source, labels=False, run=run) for source in problems]
        entries = [[Entry(record.inequality) for record in found] for found in lists]
    else:
        entries = _entries_of_each(problems, facets)
    steps = all_images(mapping, product(*entries), target, given, strict=facets is not None)
    explanations = Explanations((f for step in steps.values() for f in step.inputs), labelling)
    records = []
    for image in sorted(steps, key=lambda image: image.row):
        own, inputs = steps[image]
        derivation = Derivation(mapping.name, image, own, tuple(map(explanations.of, inputs)))
        records.append(Construction(image, labelling.with_tier(derivation), params=own))
    return FacetList.of(target, records)


def tilt(
    source: ProblemLike | None = None,
    *,
    to: ProblemLike,
    facet: RowLike | Table | None = None,
    classes: Classes = None,
    run: Run | None = None,
) -> FacetList:
    """Tilt from a knapsack, or untilt back to one. Each derivation's params hold alpha.

    >>> [facet.row for facet in tilt("K3", to="C4,3")]
    [(1, 0, 1, 1)]
    """
    name = "untilt" if mapping_named("untilt").applies_to(one_problem(to)) else "tilt"
    sources = [] if source is None else [source]
    facets = None if facet is None else [facet]
    return apply(name, *sources, to=to, facets=facets, classes=classes, run=run)


def _entries_of_each(
    sources: list[Problem], facets: Sequence[RowLike | Table]
) -> list[list[Entry]]:
    if len(facets) == len(sources):
        return list(map(_entries_of, sources, facets))
    if len(facets) != 1 or not isinstance(table := facets[0], Table):
        raise InputError(f"give one facet for each source, so {len(sources)}, not {len(facets)}")
    if not sources:
        return [table.entries]
    for entry in table.entries:
        if entry.inequality.problem not in sources:
            with at(entry.place):
                raise InputError(f"the row belongs to {entry.inequality.problem}, not to a source")
    groups = [[e for e in table.entries if e.inequality.problem == source] for source in sources]
    for source, group in zip(sources, groups, strict=True):
        if not group:
            raise InputError(
                f"there is no row of {source}; give --facet or --input once for each of the "
                f"{len(sources)} sources, in their order, or one file that has rows of each"
            )
    return groups


def _entries_of(source: Problem, given: RowLike | Table) -> list[Entry]:
    if not isinstance(given, Table):
        return [Entry(inequality(source, given))]
    for entry in given.entries:
        with at(entry.place):
            inequality(source, entry.inequality)  # refuses a row of another problem
    return given.entries
