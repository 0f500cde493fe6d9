"""Comparing a table with a fresh enumeration, or with another table."""

from collections.abc import Iterable

from facetcli.api.checking import verify_table
from facetcli.api.inputs import ProblemsLike, RowsLike, as_table
from facetcli.api.listing import labelling_for
from facetcli.engines.options import Run
from facetcli.explain.search import Search
from facetcli.results.comparing import compared
from facetcli.results.difference import Difference
from facetcli.results.verification import Verification
from facetcli.theorems.catalogue import Catalogue
from facetcli.theorems.choosing import Classes, theorem_named
from facetcli.verdicts.table import Table


def diff(
    table: Table | RowsLike,
    other: Table | RowsLike | None = None,
    *,
    problem: ProblemsLike = None,
    omit: Iterable[str] = (),
    labels: bool = True,
    classes: Classes = None,
    run: Run | None = None,
    strict: bool = False,
    orbits: bool = False,
) -> Difference:
    """Match rows in normal form with all the facets of the table's problems, or with `other`.

    A missing facet is excused if a seed or mapping named in `omit` gives it directly.
    With `strict`, a label that no derivation supports and a repeated row are differences too.
    With `orbits`, a row stands for its whole orbit.

    >>> diff(["1 2 3 4 4"], problem="C5,4").missing
    [<C5,4: 4 3 2 6 >= 6  # auto mic; facet>]
    """
    run = run or Run()
    names_omitted = [omit] if isinstance(omit, str) else omit
    excused = Search(Catalogue(map(theorem_named, names_omitted)))
    labelling = labelling_for(classes, run, labels)
    first = as_table(table, problem)
    second = None if other is None else as_table(other, problem)
    return compared(first, second, excused, labelling, run, strict, orbits)


def verification(
    table: Table | RowsLike,
    *,
    problem: ProblemsLike = None,
    complete: bool = False,
    certificate: bool = False,
    labels: bool = True,
    classes: Classes = None,
    run: Run | None = None,
) -> Verification:
    """`verify_table` with its summary. With `complete`, also the facets that the table lacks.

    >>> [verification(["1 2 3 4 4"], problem="C5,4", complete=c).passed for c in (False, True)]
    [True, False]
    """
    given = as_table(table, problem)
    missing = diff(given, labels=False, classes=classes, run=run).missing if complete else None
    records = verify_table(given, certificate=certificate, labels=labels, classes=classes, run=run)
    return Verification(records, missing)
