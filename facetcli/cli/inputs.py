"""The inequalities that a command is given, by --facet or --input."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import click

from facetcli import (
    InputError,
    Problem,
    Table,
    looks_like_own_problem,
    looks_like_problem,
    read,
    read_row,
)
from facetcli.cli import console
from facetcli.cli.options import Decorator, bundled

FILE = click.Path(allow_dash=True, readable=False)

_NOTES_SHOWN = 50
_NAME = re.compile(r"\s*\$?[CKGBZckgbz][\s_({]*[-0-9]")
_NUMBER = re.compile(r"[0-9./]*[0-9]|[<>]=")
_ROW = re.compile(r"[0-9][\s,;&]+[-0-9]|[<>≥≤]")
_EQUATION = re.compile(r"(?:[=⩽⩾≡]|\\[lg]e)(?!.*\.[a-zA-Z])")  # a file's name may hold = too


@dataclass(frozen=True)
class Inputs:
    facets: tuple[str, ...] = ()
    files: tuple[str, ...] = ()
    rationalize: bool = False
    rhs: str = "last"

    def __len__(self) -> int:
        return len(self.facets) + len(self.files)

    def with_those_among(self, words: Sequence[str]) -> tuple["Inputs", list[str]]:
        """Takes the files and rows that are typed without their option, and gives back the rest.

        If no word names a master problem, the first row or model file is the user's own problem.

        >>> Inputs().with_those_among(["C3,2", "1", "2", "2"])[0].facets
        ('1 2 2',)
        >>> Inputs().with_those_among(["4x+5y<=34", "x+y<=8"])[1]
        ['4x+5y<=34']
        """
        names, others = own_problem_among(words)
        facets, files, numbers = list(self.facets), list(self.files), []
        for word in others:
            if looks_like_problem(word):
                names.append(word)
            elif word == "-" or os.path.exists(word):
                files.append(word)
            elif _NUMBER.fullmatch(word):
                numbers.append(word)
            elif _is_mistyped_name(word):
                names.append(word)  # its own error says how
            elif _ROW.search(word) or _EQUATION.search(word):
                facets.append(word)
            else:
                (files if re.search(r"\.[a-zA-Z]|/", word) else names).append(word)
        facets += [" ".join(numbers)] if numbers else []
        return replace(self, facets=tuple(facets), files=tuple(files)), names

    def one_by_one(self) -> list["Inputs"]:
        typed = [replace(self, facets=(text,), files=()) for text in self.facets]
        return typed + [replace(self, facets=(), files=(path,)) for path in self.files]

    def table(self, problems: Sequence[Problem]) -> Table:
        """All the rows. What the reader has noted goes to standard error."""
        if not self:
            raise InputError('give an inequality with --facet "1 2 3 >= 3", or a file with --input')
        table = Table()
        for text in self.facets:
            table += read_row(
                text, problems, rationalize=self.rationalize, place="--facet", rhs=self.rhs
            )
        for path in self.files:
            table += read(path, problems, rationalize=self.rationalize, rhs=self.rhs)
        console.note(*table.notes[:_NOTES_SHOWN])
        if len(table.notes) > _NOTES_SHOWN:
            console.note(f"and {len(table.notes) - _NOTES_SHOWN:,} more like these")
        console.note(*(remark for problem in table.problems for remark in problem.remarks))
        return table


def own_problem_among(words: Sequence[str]) -> tuple[list[str], list[str]]:
    """The word that is the user's own problem, if there is one, and the other words."""
    if not any(looks_like_problem(word) or _is_mistyped_name(word) for word in words):
        for place, word in enumerate(words):
            if looks_like_own_problem(word):
                return [word], [*words[:place], *words[place + 1 :]]
    return [], list(words)


def _is_mistyped_name(word: str) -> bool:
    is_other = "." in word.replace("..", "") or re.search("[<>=≥≤⩽⩾≡]", word)
    return bool(_NAME.match(word)) and not is_other and not os.path.exists(word)


rationalize_option: Decorator = click.option(
    "--rationalize",
    is_flag=True,
    help="Read a decimal such as 0.333 as the simple fraction that it rounds, and say so.",
)
rhs_option: Decorator = click.option(
    "--rhs",
    type=click.Choice(["last", "first"]),
    default="last",
    help="Where the right-hand side stands in a row that is only numbers.  [default: last]",
)
input_options = bundled(
    "inputs",
    Inputs,
    {
        "facets": click.option(
            "--facet",
            "facets",
            multiple=True,
            metavar="TEXT",
            help='An inequality, such as "1 2 3 3" or "x1 + 2x2 + 3x3 >= 3".',
        ),
        "files": click.option(
            "--input",
            "-i",
            "files",
            multiple=True,
            type=FILE,
            metavar="FILE",
            help="A file of inequalities; - is standard input.",
        ),
        "rationalize": rationalize_option,
        "rhs": rhs_option,
    },
)


def parameters_among(words: tuple[str, ...]) -> dict[str, str]:
    """Those of the arguments that read KEY=VALUE."""
    params: dict[str, str] = {}
    for key, _, text in (word.partition("=") for word in words if "=" in word):
        if re.search(r"[-+<>]|^[0-9]", key):
            raise InputError(f"seeds and mappings are for master problems, not for {key}={text}")
        if key in params:
            raise InputError(f"the parameter {key} is given twice")
        params[key] = text
    return params
