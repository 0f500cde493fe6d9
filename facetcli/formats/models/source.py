"""Reading a model file, in whichever format it turns out to be."""

import os
import re
from contextlib import suppress
from itertools import pairwise

from facetcli.errors import FacetError, InputError, at
from facetcli.formats.models import lp, mps
from facetcli.formats.models.draft import Draft, ModelFile
from facetcli.formats.read.decoding import contents_of, decode
from facetcli.formats.read.subject import mention_in
from facetcli.patterns import regex
from facetcli.problems.base import Problem
from facetcli.problems.spelling import looks_like_problem, one_problem, states_a_relation

_MPS = regex(r"(?im)^[ \t]*+ROWS[ \t]*+$|\A(?:[ \t]*+(?:\*.*+)?\n)*+(?:NAME|OBJSENSE)\b")
_MPS_SECTIONS = regex(r"(?im)^[ \t]*+ROWS[ \t]*+\n(?:(?:\*.*+)?\n)*+[ \t]*+[NLGE][ \t]")
_LP_SOLVE = regex(
    r"(?ims)^[ \t]*+(?:/\*[^\n]*\*/[ \t]*+)?m(?:ax|in)[a-z]*+ ?:[^;:]*+;[ \t]*+(?:$|/|\w+:)"
)
_LP = regex(
    rf"(?i)\A(?:\s|\\.*+)*+(?:{lp.KEYWORDS['objective']}|{lp.KEYWORDS['rows']})(?![^\s:\\])"
)


def read_model(path: str | os.PathLike[str]) -> ModelFile:
    """The model in an LP or MPS file, plain or in gzip; `-` is standard input."""
    name = "standard input" if os.fspath(path) == "-" else os.fspath(path)
    with at(name):
        found = model_in(contents_of(path))
    return found._replace(notes=tuple(f"{name}: {note}" for note in found.notes))


def holds_a_model(path: str) -> bool:
    """Whether a file is in a model's format, and is not the list of a problem that it names."""
    try:
        text = decode(contents_of(path), lambda _: None) if os.path.isfile(path) else ""
    except FacetError:
        return False
    if _LP.match(text) and not _LP_SOLVE.search(text):
        return not _is_a_list(text)
    return bool(_LP_SOLVE.search(text) or _MPS_SECTIONS.search(text))


def _is_a_list(text: str) -> bool:
    comments = [words.strip(" *\\") for words in re.findall(r"(?m)^[ \t]*+\\(.*)", text)]
    if any(
        states_a_relation(a) and b.startswith("in the variables") for a, b in pairwise(comments)
    ):
        return True
    with suppress(FacetError):  # the format lp starts with the name, however long
        if comments and looks_like_problem(comments[0]):
            return _may_be_of(one_problem(comments[0]), text)
    named = (
        mention_in(words.upper() if looks_like_problem(words.rpartition(":")[2]) else words)
        for words in comments
    )
    return any(_may_be_of(mention.problem, text) for mention in named if mention)


def _may_be_of(problem: Problem, text: str) -> bool:
    """A model's title may be K5 by chance, but then its variables are hardly numbered as K5's."""
    if not re.search(rf"(?im)^\s*+(?:{lp.KEYWORDS['integers']}|{lp.KEYWORDS['binaries']})\b", text):
        return True
    try:
        names = lp.read(text).columns
    except FacetError:
        return True
    return len(names) <= problem.width + 1 and all(re.search("[0-9]", name) for name in names)


def model_in(data: bytes) -> ModelFile:
    r"""Content decides the format.

    >>> model_in(b"max x\nst\n 1.1 x + y <= 4\ngeneral\n x\nend").model.text
    '11/10x+y<=4; real y'
    """
    notes: list[str] = []
    text = decode(data, notes.append)
    draft = _draft_of(text)
    draft.notes[:0] = notes
    return draft.finished()


def _draft_of(text: str) -> Draft:
    if _LP_SOLVE.search(text):
        raise InputError(
            "it is in lp_solve's LP format, which is not read; "
            "convert it with: lp_solve -parse model.lp -wfmps model.mps"
        )
    if _LP.match(text):
        return lp.read(text)
    if _MPS.search(text):
        return mps.read(text)
    raise InputError(
        "it is no model: an LP file starts with Maximize or Minimize, and an MPS file with NAME"
        if text.strip()
        else "it is empty"
    )
