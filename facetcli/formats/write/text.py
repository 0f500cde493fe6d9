"""Text for a terminal: harmless, wrapped, and in colour where that is wanted."""

import re
from dataclasses import dataclass

_GLUE = "\ue000"  # for private use, so that `printable` lets none through, and one column wide
STYLES = {  # in rich's words
    "bold": "bold",
    "dim": "dim",
    "explained": "green",
    "reduced": "cyan",
    "unexplained": "dim",
    "valid": "yellow",
    "invalid": "red",
}


def printable(text: str) -> str:
    r"""Text with each control character spelt out, so that it cannot steer a terminal.

    >>> printable("a\x1b[2J\nb")
    'a\\x1b[2J\\nb'
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def glued(text: str) -> str:
    """With no place for a line to break between a sense and its right-hand side."""
    return re.sub(r"(?<=[ <>]=) ", _GLUE, text)


def unglued(text: str) -> str:
    return text.replace(_GLUE, " ")


@dataclass(frozen=True)
class Screen:
    """What the format `table` is laid out for. Without a width, no line wraps."""

    width: int | None = None
    colour: bool = False
    comment: str = "# "  # before a line that is no row, wherever a program may read it back
    is_terminal: bool = False  # only a person reads it, so it may be laid out for the eye alone

    def styled(self, text: str, style: str | None) -> str:
        if not (self.colour and style):
            return text
        from rich.style import Style

        return Style.parse(STYLES[style]).render(text)

    def wrapped(self, text: str, indent: str) -> list[str]:
        """Lines that each start with the indent. Only a word wider than the screen overflows."""
        if self.width is None or len(indent + text) <= self.width:
            return [(indent + text).rstrip()]
        from textwrap import wrap

        lines = wrap(
            glued(text),
            self.width,
            initial_indent=indent,
            subsequent_indent=indent + "    ",
            break_long_words=False,
            break_on_hyphens=False,
        )
        return list(map(unglued, lines))
