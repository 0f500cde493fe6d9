"""Lists and records as a notebook uses them."""

import copy
import pickle
from fractions import Fraction

import numpy
import pytest

import facetcli

LISTS = {
    "rounded": lambda: facetcli.enumerate_facets("C15,14", run=facetcli.Run(progress=lambda _: 0)),
    "bare": lambda: facetcli.enumerate_facets("K12", labels=False),
    "orbits": lambda: facetcli.enumerate_facets("C12,0", orbits=True, classes="papers"),
    "filtered": lambda: facetcli.enumerate_facets("G12", where=facetcli.Filter(slopes=3)),
    "own": lambda: facetcli.enumerate_facets("2a+3b+5c=11", trivial=True),
    "seed": lambda: facetcli.seed("2slope", "C9,2"),
}


@pytest.mark.parametrize("kind", LISTS)
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_a_copy_of_a_list_writes_the_same(kind, clone):
    facets = LISTS[kind]()
    other = clone(facets)
    for format in ("plain", "csv", "json"):
        assert facetcli.to_text(other, format) == facetcli.to_text(facets, format)


def test_a_census_is_pickled_with_its_open_orbits():
    census = facetcli.census("C14,13", classes="literature")
    assert pickle.loads(pickle.dumps(census)).as_dict() == census.as_dict()


@pytest.mark.smoke
@pytest.mark.parametrize("kind", LISTS)
def test_arrays_and_frames_hold_what_the_records_do(kind):
    facets = LISTS[kind]()
    frame, names = facets.to_pandas(), facets.problem.variables
    assert list(frame) == [*names, "rhs", "label", "status", "tier", "slopes"]
    assert facets.to_numpy().tolist() == [[*r.coefficients, r.rhs] for r in facets]
    assert (frame[[*names, "rhs"]].to_numpy() == facets.to_numpy()).all()
    for key in ("label", "status", "tier", "slopes"):
        assert frame[key].dropna().tolist() == [v for r in facets if (v := getattr(r, key))]
    assert facetcli.verification(frame, problem=facets.problem, labels=False)
    assert facetcli.verification(facets, labels=False)


def test_a_variable_keeps_a_name_that_a_column_has():
    frame = facetcli.enumerate_facets("2label+3rhs<=7").to_pandas()
    assert list(frame)[:4] == ["label", "rhs", "rhs_", "label_"]


@pytest.mark.parametrize("where", [None, facetcli.Filter(slopes=[2, 3])])
def test_a_row_is_in_a_list_in_any_spelling(where):
    facets = facetcli.enumerate_facets("C7,6", where=where)
    row = [1, 2, 3, 4, 5, 6, 6]
    spellings = [row, row[:-1], numpy.array(row) * 2, [Fraction(a, 6) for a in row]]
    spellings += ["1 2 3 4 5 6 >= 6", "-1,-2,-3,-4,-5,-6 <= -6", facetcli.verify("C7,6", row)]
    assert all(spelling in facets for spelling in spellings)
    others = [[2, 2, 3, 4, 5, 6, 6], [99] * 7, "1 2 3 4 5 6 <= 6", facetcli.verify("C7,0", row), 3]
    assert not any(other in facets for other in others)
    with pytest.raises(facetcli.InputError, match="has 7 entries"):
        assert [1, 2] in facets


def test_where_takes_a_function_wherever_it_takes_a_filter():
    def test(record):
        return record.slopes == 3 and "tilt" in record.label.split()

    same = facetcli.Filter(slopes=3, label="tilt")
    for call in (facetcli.enumerate_facets, lambda *a, **k: facetcli.census(*a, **k).facets):
        assert list(call("C15,14", where=test)) == list(call("C15,14", where=same)) != []
    assert [count for _, count in facetcli.count_each("C15,14", where=test)] == [3]
    assert len(facetcli.classify_table(facetcli.enumerate_facets("C15,14")[:30], where=test)) == 1
    with pytest.raises(facetcli.InputError, match="a Filter or a function"):
        facetcli.enumerate_facets("C7,6", where="mic")
