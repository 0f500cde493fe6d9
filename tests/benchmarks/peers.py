"""Input for the other codes."""

import random
import time
from itertools import product

import highspy
from flint import fmpz_mat
from measure import WORK, capped

import facetcli
from facetcli.problems.cone import at_least, dense
from facetcli.problems.rows import primitive

PATIENCE = 60  # seconds for Normaliz


def matrix(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def normaliz(name, text):
    (WORK / f"{name}.in").write_text(text)
    return capped(PATIENCE, "normaliz", "-x=2", WORK / name)


def normaliz_on_our_cone(problem):
    return normaliz("same", facetcli.cone(problem, "normaliz", reduced=True))


def normaliz_on_the_papers_cone(name):
    """All the relations as the papers state them, with the equations eliminated by a general
    routine and the duplicates removed: what one would hand to Normaliz without facetcli."""
    problem = facetcli.problem(name)
    n, size = problem.n, problem.width + 1
    relations = list(problem.cone_inequalities())
    if problem.family.title == "K(n,r)":
        triples = product(range(1, n + 1), repeat=3)
        relations += [
            at_least((n + k, i, j), i + j - k) for i, j, k in triples if 0 < i + j - k <= n
        ]
    else:
        for i in range(1, n):
            sums = enumerate(problem.addition.sums_with(i)[1:n], 1)
            relations += [at_least((i, j), k % size) for j, k in sums if k > 0]

    def rows(system):
        return fmpz_mat([[*row[1:], row[0]] for row in (dense(terms, size) for terms in system)])

    kernel, dimension = rows(problem.cone_equations()).nullspace()
    basis = [
        primitive(list(map(int, column))) for column in kernel.transpose().tolist()[:dimension]
    ]
    reduced = (rows(relations) * fmpz_mat(basis).transpose()).tolist()
    distinct = {primitive(list(map(int, row))) for row in reduced if any(row)}
    text = f"amb_space {dimension}\ninequalities {len(distinct)}\n{matrix(sorted(distinct))}"
    return normaliz("papers", text + "ExtremeRays\n")


def normaliz_on_the_points(problem):
    weights, capacity = problem.weights, problem.capacity
    corners = product((0, 1), repeat=len(weights))
    points = [x for x in corners if sum(map(int.__mul__, weights, x)) <= capacity]
    text = f"amb_space {len(weights) + 1}\npolytope {len(points)}\n{matrix(points)}"
    return normaliz("points", text + "SupportHyperplanes\n")


def ine_file(problem):
    (WORK / "cone.ine").write_text(facetcli.cone(problem, "ine", reduced=True))
    return WORK / "cone.ine"


def highs_shots(n, shots):
    """The seconds for warm-started solves on the minimal system of K(n), in one process."""
    cone, model = facetcli.problem(f"K{n}").cone(), highspy.Highs()
    model.silent()
    ((height, factor),) = cone.lift[-1]
    for column in range(cone.dimension):
        model.addVar(
            *[-1 / factor] * 2 if column == height else (-highspy.kHighsInf, highspy.kHighsInf)
        )
    for row in cone.rows:
        model.addRow(0, highspy.kHighsInf, len(row), *zip(*row, strict=True))
    generator, columns = random.Random(1), list(range(cone.dimension))
    start = time.perf_counter()
    for _ in range(shots):
        costs = [0.0] * cone.dimension
        for entry in cone.lift[:-1]:
            weight = abs(generator.gauss())
            for column, times in entry:
                costs[column] += times * weight
        model.changeColsCost(len(columns), columns, costs)
        model.run()
        assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return time.perf_counter() - start
