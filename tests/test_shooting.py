import json
from collections import Counter
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import highspy
import pytest
from optimum import NAMES, excess
from support import facets

import facetcli
from facetcli import Run
from facetcli.optimize.programme import Programme
from facetcli.optimize.shooting import direction, fire


@pytest.mark.parametrize("name", NAMES)
def test_each_shot_hits_the_best_facet_of_the_list(name):
    problem = facetcli.problem(name)
    hit = [row for row, _ in fire(problem, 7, range(40))]
    for shot, row in enumerate(hit):
        point = list(map(Fraction, direction(7, shot, problem.width)))
        assert row == max(facets(name), key=lambda row, point=point: excess(problem, row, point))
    result = facetcli.shoot(name, 40, random_seed=7)
    assert {record.row: record.hits for record in result.facets} == Counter(hit)


@pytest.mark.parametrize("name", ["K60", "C41,7"])
def test_the_kernels_simplex_agrees_with_highs_on_the_papers_system(name):
    problem = facetcli.problem(name)
    n, knapsack = problem.n, name[0] == "K"
    model = highspy.Highs()
    model.silent()
    f = [None, *(model.addVariable(lb=-2, ub=2) for _ in range(problem.width))]
    top = problem.rhs_index
    model.addConstr(f[top] == (-1 if knapsack else 1))
    if knapsack:
        model.addConstr(f[1] == 0)
    for i, j in product(range(1, n), repeat=2):
        if i <= j and (k := (i + j) * (i + j <= n) if knapsack else (i + j) % n):
            model.addConstr(f[i] + f[j] == f[k] if k == top else f[i] + f[j] >= f[k])
    for shot, (row, _) in enumerate(fire(problem, 1, range(15))):
        v = direction(1, shot, problem.width)
        model.minimize(sum(weight * value for weight, value in zip(v, f[1:], strict=True)))
        ours = -excess(problem, row, list(map(Fraction, v))) + (-1 if knapsack else 1)
        assert float(ours) == pytest.approx(model.getObjectiveValue(), abs=1e-6)


@pytest.mark.parametrize("failure", ["no answer", "wrong vertex"])
@pytest.mark.smoke
def test_a_failed_lp_is_solved_exactly(failure):
    problem = facetcli.problem("C13,12")
    good, bad = Programme(problem), Programme(problem)

    def minimise(costs):
        wrong = good._simplex.minimise([-cost for cost in costs])
        ray = wrong.ray if failure == "wrong vertex" else None
        return SimpleNamespace(basis=wrong.basis, ray=ray, margin=-1.0, error=0.0)

    bad._simplex = SimpleNamespace(minimise=minimise)
    for shot in range(10):
        v = direction(3, shot, 12)
        assert bad.best_for_floats(v) == (good.best_for_floats(v).facet, True)


def test_shooting_is_the_same_for_any_number_of_jobs():
    texts = {
        facetcli.to_text(facetcli.shoot("K70", 600, random_seed=5, run=Run(jobs=jobs)).facets)
        for jobs in (1, 2, 8)
    }
    assert len(texts) == 1
    assert facetcli.to_text(facetcli.shoot("K70", 600, random_seed=6).facets) not in texts


def test_three_quarters_of_the_shots_hit_the_characterised_facets():
    result = facetcli.shoot("K100", 3000, random_seed=1, labels=False)
    low, high = result.characterised.interval
    assert 0.72 < low < result.characterised.value < high < 0.80
    assert sum(share.count for share in result.by_k.values()) == 3000


@pytest.mark.parametrize(
    ("arguments", "is_quick"),
    [
        ("K30 --shots 200", True),
        ("K30 --shots 200 --thorough", False),
        ("K30 --shots 200 --classes literature", False),
        ("K20 --shots 200", False),
        ("K13,12 --shots 3000", False),  # they hit much of the list
    ],
)
def test_shoot_says_when_it_has_looked_less_hard(cli, arguments, is_quick):
    code, out, err = cli("shoot", *arguments.split(), "-f", "jsonl")
    assert (code, "was a quick one" in err) == (0, is_quick)
    if not is_quick and "--classes" not in arguments:
        records = [json.loads(line) for line in out.splitlines()]
        others = facetcli.verify_table([r["row"] for r in records], problem=records[0]["problem"])
        assert [r["derivation"] for r in records] == [r.derivation.as_dict() for r in others]
