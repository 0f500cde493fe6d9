"""The shape of the code: its imports, its public names, and what a new family has to do."""

import doctest
import inspect
import json
from dataclasses import dataclass
from graphlib import TopologicalSorter
from importlib import import_module
from itertools import combinations_with_replacement, permutations, product

import grimp
import pytest
from oracle import hull_of

import facetcli
from facetcli import Run, kernel
from facetcli.patterns import regex
from facetcli.problems.addition import AbelianGroup, integer_addition
from facetcli.problems.base import ByOtherCones
from facetcli.problems.cone import RHS, reduce
from facetcli.problems.families import FAMILIES
from facetcli.problems.family import Family, Variable
from facetcli.problems.group import GroupProblem
from facetcli.problems.morphisms import automorphisms
from facetcli.problems.orders import orders_in
from facetcli.problems.points import IntegerPoints
from facetcli.problems.rows import unit_vector
from facetcli.problems.symmetry import generated_group


def test_there_is_no_import_circle():
    """Imports inside functions, and those for type checking, count too."""
    graph = grimp.build_graph("facetcli", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) > 100  # it raises on a circle


def test_every_pattern_that_waits_for_its_first_use_compiles():
    graph = grimp.build_graph("facetcli", cache_dir=None)
    users = map(import_module, graph.find_modules_that_directly_import("facetcli.patterns"))
    patterns = [v for user in users for v in vars(user).values() if type(v) is type(regex(""))]
    assert len([pattern.search(pattern.pattern[:0]) for pattern in patterns]) > 100  # or it raises


FUNCTIONS = [name for name in facetcli.__all__ if inspect.isfunction(getattr(facetcli, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_public_function_has_an_example(name):
    """pytest runs it, as it does every example in the package."""
    examples = doctest.DocTestParser().get_examples(getattr(facetcli, name).__doc__ or "")
    assert any(f"{name}(" in example.source for example in examples)
    assert any(example.want for example in examples)


@pytest.mark.parametrize("factors", [(6,), (2, 2), (2, 4), (3, 2), (2, 2, 2)])
def test_a_group_adds_residues_and_knows_its_automorphisms(factors):
    group = AbelianGroup(factors)
    numbers, elements = range(group.order), group.elements
    for a, b in product(numbers, repeat=2):
        total = tuple(
            (x + y) % n for x, y, n in zip(elements[a], elements[b], factors, strict=True)
        )
        assert elements[group.add(a, b)] == total
        assert (group.negatives[a] == b) == (not any(total))
    additive = [
        [0, *images]
        for images in permutations(numbers[1:])
        for f in [(0, *images)]
        if all(f[group.add(a, b)] == group.add(f[a], f[b]) for a in numbers for b in numbers)
    ]
    for fixed in numbers:
        generators, order = automorphisms(group, [g == fixed for g in numbers])
        expected = [tuple(f) for f in additive if f[fixed] == fixed]
        assert (generated_group(generators), order) == (expected[1:], len(expected))


@dataclass(frozen=True)
class Pairs(GroupProblem):
    """Z2 × Zn, with the r-th element on the right."""

    n: int
    r: int

    family = Family(title="P(n,r)", example="P4,1", listed=8, sampled=8)
    name = property(lambda self: f"P{self.n},{self.r}")
    group = property(lambda self: AbelianGroup((2, self.n)))
    target = property(lambda self: self.r)

    @classmethod
    def named(cls, text):
        return (cls(n, r) for n, r in orders_in(text))

    def some_points(self):
        """They include the vertices: of more than n + 1 terms, some add up to 0."""
        elements = list(product(range(2), range(self.n)))
        for size in range(1, self.n + 2):
            for terms in combinations_with_replacement(elements[1:], size):
                first, second = map(sum, zip(*terms, strict=True))
                if (first % 2, second % self.n) == elements[self.r]:
                    yield tuple(map(terms.count, elements[1:]))


@dataclass(frozen=True)
class Fruit(ByOtherCones):
    """3 apples + 5 pears + 7 plums >= n. It has no subadditive cone, and names of its own."""

    n: int

    family = Family(title="F(n)", example="F11", listed=30, sampled=30)
    name = property(lambda self: f"F{self.n}")
    order = target = property(lambda self: self.n)
    columns = (Variable("apples", 3), Variable("pears", 5), Variable("plums", 7))

    @classmethod
    def named(cls, text):
        return (cls(n) for n, _ in orders_in(text))

    @property
    def points(self):
        def descent(costs):
            return next((unit_vector(3, p) for p in range(3) if costs[p] < 0), None)

        addition = integer_addition(self.n, saturates=True)
        return IntegerPoints(kernel.SumGraph(addition, [3, 5, 7], 0, self.n), descent=descent)

    def some_points(self):
        box = product(range(self.n // 3 + 2), repeat=3)
        return [(a, b, c) for a, b, c in box if 3 * a + 5 * b + 7 * c >= self.n]

    def least_facets(self, solve):
        relations = [(*enumerate(point, 1), (RHS, -1)) for point in self.some_points()]
        cone = reduce((1, 1, 1, 0), [], [*relations, ((1, 1),), ((2, 1),), ((3, 1),)])
        return sorted(filter(self.has_facet, solve(cone)))


@pytest.fixture
def registered():
    FAMILIES.extend([Pairs, Fruit])
    yield
    del FAMILIES[-2:]


@pytest.mark.parametrize("name", ["P2,0", "P2,3", "P4,0", "P4,1", "P4,2", "P4,5", "F16"])
def test_a_new_family_needs_only_its_registration(registered, cli, tmp_path, name):
    problem = facetcli.problem(name)
    rays = [unit_vector(problem.width, p) for p in range(problem.width)]
    expected = hull_of(problem, list(problem.some_points()), rays)
    for engine in ("walk", "cdd"):
        listed = facetcli.enumerate_facets(name, trivial=True, run=Run(engine=engine))
        assert list(listed.rows) == expected
    orbits = facetcli.enumerate_facets(name, orbits=True)
    assert sum(record.orbit_size for record in orbits) == facetcli.count(name) > 0

    *others, first, rhs = orbits[0].row
    assert facetcli.verify(name, [*others, first + 1, rhs]).verdict.kind == "valid"
    assert facetcli.verify(name, [*others, first, rhs + 1]).verdict.kind == "invalid"
    for ending in ("txt", "csv", "json", "tex", "ine", "lp"):
        path = tmp_path / f"facets.{ending}"
        assert cli("enumerate", name, "-o", path).code == 0
        assert cli("diff", name, path).code == 0
    code, out, _ = cli("verify", "--input", tmp_path / "facets.txt", "-f", "jsonl")
    assert (code, {json.loads(line)["verdict"] for line in out.splitlines()}) == (0, {"facet"})


def test_what_a_family_lacks_gets_one_error(registered, cli):
    for command in (["shoot"], ["cone"], ["neighbours", "--facet", "3 5 7 16"]):
        code, _, err = cli(*command, "F16")
        assert code == 2 and "F16 has no subadditive cone" in err and "P4,1" in err
