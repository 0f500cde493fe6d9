"""Labelling on arrays, against the plain search from each facet alone."""

import pickle
import re
from copy import copy
from dataclasses import replace
from functools import cache
from itertools import islice
from operator import attrgetter

import numpy
import pytest
from support import equations, facets, groups, slow

import facetcli
from facetcli import Inequality, Run, kernel
from facetcli.explain import graph, published
from facetcli.explain.deferred import Deferred
from facetcli.explain.derivation import Derivation
from facetcli.explain.graph import SharedSearch
from facetcli.explain.labelling import Labelling, Labels
from facetcli.explain.search import Search
from facetcli.explain.tiers import TieredSearch
from facetcli.problems.arrays import array_of, each_row
from facetcli.theorems.catalogue import Catalogue, all_theorems
from facetcli.theorems.choosing import chosen
from facetcli.theorems.effort import Effort
from facetcli.theorems.group.piecewise_linear import PiecewiseLinear
from facetcli.theorems.group.tilt import all_tilted, tilted
from facetcli.theorems.mapping import ManyPreimages
from facetcli.theorems.screens import MOST_CLAUSES

BINARY = "B1,1,1,1,4,4,5,5:11 B1,1,1,1,1,3,4,6,7,9,10:13 B3,5,8,13,14,17,21,26:50 B2,2,2,5,9:8"
PROBLEMS = [
    *groups(16),
    *facetcli.expand("C18,0", "C18,6", "C18,17", "K1..21", "G1..18", *BINARY.split()),
    *equations(9, beyond=1),
]


@cache
def array(problem):
    return array_of(facets(problem), problem.width + 1)


def passing(theorem, problem, scale=1, portable=False):
    sieve = kernel.Sieve(problem.width + 1, [(theorem.screen(problem), 1)])
    return sieve.passed(array(problem) * scale, portable) == 1


def assert_both_searches_agree(problem, rows, classes="literature", deep=False, **changes):
    plain = Search(chosen(classes), Effort.on(problem, deep)._replace(**changes))
    shared = SharedSearch(Search(chosen(classes), plain.effort), with_families=True)
    places, outcomes = shared.outcomes(problem, array_of(rows, problem.width + 1))
    assert len(places) == len(rows) > 0
    for row, place in zip(rows, places, strict=True):
        facet, (route, families) = Inequality(problem, row), outcomes[place]
        expected = plain.explain(facet)
        assert route.derivation(facet) == expected
        assert (route.label, route.status_on(problem)) == (expected.label, expected.status)
        assert route.origin_on(problem) == expected.origin
        assert families == plain.families(facet)


@pytest.mark.parametrize("theorem", all_theorems().values(), ids=lambda theorem: theorem.name)
def test_a_screen_passes_every_facet_that_its_theorem_gives(theorem):
    alone, given = Search(Catalogue([theorem])), 0
    extra = facetcli.expand("B1,1,1,1,1,1,1,1,9,9,10,12:25", "B1,1,1,1,3:4", "B3,4,5,6:11")
    if isinstance(theorem, PiecewiseLinear):
        extra += facetcli.expand(theorem.example.split()[2])
    for problem in filter(theorem.applies_to, PROBLEMS + extra):
        rows = facets(problem)
        for row, passed in zip(rows, passing(theorem, problem), strict=True):
            if (not passed or not given) and alone.gives(Inequality(problem, row)):
                assert passed, (problem, row)
                given += 1
    assert given


@pytest.mark.parametrize("name", ["C16,15", "C18,6", "C15,0", "K21", "G18", "K9,4"])
def test_each_path_of_the_sieve_counts_as_a_screen_says(name):
    problem = facetcli.problem(name)
    largest = (2**31 - 1) // abs(array(problem)).max()

    def passes(screen, row):
        entries = (row[-1], *row[:-1], 1)

        def fails(clause):
            return all(sum(factor * entries[i] for i, factor in form) for form in clause)

        return any(
            all(c.least <= sum(map(fails, c.clauses)) <= c.most for c in own) for own in screen
        )

    for theorem in filter(lambda theorem: theorem.applies_to(problem), all_theorems().values()):
        screen = theorem.screen(problem)
        for scale in (1, largest):
            expected = [passes(screen, row) for row in each_row(array(problem)[:, :60] * scale)]
            for portable in (False, True):
                assert passing(theorem, problem, scale, portable)[:60].tolist() == expected


def test_renumberings_are_the_preimages_of_the_definition():
    auto = all_theorems()["auto"]
    for problem in groups(12):
        for row in facets(problem):
            found = [
                (Inequality(s, tuple(row[p] for p in at)),) for s, at in auto.renumberings(problem)
            ]
            assert found == [inputs for _, inputs in auto.preimages(problem, row, 0)]


@pytest.mark.parametrize("name", ["tilt", "untilt", "swap"])
def test_preimages_in_bulk_are_those_of_the_definition(name):
    mapping, compared = all_theorems()[name], 0
    for problem in filter(mapping.applies_to, PROBLEMS):
        rows = array(problem)[:, passing(mapping, problem)]
        if not rows.size:
            continue
        found = [[] for _ in each_row(rows)]
        for many in mapping.preimages_of_all(problem, rows, 0):
            assert isinstance(many, ManyPreimages)
            for k, row in zip(numpy.arange(len(found))[many.of], each_row(many.rows), strict=True):
                assert many.place == len(found[k])
                found[k].append((Inequality(many.source, row),))
        for row, inputs in zip(each_row(rows), found, strict=True):
            assert inputs == [given for _, given in mapping.preimages(problem, row, 0)]
            compared += len(inputs)
    assert compared > 100


@pytest.mark.parametrize("name", ["C16,15", "C15,0", "G15"])
def test_tilting_in_bulk_is_exact_for_the_largest_entries(name):
    target, heads = facetcli.problem(name), array(facetcli.problem("K15"))
    largest = heads * ((2**31 - 1) // heads.max(axis=0))
    expected = [tilted(target, head).row for head in each_row(heads)]
    assert list(each_row(all_tilted(target, largest))) == expected


@pytest.mark.parametrize(
    "problem", [p for p in PROBLEMS if p.order % 4 < 2 and p.order > 3], ids=str
)
def test_both_searches_agree(problem):
    assert_both_searches_agree(problem, facets(problem))


@pytest.mark.parametrize(
    "classes", ["aegj", "literature,-auto", "literature,-tilt,-swap", "auto,0lifting,untilt", "mic"]
)
def test_both_searches_agree_on_part_of_the_catalogue(classes):
    for problem in facetcli.expand("C12,0", "C16,8", "C15,14", "K16", "G12", "K7,0"):
        assert_both_searches_agree(problem, facets(problem), classes)


@pytest.mark.parametrize("name", ["K13", "C14,13", "C12,0", "G13"])
def test_both_deep_searches_agree(name):
    assert_both_searches_agree(facetcli.problem(name), facets(name), deep=18)


@pytest.mark.parametrize("deep", [False, *slow(20)])
@pytest.mark.parametrize("free_up_to", [7, 13])
def test_both_searches_agree_where_detours_are_limited(monkeypatch, free_up_to, deep):
    monkeypatch.setattr(graph, "_ENTRIES_AT_ONCE", 500)
    monkeypatch.setattr(graph, "_FEW_PARTS", 1)
    for problem in facetcli.expand("K15..18", "C16,0", "C16,15", "C17,16", "G16"):
        assert_both_searches_agree(
            problem, facets(problem), deep=deep, free_detours_order=free_up_to
        )


@pytest.mark.parametrize("name", ["K45", "C40,7", "C36,0", "G40", "K20,3"])
def test_both_searches_agree_on_facets_past_the_lists(name):
    shot = facetcli.shoot(name, 150, labels=False).facets
    assert_both_searches_agree(shot.problem, shot.rows)


@pytest.mark.parametrize("name", ["K96", "C90,5", "C61,60", "C60,0", "G88", "K48,5"])
def test_both_searches_agree_where_screens_are_cut_short(name):
    problem = facetcli.problem(name)
    rows = list(facetcli.shoot(name, 30, labels=False).facets.rows)
    for seed in chosen("papers").seeds_on(problem):
        holding = (p for p in islice(seed.candidates(problem), 100) if seed.holds(problem, **p))
        members = (seed.build(problem, params).row for params in islice(holding, 3))
        rows += filter(problem.has_facet, members)
    assert_both_searches_agree(problem, rows)


@pytest.mark.parametrize("name", ["C{},7", "C{},0", "K{}", "G{}", "K{},7"])
def test_no_count_of_a_screen_grows_with_the_order(name):
    problem = facetcli.problem(name.format(720))
    screens = [t.screen(problem) for t in all_theorems().values() if t.applies_to(problem)]
    counts = [count for screen in screens for own in screen for count in own]
    assert 0 < max(len(count.clauses) - count.most for count in counts) <= MOST_CLAUSES


def test_a_facet_that_outgrows_the_arrays_gets_the_plain_search(monkeypatch):
    problem, untilt = facetcli.problem("K15"), type(all_theorems()["untilt"])
    real, asked = untilt.preimages_of_all, []

    def too_large(self, target, rows, reach):
        return [many._replace(rows=many.rows << 31) for many in real(self, target, rows, reach)]

    def outcome(self, facet, families, real=Search.outcome):
        asked.append(facet)
        return real(self, facet, families)

    monkeypatch.setattr(untilt, "preimages_of_all", too_large)
    monkeypatch.setattr(Search, "outcome", outcome)
    assert_both_searches_agree(problem, facets(problem))
    assert 0 < len(asked) < len(facets(problem))


@pytest.mark.parametrize("jobs", [1, 3])
@pytest.mark.parametrize("name", ["C17,0", "K20", "B1,1,1,1,1,3,4,6,7,9,10:13"])
def test_labels_do_not_depend_on_how_the_list_is_split(monkeypatch, name, jobs):
    problem, search = facetcli.problem(name), TieredSearch(chosen())
    rows = facetcli.enumerate_facets(name, labels=False, trivial=True).rows
    monkeypatch.setattr(published, "_IMAGE_ENTRIES_AT_ONCE", 50_000)
    monkeypatch.setattr(published, "fits_an_array", lambda row: sum(row) % 7)
    labels = Labels(problem, rows, Labelling(chosen("literature"), run=Run(jobs=jobs)))
    expected = [search.explain(Inequality(problem, row)) for row in rows]
    assert list(labels.derivations(range(len(rows)))) == expected


@pytest.mark.parametrize("jobs", [1, 2])
def test_progress_counts_on_and_names_only_the_problem_asked_about(jobs):
    reports = []
    found = facetcli.enumerate_facets("C23,22", run=Run(jobs=jobs, progress=reports.append))
    assert len(list(found.labels.routes())) == 7188
    assert {report.partition(":")[0] for report in reports} == {"C23,22"}
    counts = {}
    for count, stage in re.findall(r"([0-9,]+) rows tried; (.*)", "\n".join(reports)):
        counts.setdefault(stage, set()).add(count)
    assert len(counts) == 4 and all(len(shown) > 1 for shown in counts.values()), counts


@pytest.mark.parametrize("name", ["C19,18", "C18,0", "K20", "G17", "K7,9", "C3x4,0x1"])
def test_a_deferred_derivation_is_the_plain_one(name):
    deferred = [record.derivation for record in facetcli.enumerate_facets(name)]
    assert any(isinstance(one, Deferred) for one in deferred) or name == "K7,9"
    said = attrgetter("op", "label", "status", "tier", "roundings", "origin", "is_trivial")
    for one, before in zip(deferred, list(map(said, deferred)), strict=True):
        plain = Derivation(one.op, one.inequality, one.params, one.inputs)
        assert before == said(plain)
        assert one == plain == one and hash(one) == hash(plain) and repr(one) == repr(plain)
    one = deferred[-1]
    assert pickle.loads(pickle.dumps(one)) == copy(one) == replace(one, op=one.op) == one


@pytest.mark.parametrize("name", ["K13", "C14,13", "G12"])
def test_a_deep_search_may_turn_to_arrays(monkeypatch, name):
    problem, labelling = facetcli.problem(name), Labelling(chosen("literature"), deep=True)
    asked = [Inequality(problem, row) for row in facets(problem)[::7]]
    plain = list(map(labelling.explain, asked))
    monkeypatch.setattr(published, "_MOST_PLAIN_WORK", 0)
    assert list(map(labelling.explain, asked)) == plain


def test_a_second_look_stops_short_of_millions_of_facets(cli):
    """This facet of K50 is reduced to one of K23, which is the head of so many in C(52,23)."""
    row = (
        "7 14 21 28 35 42 49 56 63 70 77 84 34 41 29 36 24 31 19 26 14 21 28 35 42 49 56 63 70 58 "
        "65 53 60 48 55 43 50 0 7 14 21 28 35 42 49 56 63 70 77 84 84"
    )
    code, out, _ = cli("classify", "K50", "--facet", row)
    assert code == 0 and "was cut short" in out
