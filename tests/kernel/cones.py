"""Prints cones with their numbers of rays, for check.cpp."""

from pathlib import Path

from facetcli import problem

NAMES = "C2,1 C5,4 K8 G9 C12,0 C15,5 K8,0 K19 G17 C19,18 C20,0 K25 C23,22 C24,0"
lines = (Path(__file__).parents[1] / "data/digests.tsv").read_text().splitlines()
counts = {name: count for name, count, _ in map(str.split, lines)}

for name in NAMES.split():
    cone = problem(name).cone()
    print(name, counts[name], cone.dimension, len(cone.rows), len(cone.symmetries))
    for row in (cone.inner, *cone.dense_rows(), *cone.symmetries):
        print(*row)
