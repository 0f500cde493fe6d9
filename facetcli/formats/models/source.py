"""Reading a model file, in whichever format it turns out to be."""

import os
import re

from facetcli.errors import InputError, at
from facetcli.formats.models import lp, mps
from facetcli.formats.models.draft import Draft, ModelFile
from facetcli.formats.read.decoding import contents_of, decode

_MPS = re.compile(r"(?im)^[ \t]*+ROWS[ \t]*+$|\A(?:[ \t]*+(?:\*.*+)?\n)*+(?:NAME|OBJSENSE)\b")
_LP_SOLVE = re.compile(r"(?ims)^[ \t]*+(?:/\*[^\n]*\*/[ \t]*+)?m(?:ax|in)[a-z]*+ ?:[^;:]*+;")
_LP = re.compile(
    rf"(?i)\A(?:\s|\\.*+)*+(?:{lp.KEYWORDS['objective']}|{lp.KEYWORDS['rows']})(?![^\s:\\])"
)


def read_model(path: str | os.PathLike[str]) -> ModelFile:
    """The model in an LP or MPS file, plain or in gzip; `-` is standard input."""
    name = "standard input" if os.fspath(path) == "-" else os.fspath(path)
    with at(name):
        found = model_in(contents_of(path))
    return found._replace(notes=tuple(f"{name}: {note}" for note in found.notes))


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
