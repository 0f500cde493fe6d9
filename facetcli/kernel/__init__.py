"""The compiled kernel, built from the C++ beside this file. _compiled.pyi describes its calls."""

from facetcli.kernel._compiled import *  # noqa: F403
