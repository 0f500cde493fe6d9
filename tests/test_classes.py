"""Every seed and mapping, over all its parameters, against the enumerated lists."""

from fractions import Fraction
from functools import cache
from itertools import product

import pytest
from support import equations, facets, groups

import facetcli
from facetcli.problems.base import Inequality
from facetcli.theorems.catalogue import all_theorems, set_named

SEEDS = [theorem for theorem in all_theorems().values() if theorem.kind == "seed"]
MAPPINGS = [theorem for theorem in all_theorems().values() if theorem.kind == "mapping"]
# Lifting on the 0/1 knapsack and rounding have test files of their own.
ON_MASTERS = [m for m in MAPPINGS if m.name not in ("uplift", "downlift", "round")]
PROBLEMS = [*groups(20), *facetcli.expand("K1..20", "G1..20"), *equations(10, beyond=2)]


@cache
def facet_set(problem):
    return set(facets(problem))


@pytest.mark.parametrize(
    "seed", [seed for seed in SEEDS if seed.on.family.title != "B…"], ids=lambda seed: seed.name
)
def test_a_seed_gives_facets_and_recognises_exactly_those(seed):
    total = 0
    for problem in (problem for problem in PROBLEMS if isinstance(problem, seed.on)):
        members = {member.row for _, member in seed.members(problem)}
        assert members <= facet_set(problem), problem
        recognised = {row for row in facets(problem) if seed.recognise(problem, row) is not None}
        assert recognised == members, problem
        total += len(members)
    assert total >= 10 or seed not in set_named("papers")  # test_literature.py goes further


def sources_for(mapping, target):
    among = PROBLEMS + ([target.parent] if mapping.name == "restrict" else [])
    if mapping.arity == 1:
        return [(p,) for p in dict.fromkeys(among) if mapping.accepts(target, [p])]
    small = [p for p in groups(10) if target.order % p.n == 0]
    return [pair for pair in product(small, repeat=2) if mapping.accepts(target, pair)]


@pytest.mark.parametrize("mapping", ON_MASTERS, ids=lambda mapping: mapping.name)
def test_a_mapping_gives_facets(mapping):
    total = 0
    for target in (problem for problem in PROBLEMS if isinstance(problem, mapping.onto)):
        for sources in sources_for(mapping, target):
            for rows in product(*map(facets, sources)):
                for _, image in mapping.images(target, *map(Inequality, sources, rows)):
                    assert image.row in facet_set(target), (sources, rows, target)
                    total += 1
    assert total >= 10


@pytest.mark.parametrize("mapping", ON_MASTERS, ids=lambda mapping: mapping.name)
def test_a_mapping_is_found_backwards_from_exactly_its_images(mapping):
    for target in PROBLEMS:
        if not isinstance(target, mapping.onto) or target.order > 14:
            continue
        forwards = {
            image.row
            for sources in sources_for(mapping, target)
            for rows in product(*map(facets, sources))
            for params, image in mapping.images(target, *map(Inequality, sources, rows))
            if params != {"u": 1}
        }
        backwards = set()
        for row in facets(target):
            for params, inputs in mapping.preimages(target, row, 0):
                assert all(given.row in facet_set(given.problem) for given in inputs)
                assert (params, Inequality(target, row)) in mapping.images(target, *inputs)
                backwards.add(row)
        if mapping.name == "restrict":  # yn >= 0 lifts to a trivial facet
            forwards.discard(target.last_bound())
        assert backwards == forwards, target


def k_by_definition(row):
    n = len(row) - 1
    xi = [Fraction(row[i - 1] - i * row[0], row[-1] - n * row[0]) for i in range(1, n + 1)]
    return next(k for k in range(1, 10**5) if all(x * 2 == 1 or x * k % 1 == 0 for x in xi))


@pytest.mark.parametrize("n", range(3, 25))
def test_the_one_over_k_seed_gives_exactly_the_facets_with_that_k(n):
    ks = {row: k_by_definition(row) for row in facets(f"K{n}")}
    assert all(facetcli.problem(f"K{n}").features(row)["k"] == k for row, k in ks.items())
    for k in (1, 3, 4, 6, 8):
        members = facetcli.seed("1/k", f"K{n}", k=k).rows
        assert members == [row for row in ks if ks[row] == k]


def test_one_k_alone_can_be_listed_at_a_large_order():
    breakpoints = {r.derivation.params["a"] for r in facetcli.seed("1/k", "K300", k=1)}
    assert breakpoints == {(a,) for a in range(101, 151)}


def test_figure_1_of_chopra_shim_and_steffy():
    (facet,) = facetcli.seed("1/k", "K29", k=4, a=[6, 12])
    assert facet.fields()["breakpoints"] == [6, 12, 18, 24]
    row, sense = facet.inequality.form("superadditive")
    assert (row, sense) == ([Fraction(i // 6, 4) for i in range(1, 30)] + [1], "<=")


def test_two_slopes_always_mean_gj2slope():
    for problem in (problem for problem in groups(16) if problem.r):
        expected = [
            row
            for row in facets(problem)
            if len({b - a for a, b in zip((0, *row[:-1]), (*row[:-1], 0), strict=True)}) == 2
        ]
        assert facetcli.seed("gj2slope", problem).rows == expected


@pytest.mark.parametrize("n", range(3, 17))
def test_tilt_is_theorem_5_1_of_chopra_shim_and_steffy(n):
    for facet in facetcli.tilt(f"K{n}", to=f"C{n + 1},{n}"):
        xi = [0, *facet.derivation.inputs[0].inequality.form("superadditive")[0]]
        pairs = ((i, j) for i in range(1, n + 1) for j in range(1, n + 1) if i + j > n + 1)
        delta = min(xi[i + j - n - 1] - xi[i] - xi[j] for i, j in pairs)
        factor, lin = (n + 1) / (n * delta + n + 1), [Fraction(i, n) for i in range(n + 1)]
        assert facet.derivation.params["delta"] == delta
        assert list(facet.fractions()[:-1]) == [
            factor * (xi[i] - lin[i]) + lin[i] for i in range(1, n + 1)
        ]


def test_alpha_is_that_of_lemma_5_3():
    for facet in facetcli.tilt("K12", to="C12,0"):
        rho = [0, *facet.derivation.inputs[0].inequality.fractions()]
        pairs = ((i, j) for i in range(1, 12) for j in range(1, 12) if i + j > 12)
        alpha = max(rho[i + j - 12] - rho[i] - rho[j] for i, j in pairs)
        assert facet.derivation.params["alpha"] == alpha


def test_the_catalogue_is_complete():
    entries = facetcli.catalogue()
    assert len({entry["name"] for entry in entries}) == len(SEEDS) + len(MAPPINGS)
    assert all(value for entry in entries for key, value in entry.items() if key != "parameters")
