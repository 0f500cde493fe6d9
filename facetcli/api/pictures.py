"""Results as pictures."""

from __future__ import annotations

from importlib.util import find_spec
from typing import TYPE_CHECKING

from facetcli.api.functions import verify_function
from facetcli.api.inputs import Path
from facetcli.api.listing import enumerate_facets
from facetcli.errors import missing_extra
from facetcli.explain.labelling import Labelling
from facetcli.explain.search import Search
from facetcli.formats.plots.kinds import Wishes, picture_format
from facetcli.formats.plots.subjects import (
    Drawable,
    classes_behind,
    in_the_plane,
    listed_in,
    subject_of,
)
from facetcli.functions.function import Function
from facetcli.results.record import Record
from facetcli.theorems.choosing import Classes, chosen
from facetcli.verdicts.table import Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from facetcli.results.function_verdict import FunctionVerdict


def plot(
    what: Drawable | Function | FunctionVerdict,
    path: Path | None = None,
    *,
    kind: str | None = None,
    most: int = 36,
    deep: bool | int = False,
    classes: Classes = None,
    form: str = "unit",
    size: tuple[float, float] | None = None,
    title: bool = True,
    overlay: bool = False,
    simplest: bool = False,
) -> Figure:
    """A matplotlib figure, also saved as SVG, PNG or PDF if a path is given.

    The kind is `facets`, `census` or `shares`, by default the one that suits `what`; or for one
    facet `relations`, `derivation` or `tilt`. A grid of facets shows at most `most`.
    Facets that have no derivation yet get one, by `deep` and `classes`. A user's own problem in two
    variables is drawn with its lattice points, its relaxation and its hull. A piecewise linear
    function, or the verdict on one, is drawn with the pairs at which it is additive.

    `form` is that of the rows, `size` the width and height in inches, and `overlay` puts the facets
    or the steps on one set of axes. With `simplest`, a facet of C(n,r) is drawn as its simplest
    image. Without `classes`, a table is labelled from the set that its own labels come from.

    >>> from facetcli import enumerate_facets
    >>> len(plot(enumerate_facets("C5,4")).axes)
    2
    """
    if path is not None:
        picture_format(path)
    wishes = Wishes(kind, most, form, size, title, overlay)
    if find_spec("matplotlib") is None:
        raise missing_extra("plot", "plotting")
    from facetcli.formats.plots.figures import draw_function, save
    from facetcli.results.function_verdict import FunctionVerdict

    if isinstance(what, Function):
        what = verify_function(what)
    if isinstance(what, FunctionVerdict):
        figure = draw_function(what, wishes)
    else:
        figure = _of_facets(what, wishes, deep, classes, simplest)
    if path is not None:
        save(figure, path)
    return figure


def _of_facets(
    what: Drawable, wishes: Wishes, deep: bool | int, classes: Classes, simplest: bool
) -> Figure:
    from facetcli.formats.plots.figures import draw, draw_plane

    if classes is None and isinstance(what, Table):
        classes = classes_behind(what, deep)
    labelling = Labelling(chosen(classes), deep)
    records: list[Record] = []
    if not (problem := in_the_plane(listed_in(what), wishes)) or simplest:
        records, wishes = subject_of(what, wishes, labelling, simplest)
        problem = in_the_plane((record.problem for record in records), wishes)
    if problem:
        listed = enumerate_facets(problem, trivial=True, deep=deep, classes=classes)
        facets = [r for r in listed if any(problem.normal_form(r.row))]  # but no equation
        return draw_plane(problem, facets, records or facets, wishes)
    return draw(records, wishes, Search(labelling.catalogue.within("literature")))
