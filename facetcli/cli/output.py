"""Where a command's result goes, and in which format."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from facetcli.cli import console
from facetcli.errors import InputError
from facetcli.formats.write.atomic import replacing
from facetcli.formats.write.formats import format_for, render
from facetcli.formats.write.report import Report
from facetcli.formats.write.text import Screen
from facetcli.problems.base import Problem

_WITHOUT_COMMENTS = ("csv", "jsonl", "ine", "lp")


@dataclass(frozen=True)
class Output:
    format: str
    path: str | None = None
    form: str = "normal"

    @classmethod
    def chosen(
        cls, offered: Sequence[str], format: str | None, path: str | None, form: str = "normal"
    ) -> "Output":
        path = None if path == "-" else path
        if format is None:
            format = format_for(path) if path else "table" if sys.stdout.isatty() else "plain"
        if format not in offered:
            raise InputError(f"this command writes {', '.join(offered)}, not {format}")
        return cls(format, path, form)

    @property
    def screen(self) -> Screen:
        if self.path:
            return Screen()
        comment = "  " if sys.stdout.isatty() else Screen.comment
        return Screen(console.screen_width(), console.has_colour(), comment)

    def report(self, report: Report) -> None:
        report.form = self.form
        self.text(render(report, self.format, self.screen))
        if self.path or self.format in _WITHOUT_COMMENTS:
            console.say(*report.comments)

    def text(self, pieces: Iterable[str]) -> None:
        if self.path:
            with replacing(self.path) as file:
                file.writelines(piece.encode() for piece in pieces)
        elif sys.stdout.isatty():
            for piece in pieces:
                console.progress.clear()
                sys.stdout.write(piece)
        else:
            sys.stdout.writelines(pieces)
        sys.stdout.flush()


def tell_about(problems: Iterable[Problem]) -> None:
    console.say(*(f"note: {remark}" for problem in problems for remark in problem.remarks))
