"""Each facet of one row without bounds is a master facet on that row's columns."""

import random
from dataclasses import replace

import pytest

import facetcli

ROWS = [
    "4x1+5x2+9x3+12x4<=34",
    "3x1+7x2+11x3-5x4-13x5=4",
    "6x1+10x2+15x3+21x4=127",
    "5x1-3x2<=7",
    "7a+12b+19c>=61",
    "1/2a+0.7b+3/2c+9d<=4.4",
    "-4a-7b-7c>=-45",
]


def random_rows(count):
    generator = random.Random(23)
    for _ in range(count):
        low = generator.choice((1, 1, -9))
        terms = "".join(f"{generator.randint(low, 14):+}x{j}" for j in range(1, 4))
        yield f"{terms}{generator.choice(('<=', '>='))}{generator.randint(15, 45)}"


@pytest.mark.parametrize("problem", [*ROWS, *random_rows(12)])
def test_each_facet_is_a_restriction_that_replays(problem):
    from facetcli.explain.labelling import Labelling
    from facetcli.explain.restriction import restriction

    own, labelling = facetcli.problem(problem), Labelling(facetcli.select_classes("literature"))
    for record in facetcli.enumerate_facets(own, labels=False):
        step = restriction(record.inequality, labelling)
        if step is None:  # the row itself is the bound on its slack
            assert facetcli.classify(own, record.row).label in ("given", "cg")
            continue
        assert step.replay() == record.inequality
        (given,) = step.inputs
        assert facetcli.verify(given.problem, given.row, labels=False)


def test_a_restriction_of_another_facet_does_not_replay():
    records = facetcli.enumerate_facets(ROWS[0], classes="literature,-given,-cg,-mir")
    first, second, *_ = (r.derivation for r in records if r.derivation.op == "restrict")
    with pytest.raises(facetcli.InputError, match="restrict does not give"):
        replace(first, inequality=second.inequality).replay()
