"""The kinds and file formats of pictures. This file needs no matplotlib."""

import os

from facetcli.errors import InputError, quoted

KINDS = ("facets", "relations", "derivation", "tilt", "census", "shares")


def picture_format(path: str | os.PathLike[str]) -> str:
    extension = os.path.splitext(path)[1].lower()
    if extension not in (".svg", ".png", ".pdf"):
        raise InputError(f"a picture's name ends in .svg, .png or .pdf, not {quoted(extension)}")
    return extension[1:]
