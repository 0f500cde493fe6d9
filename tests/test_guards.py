"""The checks that stand between a mistake in the code and a list that lacks a facet."""

from dataclasses import replace

import pytest
from support import DIGESTS, digest

import facetcli
from facetcli.engines import walk
from facetcli.engines.hull import grown_hull
from facetcli.engines.listing import extreme_rows
from facetcli.errors import InternalError
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.implicit import ImplicitHull


def times(u, n):
    return [u * i % n for i in range(n)]


@pytest.mark.parametrize(("n", "units"), [(17, [3]), (15, [2, 14]), (16, [3, 5, 3])])
def test_generators_do_for_the_whole_group(monkeypatch, n, units):
    whole = Cyclic(n, 0).cone().symmetries
    monkeypatch.setattr(Cyclic, "permutations", lambda self: [times(u, n) for u in units])
    problem = Cyclic(n, 0)
    assert problem.cone().symmetries == whole
    listed = facetcli.enumerate_facets(problem, labels=False)
    assert digest(facetcli.to_text(listed)) == DIGESTS[problem.name]["sha256"]
    orbits = facetcli.enumerate_facets(problem, labels=False, orbits=True)
    assert sum(record.orbit_size for record in orbits) == len(listed)


@pytest.mark.parametrize("image", [times(2, 17), [0, 2, 1, *range(3, 17)]])
def test_a_permutation_that_is_no_symmetry_is_refused(monkeypatch, image):
    monkeypatch.setattr(Cyclic, "permutations", lambda self: [image])
    with pytest.raises(InternalError, match="no symmetry"):
        facetcli.count(Cyclic(17, 16))


def test_a_walk_refuses_symmetries_that_are_no_group():
    problem = Cyclic(17, 0)
    cone = problem.cone()
    with pytest.raises(InternalError, match="no group"):
        extreme_rows(replace(cone, symmetries=cone.symmetries[1:]), problem)


@pytest.mark.parametrize("inner", [[1, 2, 3, 4, 5, 6, 6], [1, 5, 3, 1, 5, 6, 6], [0] * 7])
def test_a_walk_refuses_an_inner_point_that_is_not_interior(monkeypatch, cli, inner):
    monkeypatch.setattr(Cyclic, "inner_row", lambda self: inner)
    code, out, err = cli("enumerate", "C7,6")
    assert (code, out) == (70, "") and "is not interior" in err and "fault in facetcli" in err


def test_a_walk_that_stops_early_gives_no_list(monkeypatch, cli):
    def settings(real=walk.settings):
        hasty = real()
        hasty.enough = 20
        return hasty

    monkeypatch.setattr(walk, "settings", settings)
    for option in ("--count", "--no-labels"):
        code, out, err = cli("enumerate", "C17,16", option)
        assert (code, out) == (70, "") and "rays still to expand" in err


def test_a_hull_refuses_a_point_that_violates_nothing():
    with pytest.raises(InternalError, match="does not violate"):
        grown_hull(ImplicitHull(2, lambda row, count: (0, 0)))
