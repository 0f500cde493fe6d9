"""A facet of a product of groups as a coloured grid, with a cell for each element."""

from fractions import Fraction
from itertools import product
from math import ceil, prod
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from facetcli.formats.plots import style
from facetcli.problems.base import Inequality

_COLOURS = "cividis"  # from dark to light, so that it also reads in grey
_FONTS = (5, 10)  # the least and the largest size of a value, in points
_LETTER = 0.68  # the width of a digit, with some air, for a font of size 1
_SQUARE_UP_TO = 6  # times as long as wide; a longer grid is stretched to fill its axes

Factors = tuple[int, ...]


def draw_cells(axes: Axes, facet: Inequality, form: str, room: tuple[float, float]) -> Any:
    """On axes of about this width and height in inches. Gives the frame that marks r."""
    down, across = _sides(facet)
    height, width = prod(down), prod(across)
    top = max(facet.row)
    shades = [value / top for value in (0, *facet.coefficients)]
    is_square = max(height, width) <= _SQUARE_UP_TO * min(height, width)
    axes.imshow(
        [shades[start : start + width] for start in range(0, len(shades), width)],
        cmap=_COLOURS,
        norm=Normalize(0, 1),
        aspect="equal" if is_square else "auto",
        interpolation="none",
    )
    wide, high = 72 * room[0] / width, 72 * room[1] / height  # a cell, in points
    if is_square:
        wide = high = min(wide, high)
    texts = [str(Fraction(value)) for value in (0, *facet.form(form)[0][:-1])]
    font = min(_FONTS[1], 0.7 * high, 0.85 * wide / (_LETTER * max(map(len, texts))))
    for element, text in enumerate(texts if font >= _FONTS[0] else ()):
        i, j = divmod(element, width)
        colour = "white" if shades[element] < 0.55 else "black"
        axes.text(j, i, text, size=font, color=colour, ha="center", va="center_baseline")
    _name_the_cells(axes.yaxis, down, high / 11)
    _name_the_cells(axes.xaxis, across, wide / (6 * len(_name(across)) + 4))
    for line, factors in ((axes.axhline, down), (axes.axvline, across)):
        for start in range(0, prod(factors), prod(factors[1:]))[1:] if factors[1:] else ():
            line(start - 0.5, color="white", lw=1.5)
    axes.spines[:].set_visible(False)
    axes.tick_params(length=0)
    i, j = divmod(facet.problem.target, width)
    frame = Rectangle((j - 0.5, i - 0.5), 1, 1, fill=False, ec=style.VERMILION, lw=2, zorder=3)
    frame.set_clip_on(False)
    return axes.add_patch(frame)


def axis_labels(facet: Inequality) -> tuple[str, str]:
    """Across, and down."""
    down, across = _sides(facet)
    return " × ".join(f"Z{n}" for n in across), " × ".join(f"Z{n}" for n in down)


def add_colour_bar(figure: Figure) -> None:
    """One for all the grids of a figure, if it has any."""
    if any(axes.images for axes in figure.axes):
        colours = ScalarMappable(Normalize(0, 1), _COLOURS)
        bar = figure.colorbar(colours, ax=figure.axes, fraction=0.05, aspect=30, shrink=0.8)
        bar.set_label("share of the right-hand side")


def shape_of(facet: Inequality) -> tuple[int, int]:
    """The cells across, and down."""
    down, across = _sides(facet)
    return prod(across), prod(down)


def _sides(facet: Inequality) -> tuple[Factors, Factors]:
    """The first factors run down and the others across, split so as to be nearest a square."""
    group = facet.problem.graphs.grid
    assert group
    splits = ((group.factors[:k], group.factors[k:]) for k in range(1, len(group.factors)))
    return min(splits, key=lambda sides: max(map(prod, sides)))


def _name_the_cells(axis: Axis, factors: Factors, names_a_cell: float) -> None:
    names = list(map(_name, product(*map(range, factors))))
    step = ceil(1 / names_a_cell)
    axis.set_ticks(range(0, len(names), step), names[::step])


def _name(residues: Factors) -> str:
    return "x".join(map(str, residues))
