"""The output formats by name."""

import os
from collections.abc import Iterator
from importlib import import_module

from facetcli.errors import InputError, quoted
from facetcli.formats.write.text import Screen
from facetcli.results.report import Report, Sheet, VertexReport

# Each writer is imported when it is used, which keeps the start quick.
_WRITERS = {
    "table": ("terminal", "table"),
    "plain": ("plain", "plain"),
    "csv": ("delimited", "csv_text"),
    "json": ("records", "json_document"),
    "jsonl": ("records", "jsonl"),
    "latex": ("latex", "latex"),
    "ine": ("polyhedron", "ine"),
    "lp": ("polyhedron", "lp"),
}
FORMATS = tuple(_WRITERS)
FOR_PEOPLE = ("table", "plain")
_EXTENSIONS = {f".{name}": name for name in FORMATS} | {
    ".tex": "latex",
    ".ext": "ext",  # only vertices have it
    ".txt": "plain",
    ".out": "plain",
    ".dat": "plain",
    ".ndjson": "jsonl",
    "": "plain",
}


def format_for(path: str | os.PathLike[str]) -> str:
    """The output format that a file's extension names, with or without `.gz` after it.

    >>> format_for("facets.tex"), format_for("facets.csv.gz")
    ('latex', 'csv')
    """
    extension = os.path.splitext(os.fspath(path).lower().removesuffix(".gz"))[1]
    if extension not in _EXTENSIONS:
        raise InputError(
            f"the extension {quoted(extension)} names no format; add --format, or use one of "
            ".csv .json .jsonl .txt .tex .ine .lp .ext"
        )
    return _EXTENSIONS[extension]


def pieces_of(report: Report | VertexReport | Sheet, format: str, screen: Screen) -> Iterator[str]:
    """The text, which is computed as it is read."""
    if format not in _EXTENSIONS.values():
        raise InputError.unknown("format", format, FORMATS)
    if isinstance(report, VertexReport) and format == "latex":
        from facetcli.formats.write.vertices_latex import latex

        return latex(report)
    if isinstance(report, VertexReport):
        from facetcli.formats.write.vertices import vertex_text

        return vertex_text(report, format, screen)
    if isinstance(report, Sheet):
        from facetcli.formats.write.sheets import sheet_text

        return sheet_text(report, format, screen)
    if format not in _WRITERS:
        raise InputError(f"the format {format} holds vertices; for inequalities, cdd reads ine")
    if report.form != "normal":
        for problem in report.problems:  # fails, before any output, where the form does not exist
            problem.form((0,) * (problem.width + 1), report.form)
    module_name, name = _WRITERS[format]
    writer = getattr(import_module(f"facetcli.formats.write.{module_name}"), name)
    pieces: Iterator[str] = writer(report, screen) if format == "table" else writer(report)
    return pieces
