"""Gomory's shooting experiment."""

from operator import index

from facetcli.api.inputs import ProblemLike, expand, one_problem
from facetcli.api.listing import labelling_for
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.errors import InputError
from facetcli.explain.labelling import Labels
from facetcli.optimize.programme import optimisable
from facetcli.optimize.shooting import tally
from facetcli.results.facet_list import FacetList
from facetcli.results.shooting import Shooting, Shootings
from facetcli.theorems.choosing import Classes


def shoot(
    problem: ProblemLike,
    shots: int = 1000,
    *,
    random_seed: int = 0,
    labels: bool = True,
    thorough: bool = False,
    classes: Classes = None,
    run: Run | None = None,
) -> Shooting:
    """Gomory's shooting experiment. The result depends on the seed, and not on `run`.

    >>> found = shoot("K5", 100)
    >>> found.shots, len(found.facets)
    (100, 2)
    """
    chosen, run = optimisable(one_problem(problem), "shooting"), run or Run()
    section, shots, random_seed = chosen.section(), index(shots), index(random_seed)
    if shots < 1:
        raise InputError(f"the number of shots must be at least 1, not {shots}")
    labelling = labelling_for(classes, run, labels)
    subject = {"command": "shoot", "problems": [chosen.name], "random_seed": random_seed}
    with Session(run, subject) as session:
        total = tally(chosen, shots, random_seed, session)
    rows = sorted(total.hits, key=lambda row: (-total.hits[row], row))
    found, is_quick = None, False
    if labelling:
        is_quick = not thorough and labelling.gains_by_being_quick(chosen, len(rows))
        labelling = labelling._replace(families=True, care="quick" if is_quick else "usual")
        found = Labels(chosen, rows, labelling)
    facets, hits = FacetList(chosen, rows, found), [total.hits[row] for row in rows]
    return Shooting.of(facets, hits, random_seed, total.resolved, section.words, is_quick)


def shoot_each(
    *problems: ProblemLike,
    shots: int = 1000,
    random_seed: int = 0,
    labels: bool = True,
    thorough: bool = False,
    classes: Classes = None,
    run: Run | None = None,
) -> Shootings:
    """`shoot` for several problems and ranges, with as many shots at each.

    >>> [found.explained.value for found in shoot_each("K5..6", shots=10)]
    [1.0, 1.0]
    """
    named = [optimisable(problem, "shooting") for problem in expand(*problems)]
    for problem in named:
        problem.section()  # one that has no facet stops the range, before any work
    if len(named) > 1 and run and run.checkpoint is not None:
        raise InputError("a checkpoint holds the shots at one problem; shoot at each in turn")
    return Shootings(
        [
            shoot(
                problem,
                shots,
                random_seed=random_seed,
                labels=labels,
                thorough=thorough,
                classes=classes,
                run=run,
            )
            for problem in named
        ]
    )
