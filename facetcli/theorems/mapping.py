"""How a mapping is declared: a theorem that turns facets into facets."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, Generic, NamedTuple, TypeVar, cast

from facetcli.problems.arrays import Numbers, RowArray, each_row
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Rational, Row
from facetcli.theorems.declaration import Params, Theorem
from facetcli.theorems.effort import Effort

P = TypeVar("P", bound=Problem)
Image = tuple[Params, Inequality]
Preimage = tuple[Params, tuple[Inequality, ...]]


class OnePreimage(NamedTuple):
    of: int  # the number of a row in an array
    preimage: Preimage


class ManyPreimages(NamedTuple):
    """One input each for some rows of an array, all on the same problem."""

    of: "Numbers | slice"
    place: int  # at which `preimages` gives them, whatever the reach
    source: Problem
    rows: RowArray
    # A mapping whose one preimage of each input is the row that it came from, if that is known.
    undone_by: "type[Mapping[Any]] | None" = None


class Renumbering(NamedTuple):
    """The preimage row[positions], which every facet has."""

    source: Problem
    positions: Sequence[int]


class Mapping(Theorem, Generic[P]):
    kind = "mapping"
    direction: ClassVar[str]  # from what to what, as the catalogue writes it
    takes: ClassVar[tuple[type[Problem], ...]]  # the families of its sources
    onto: ClassVar[tuple[type[Problem], ...]]
    arity: ClassVar[int] = 1
    parameters: ClassVar[tuple[str, ...]] = ()  # that a user may give, to pick one image
    closed: ClassVar[bool] = False  # two steps of it in a row are always one
    # Each step leads to a smaller problem, by many ways that meet again. So the search explains an
    # input on its own, and remembers it.
    is_shrinking: ClassVar[bool] = False
    keeps_family: ClassVar[bool] = False  # an image belongs to the families that its input does

    @abstractmethod
    def fits(self, target: P, *sources: Any, **unused: Any) -> bool:
        """Whether it maps from these problems to the target, all of the right families."""

    @abstractmethod
    def images(self, target: P, *facets: Any, **unused: Any) -> Iterable[Image]:
        """All that it makes of facets of problems that fit; nothing if a condition fails."""

    def target_for(self, source: Problem, given: Params) -> Problem | None:
        """The problem to which it maps this first source, if that and the `parameters` fix it."""
        return None

    def images_with(self, target: P, given: Params, *facets: Inequality) -> list[Image]:
        """The image for these `parameters`. InputError says why there is none."""
        raise NotImplementedError

    @abstractmethod
    def preimages(self, target: P, row: Row, reach: int) -> Iterable[Preimage]:
        """Facets that it takes to this facet, found from the row alone.

        It may look into larger problems up to the order `reach`.
        """

    def preimages_of_all(
        self, target: P, rows: RowArray, reach: int
    ) -> Iterable[ManyPreimages | OnePreimage]:
        """`preimages` for the rows that have passed the screen, with any in bulk coming first.

        It is worth overriding only if most facets have a preimage.
        """
        for number, row in enumerate(each_row(rows)):
            for preimage in self.preimages(target, row, reach):
                yield OnePreimage(number, preimage)

    def renumberings(self, target: P) -> Sequence[Renumbering] | None:
        """The preimages of a closed mapping, in their order, if they only permute the entries.

        The kernel then makes them, in place of `preimages_of_all`.
        """
        return None

    def needs(self, *problems: Problem) -> str:
        """Its conditions between these problems, in words."""
        return self.requires

    def why_unfit(self, target: P, *sources: Any, **unused: Any) -> str | None:
        """The one condition that problems of the right families fail, if it can tell."""
        return None

    def why_no_image(self, target: P, *facets: Any, **unused: Any) -> str | None:
        """The one condition that facets without an image fail, if it can tell."""
        return None

    def is_tried(self, target: P, effort: Effort) -> bool:
        """Whether a search with this effort goes back through it."""
        return True

    def is_detour(self, target: P, after_one: bool) -> bool:
        """Whether a step back from the target lets the search go round in circles."""
        return False

    def applies_to(self, problem: Problem) -> bool:
        return isinstance(problem, self.onto)

    def gives(self, facet: Inequality, params: Params, inputs: Sequence[Inequality]) -> bool:
        target = cast(P, facet.problem)
        sources = [given.problem for given in inputs]
        return self.accepts(target, sources) and (params, facet) in self.images(target, *inputs)

    def _scope(self) -> dict[str, str]:
        return {"on": self.direction, "parameters": " ".join(self.parameters)}

    def accepts(self, target: Any, sources: Sequence[Problem]) -> bool:
        """`fits`, for any target and any number of sources."""
        return self.takes_families(target, sources) and self.fits(cast(P, target), *sources)

    def takes_families(self, target: Problem, sources: Sequence[Problem]) -> bool:
        return (
            self.applies_to(target)
            and len(sources) == self.arity
            and all(isinstance(source, self.takes) for source in sources)
        )


def facet_or_none(problem: Problem, values: Iterable[Rational]) -> Inequality | None:
    inequality = problem.inequality(values)
    return inequality if problem.has_facet(inequality.row) else None


def repeats(values: Row, period: int) -> bool:
    return values[period:] == values[:-period]
