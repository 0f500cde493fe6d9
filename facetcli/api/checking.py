"""Verdicts on given inequalities."""

from facetcli.api.inputs import ProblemLike, ProblemsLike, RowLike, RowsLike, as_entry, as_table
from facetcli.api.listing import labelling_for
from facetcli.engines.options import Run
from facetcli.results.checking import verified
from facetcli.results.record import Record
from facetcli.theorems.choosing import Classes
from facetcli.verdicts.table import Table


def verify(
    problem: ProblemLike,
    row: RowLike,
    *,
    certificate: bool = False,
    labels: bool = True,
    classes: Classes = None,
) -> Record:
    """Facet, valid or invalid, with the evidence in the record's `verdict`.

    >>> verify("C7,6", "1 2 3 4 5 5 >= 6").verdict.witness
    (0, 0, 0, 0, 0, 1)
    """
    table = Table([as_entry(problem, row)])
    (record,) = verify_table(table, certificate=certificate, labels=labels, classes=classes)
    return record


def verify_table(
    table: Table | RowsLike,
    *,
    problem: ProblemsLike = None,
    certificate: bool = False,
    labels: bool = True,
    classes: Classes = None,
    run: Run | None = None,
) -> list[Record]:
    """A record for each row of a table, in its order. `diff` says whether any facet is missing.

    >>> [record.verdict.kind for record in verify_table(["1 2 3 3", "2 2 3 3"], problem="C4,3")]
    ['facet', 'valid']
    """
    run = run or Run()
    labelling = labelling_for(classes, run, labels)
    return verified(as_table(table, problem).entries, labelling, run, certificate)
