"""Draws the manual's pictures. Their bytes depend on matplotlib, so no test compares them."""

import json
import tempfile
from fractions import Fraction
from pathlib import Path

from manual import ROOT, picture_of, shell
from matplotlib import rc_context
from matplotlib.figure import Figure

import facetcli
from facetcli import Derivation, Record
from facetcli.formats.plots import figures, style

PICTURES = ROOT / "docs/pictures"


def class_picture(entry, folder):
    """A seed's first row; or a mapping's first row, after its inputs."""
    tree = json.loads(shell(f"{entry['example']} -f jsonl", folder)[1].splitlines()[0])[
        "derivation"
    ]
    name = entry["name"]
    inputs = tuple(Derivation("a facet", row_of(given)) for given in tree["inputs"])
    record = Record(row_of(tree), Derivation(name, row_of(tree), {}, inputs))
    path = ROOT / "docs" / picture_of(entry)
    if inputs:
        size = (2.7 * (len(inputs) + 1), 2.2)
        facetcli.plot(record, path, kind="derivation", size=size, title=False)
    else:
        facetcli.plot(record, path, size=(5, 2), form="superadditive" if name == "1/k" else "unit")


def row_of(tree):
    return facetcli.inequality(tree["problem"], tree["row"])


def cuts_picture():
    """The example of docs/background.md, with its cuts computed from the facets."""
    figure = Figure(figsize=(6, 3.3))
    axes = figure.subplots()
    axes.fill([0, 1, 1.8, 0], [0, 0, 0.8, 2], color=style.PALE, label="without integrality")
    points = [(x, y) for x in range(3) for y in range(3) if 2 * x + 3 * y <= 6 and x - y <= 1]
    axes.plot(*zip(*points, strict=True), "o", color=style.INK, zorder=3, label="integer points")
    axes.plot(1.8, 0.8, "X", ms=8, color=style.INK, mfc="white", label="the best fractional point")
    for facet, look in zip(facetcli.enumerate_facets("C5,4"), style.CURVES, strict=False):
        a, _, b, _, rhs = facet.row  # a (6 - 2x - 3y) + b (1 - x + y) >= rhs
        of_x, of_y, most = 2 * a + b, 3 * a - b, 6 * a + b - rhs
        ends = [(Fraction(most - of_y * y, of_x), y) for y in (-1, 3)]
        name = f"the cut from {facet.inequality}".replace(">=", "≥")
        axes.plot(*zip(*ends, strict=True), color=look["color"], ls=look["ls"], label=name)
    axes.set(xlim=(-0.2, 2.3), ylim=(-0.2, 2.3), xlabel="x", ylabel="y", aspect="equal")
    axes.set(xticks=range(3), yticks=range(3))
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    figures.save(figure, PICTURES / "cuts.svg")


if __name__ == "__main__":
    (PICTURES / "classes").mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        for entry in facetcli.catalogue():
            class_picture(entry, Path(folder))
    with rc_context(style.SETTINGS):
        cuts_picture()
    facetcli.plot(facetcli.enumerate_facets("C9,8"), ROOT / "docs/facets.svg")
    facetcli.plot(facetcli.enumerate_facets("C5,4"), PICTURES / "functions.svg", title=False)
    stairs = facetcli.seed("1/k", "K29", k=4, a=(6, 12))
    facetcli.plot(stairs, PICTURES / "both.svg", form="superadditive", overlay=True)
    shot = facetcli.shoot_each(*(f"K{n}" for n in range(20, 61, 10)), shots=500, labels=False)
    facetcli.plot(shot, PICTURES / "shares.svg")
