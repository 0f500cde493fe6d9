"""Fuzzes every parser: each input must be read, or refused with a FacetError.

Usage: parsers.py FOLDER [libFuzzer options]. The corpus and any findings go to the folder.
"""

import gc
import pkgutil
import re
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from types import FunctionType

import atheris

import facetcli
from facetcli.formats import read
from facetcli.formats.models.source import model_in
from facetcli.formats.read.collector import Options
from facetcli.formats.read.own_rows import own_rows_in
from facetcli.formats.read.points import points_in
from facetcli.formats.read.source import collected, read_data
from facetcli.problems.expression import statements_of
from facetcli.problems.own.text import model_of
from facetcli.problems.spelling import each_problem, one_problem

K3, C54 = facetcli.problem("K3"), facetcli.problem("C5,4")
PASTED = Path(__file__).parents[1] / "data/pasted.txt"
SAMPLES = [
    "x1 + 2x2 - 1/2 x3 >= 0.333",
    "x3=1/2, x1=2e-1",
    "B1,2,3.5:4",
    "C_{2..9,0}",
    "Title\nID;π1;π2;π3;;γ\n1;0,5;02-Jan;'1/3;≥;1\n",
    "id problem class x1 x2 x3 x4 rhs\nK1 K3 a. mic 1 0 1 1\n",
    "a & $\\frac{1}{2}$ & \\multicolumn{2}{c}{0} & \\ge & 1 \\\\ \\hline",
    "DIM = 3\nCOMMENT\nK3\nINEQUALITIES_SECTION\n( 1) +x1+x3 >= 1\nEND\n",
    "1 support hyperplanes:\n1 0 1 -1\n\n1 equations:\n1 2 3 -3\n",
    "1\n4\n1 0 1 -1\ninequalities\n",
]


def parse(data):
    for given, options in (([C54], Options()), ([K3], Options(True, True)), ([], Options(True))):
        with suppress(facetcli.FacetError):
            collected("", given, options, lambda collector: read_data(data, collector))
    try:
        model = model_in(data).model
    except facetcli.FacetError:
        pass
    else:
        with suppress(facetcli.LimitError):
            assert model_of(model.text) == model
    text = data[:80].decode(errors="replace")
    for parser in (
        one_problem,
        lambda t: [point.of(K3, True, []) for point in points_in(t, "")],
        lambda t: own_rows_in(t, "", True, []),
        statements_of,
        lambda t: facetcli.inequality(K3, t),
    ):
        with suppress(facetcli.FacetError):
            parser(text)
    with suppress(facetcli.FacetError):
        next(each_problem(text))


def instrument():
    """Function by function, since atheris's import hook misses an editable install."""
    for module in pkgutil.walk_packages(read.__path__, f"{read.__name__}."):
        import_module(module.name)
    packages = (read.__name__, "facetcli.formats.models", "facetcli.problems")
    for found in gc.get_objects():
        if isinstance(found, FunctionType) and str(found.__module__).startswith(packages):
            atheris.instrument_func(found)


def main():
    instrument()
    folder = Path(sys.argv[1])
    corpus = folder / "corpus"
    corpus.mkdir(parents=True, exist_ok=True)
    facets = facetcli.enumerate_facets(K3)
    written = [facetcli.to_text(facets, format) for format in facetcli.choices("format")]
    pasted = re.split(r"(?m)^=== .*\n", PASTED.read_text())
    for number, text in enumerate(SAMPLES + written + pasted):
        (corpus / f"sample-{number}").write_text(text)
    for path in (PASTED.parent / "models").iterdir():
        (corpus / path.name).write_bytes(path.read_bytes())
    sys.set_int_max_str_digits(0)
    options = ["-timeout=10", "-max_len=4096", f"-artifact_prefix={folder}/", *sys.argv[2:]]
    atheris.Setup([sys.argv[0], str(corpus), *options], parse)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
