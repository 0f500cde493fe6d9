"""The derivations of given inequalities, at length."""

from facetcli.api.inputs import ProblemLike, ProblemsLike, RowLike, RowsLike, as_table, inequality
from facetcli.engines.options import Run
from facetcli.errors import at
from facetcli.explain.labelling import Labelling
from facetcli.explain.mixed import Explanations
from facetcli.explain.search import Search
from facetcli.explain.second_look import SecondLooks
from facetcli.problems.base import Inequality
from facetcli.results.checking import about_entry, verdicts_on
from facetcli.results.classification import Classification
from facetcli.results.filtering import Where, as_filter
from facetcli.results.record import Record
from facetcli.results.simplest import Simplest, simplest_of
from facetcli.theorems.choosing import Classes, chosen
from facetcli.verdicts.table import Entry, Table


def classify(
    problem: ProblemLike,
    row: RowLike,
    *,
    all: bool = False,
    deep: bool | int = False,
    classes: Classes = None,
) -> Record:
    """The derivation of one inequality, found without listing any facets.

    Its `extra` holds the shape and, with `all`, the other derivations as `alternatives`.
    Where published classes do not give the label, a deep search follows, and `deep` holds its find.
    On a user's own problem, `rank_witness` proves a Chvátal rank of at least 2, where it can.
    A row that is no facet has a verdict and no derivation.

    >>> classify("C7,6", "4 8 5 2 6 10 10").label
    'auto mic'
    """
    table = Table([Entry(inequality(problem, row))])
    (record,) = classify_table(table, all=all, deep=deep, classes=classes)
    return record


def classify_table(
    table: Table | RowsLike,
    *,
    problem: ProblemsLike = None,
    all: bool = False,
    deep: bool | int = False,
    classes: Classes = None,
    where: Where = None,
    run: Run | None = None,
    simplest: bool = False,
) -> list[Record]:
    """`classify` for each row of a table, in its order. `where` leaves out only facets.

    With `simplest`, each row of C(n,r) is first replaced by its simplest image.

    >>> [record.label for record in classify_table(["1 2 3 4 4", "4 3 2 6 6"], problem="C5,4")]
    ['mic', 'auto mic']
    """
    labelling = Labelling(chosen(classes), deep, run or Run())
    entries = list(as_table(table, problem).entries)
    images = simplest_of(entry.inequality for entry in entries) if simplest else []
    for number, one in enumerate(images):
        entries[number] = Entry(one.image, entries[number].place, id=entries[number].id)
    problems = dict.fromkeys(entry.inequality.problem for entry in entries)
    if wanted := as_filter(where):
        wanted.require_fit(problems)
    literature = labelling.catalogue.within("literature")
    searches = {problem: Search(literature, labelling.effort_on(problem)) for problem in problems}
    verdicts = verdicts_on(entries, labelling.run)
    facets = [row for row, verdict in verdicts.items() if verdict.kind == "facet"]
    explanations = Explanations(facets, labelling)
    second_looks = SecondLooks(labelling)

    def classified(given: Inequality) -> Record:
        verdict = verdicts[given]
        if verdict.kind != "facet":
            return Record(given, None, verdict)
        best = explanations.of(given)
        if given.problem.is_own:
            from facetcli.results.own_classification import OwnClassification

            return OwnClassification.of(best, verdict, labelling if all else None)
        others = None
        if all:
            found = searches[given.problem].alternatives(given)
            others = [
                labelling.with_tier(other)
                for other in found
                if other != best and other.status == best.status
            ]
        return Classification.of(best, verdict, others, second_looks.at(best))

    records = []
    for entry in entries:
        with at(entry.place):
            records.append(about_entry(classified(entry.inequality), entry))
    records = list(map(Simplest.told_in, images, records)) or records
    return [r for r in records if not (wanted and r.is_facet) or wanted.passes(r)]
