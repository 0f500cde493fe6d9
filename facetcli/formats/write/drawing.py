"""Tables and trees as rich draws them. Only output for a terminal imports this file.

Every cell is a `Text`, so nothing is read as markup. rich breaks or drops what is wider than its
column, so each drawing is given the room that its longest word needs.
"""

import io
from collections.abc import Iterable, Sequence
from textwrap import shorten

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

from facetcli.explain.derivation import Derivation
from facetcli.formats.write.text import STYLES, Screen, glued, unglued
from facetcli.theorems.declaration import written

_GUIDE = 4  # columns, for each level of a tree
_LEAST_ROOM = 16  # for a summary
_ANY_WIDTH = 1 << 30


def table_lines(
    headings: Sequence[str],
    rows: Iterable[tuple[Sequence[str], Sequence[str], str | None]],
    gap: int,
    screen: Screen,
) -> list[str]:
    """A row is its numbers, the remarks beside them, and the style of the first remark.

    The last heading is that of the remarks, which wrap. The caller sees to it that the rest fits.
    """
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, border_style="dim")
    table.padding = (0, 0, 0, gap - 1)  # the box puts one more space between two columns
    for heading in headings[:-1]:
        table.add_column(Text(heading), justify="right", no_wrap=True)
    table.add_column(Text(headings[-1]), overflow="fold")
    for numbers, remarks, style in rows:
        words = Text("  ".join(remarks).rstrip())
        if remarks and style:
            words.stylize(STYLES[style], 0, len(remarks[0].rstrip()))
        table.add_row(*map(Text, numbers), words)
    return _lines(table, screen.width, screen)


def overview_lines(rows: Sequence[Sequence[str]], screen: Screen) -> list[str]:
    """A line for each name, its problems and its summary, of which whole words may be left out."""
    used = sum(max(len(row[column]) for row in rows) + 2 for column in (0, 1))
    room = (screen.width or _ANY_WIDTH) - used
    table = Table.grid(padding=(0, 2))
    table.add_column(style="bold", no_wrap=True)
    table.add_column(overflow="fold")
    for name, problems, summary in rows:
        brief = [shorten(summary, room, placeholder="…")] if room >= _LEAST_ROOM else []
        table.add_row(*map(Text, (name, problems, *brief)))
    return _lines(table, screen.width, screen)


def tree_lines(derivation: Derivation, indent: str, screen: Screen) -> list[str]:
    from rich.tree import Tree

    width = (screen.width or _ANY_WIDTH) - len(indent)

    def grown(step: Derivation, depth: int) -> Tree:
        nonlocal width
        params = written(step.params)
        if _longest_word(params) > width - _GUIDE * depth:
            params = params.replace(",", ", ")
        label = Text.assemble(
            (step.op, "bold"),
            f" {params}".rstrip(),
            (f"  [{step.source}]", "dim"),
            glued(f"\n{step.problem}: {step.inequality}"),
        )
        width = max(width, _GUIDE * depth + _longest_word(label.plain))
        tree = Tree(label, guide_style="dim")
        tree.children = [grown(given, depth + 1) for given in step.inputs]
        return tree

    tree = grown(derivation, 0)
    return [indent + unglued(line) for line in _lines(tree, width, screen)]


def _longest_word(text: str) -> int:
    return max(map(len, text.split()), default=0)


def _lines(drawing: RenderableType, width: int | None, screen: Screen) -> list[str]:
    """The screen alone decides the look, whatever rich would make of the environment."""
    text = io.StringIO()
    console = Console(
        file=text,
        width=width or _ANY_WIDTH,
        color_system="standard" if screen.colour else None,
        no_color=False,
        force_terminal=False,
        force_jupyter=False,
    )
    console.print(drawing)
    return [line.rstrip() for line in text.getvalue().splitlines()]
