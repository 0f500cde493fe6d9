"""A census of shapes: the orders in which the slopes of facets follow each other."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from facetcli.conjectures.shapes import Segments, Shape, tied_images
from facetcli.problems.base import Inequality, Problem
from facetcli.results.facet_list import FacetList
from facetcli.results.report import Line, Sheet
from facetcli.results.words import counted, flat


class ShapeCount(NamedTuple):
    shape: Shape
    counts: Counter[Problem]
    example: Inequality  # the simplest image of the first facet that has it


class Shapes(Sheet):
    """The facets of some lists by the shapes of their simplest images, the commonest first.

    Of images that are equally simple, the least shape counts.
    """

    subject = "a census of shapes"
    json_key = "shapes"
    csv_header = ("shape", "slopes", "facets", "counts", "problem", "row")

    def __init__(self, lists: Iterable[FacetList]) -> None:
        counts: dict[Shape, Counter[Problem]] = defaultdict(Counter)
        examples: dict[Shape, Inequality] = {}
        for facets in lists:
            problem = facets.problem
            for images in tied_images(problem, facets.rows):
                shapes = {Segments.of(facet).shape: facet for facet in reversed(images)}
                counts[min(shapes)][problem] += 1
                examples.setdefault(min(shapes), shapes[min(shapes)])
        ranked = sorted(counts, key=lambda shape: (-counts[shape].total(), len(shape), shape))
        self.shapes = [ShapeCount(shape, counts[shape], examples[shape]) for shape in ranked]

    def objects(self) -> Iterator[dict[str, Any]]:
        for shape, counts, example in self.shapes:
            yield {
                "shape": list(shape),
                "slopes": max(shape),
                "facets": counts.total(),
                "counts": {problem.name: count for problem, count in counts.items()},
                "problem": example.problem.name,
                "row": list(example.row),
            }

    def csv_objects(self) -> Iterator[dict[str, Any]]:
        return ({key: flat(value) for key, value in own.items()} for own in self.objects())

    def lines(self) -> Iterator[Line]:
        total = sum(found.counts.total() for found in self.shapes)
        yield Line(f"{counted(total, 'facet')} in {counted(len(self.shapes), 'shape')}")
        for shape, counts, example in self.shapes:
            each = ", ".join(f"{count:,} on {problem}" for problem, count in counts.items())
            yield Line(f": {counted(counts.total(), 'facet')}", heading=flat(shape))
            yield Line(each, is_prose=True)
            yield Line(f"such as {example.problem}: {example}", is_prose=True)
