"""The picture of a piecewise linear function, against its slacks on a grid."""

from fractions import Fraction
from itertools import product

import numpy
import pytest
from click.testing import CliRunner

from facetcli import InputError, function, plot, verify_function
from facetcli.cli.plot import command

pytest.importorskip("matplotlib")

UNCOVERED = "0:0 2/7:4/5 4/7:1/5 6/7:1 1:0"
SAWTOOTH = "0:1|0|0 1/2:1|1|0 1:1|0|0"
FRACTIONAL = "0:5/3|0|0 1:5/3|0|0"
LIMITS = "0:1/2|0|1/2 1/4:1/4|1/2|3/4 1/2:1/2|1|1/2 3/4:3/4|1/2|1/4 1:1/2|0|1/2"


def drawn(axes, name):
    return [artist for artist in axes.get_children() if artist.get_gid() == name]


def spots(axes, name):
    return {tuple(spot) for dots in drawn(axes, name) for spot in dots.get_xydata().tolist()}


def is_on(spot, segments, within=1e-9):
    return any(
        abs(numpy.mean([a, b], axis=0) - spot).max() <= abs(b - a).max() / 2 + within
        and abs(numpy.linalg.det([b - a, spot - a])) <= within * numpy.hypot(*(b - a))
        for a, b in segments
    )


@pytest.mark.parametrize(("text", "q"), [(UNCOVERED, 7), (SAWTOOTH, 2), (LIMITS, 4)])
def test_the_diagram_shows_the_additive_pairs_and_no_others(text, q):
    pi = function(text)
    assert verify_function(pi).witness is None
    diagram = plot(pi).axes[1]
    faces = [path for own in drawn(diagram, "faces") for path in own.get_paths()]
    edges = drawn(diagram, "edges")[0].get_segments()
    limits = [ends for own in drawn(diagram, "limit-edges") for ends in own.get_segments()]
    vertices = spots(diagram, "vertices")
    for x, y in product([Fraction(k, 3 * q) for k in range(3 * q + 1)], repeat=2):
        spot, is_additive = (float(x), float(y)), pi(x) + pi(y) == pi(x + y)
        lines = sum(z % 1 in {p.x for p in pi.breakpoints} for z in (x, y, x + y))
        if lines > 1:
            assert (spot in vertices) == is_additive, spot
        elif lines:
            assert is_on(numpy.array(spot), edges) == is_additive, spot
            nearby = any(pi(x, s) + pi(y, s) == pi(x + y, s) for s in (-1, 1))
            assert is_on(numpy.array(spot), limits, 0.01) == (nearby and not is_additive), spot
        elif all((z * q).denominator > 1 for z in (x, y, x + y)):
            assert sum(face.contains_point(spot) for face in faces) == is_additive, spot


def test_limits_are_told_from_values():
    graph, diagram = plot(function(LIMITS)).axes[:2]
    assert spots(graph, "values") == {(0, 0), (0.25, 0.5), (0.5, 1), (0.75, 0.5), (1, 0)}
    quarters = set(product([0.25, 0.75], repeat=2))
    assert spots(graph, "limits") == {(0, 0.5), (0.5, 0.5), (1, 0.5), *quarters}
    assert (0.25, 0.75) in spots(diagram, "limit-vertices") - spots(diagram, "vertices")


def test_an_uncovered_interval_is_grey_and_holds_the_perturbation():
    figure = plot(function(UNCOVERED))
    assert figure.get_suptitle() == "For f = 6/7, π is minimal, but not extreme"
    graph, _, below = figure.axes
    (grey,) = (own for own in drawn(graph, "pieces") if len(set(own.get_color()[0][:3])) == 1)
    assert [ends.tolist() for ends in grey.get_segments()] == [[[2 / 7, 0.8], [4 / 7, 0.2]]]
    assert {2 / 7 < x < 4 / 7 for x, height in spots(below, "values") if height} == {True}


def test_the_witness_is_ringed():
    graph, diagram = plot(function("0:0 1/5:1/10 3/5:9/10 4/5:1 1:0")).axes
    assert spots(diagram, "witness") == {(0.2, 0.2)}
    assert spots(graph, "witness") == {(0.2, 0.1), (0.4, 0.5)}


def test_a_denominator_may_be_beyond_floats():
    figure = plot(function(f"0:0 {10**400 // 3}/{10**400}:1 1:0"))
    assert figure.get_suptitle() == "For f ≈ 0.3333, π is extreme"


def test_the_command_takes_f(tmp_path):
    path = tmp_path / "cut.svg"
    words = ["--function", FRACTIONAL, "--f", "2/5", "-o", str(path)]
    assert CliRunner().invoke(command, words).exit_code == 0
    assert "For f = 2/5, π is not minimal: it is not symmetric" in path.read_text("utf-8")


@pytest.mark.parametrize(
    "words",
    [
        ["--f", "1/2", "C5,4"],
        ["--function", SAWTOOTH, "C5,4"],
        ["--function", SAWTOOTH, "--overlay"],
    ],
)
def test_what_does_not_go_with_a_function_is_refused(words, tmp_path):
    result = CliRunner().invoke(command, [*words, "-o", str(tmp_path / "cut.svg")])
    assert isinstance(result.exception, InputError)
    assert "function" in str(result.exception)
