"""Whether the size of a row's numbers decides the time of `cut`."""

import random
from fractions import Fraction
from statistics import median

from measure import capped, once, ours, report

PRIMES = (2, 3, 7, 47, 53, 59, 61, 197, 199, 211, 9973, 1_000_003, 2**31 - 1, 999_999_999_989)


def number(generator):
    """A positive one, as it is typed."""
    pick, between = generator.choice, generator.randint
    small, power = between(1, 60), 10 ** between(3, 12)
    return pick(
        (
            f"{generator.uniform(1, 10):.{pick((0, 2, 6, 15))}f}e{between(-12, 11)}",
            f"{small}e{between(-12, -6)}",
            str(between(1, power)),
            str(power + between(-2, 2)),
            str(pick(PRIMES)),
            f"{pick(PRIMES)}/{pick(PRIMES)}",
            f"{small}/{between(2, 200)}",
            repr(small + pick((-1, 1)) / power),
            repr(small / between(2, 60) + pick((-1, 0, 1)) / power),
            str(between(1, 9)),
        )
    )


def arguments(generator):
    """Those of one command: a row, and perhaps continuous variables, a point or other options."""
    pick = generator.choice
    texts = [pick(("", "", "-")) + number(generator) for _ in range(pick((1, 1, 2, 3, 5, 8, 20)))]
    texts.insert(0, pick(("1", number(generator))))
    a = {f"x{j}": Fraction(text) for j, text in enumerate(texts)}
    beside_a_coefficient = abs(pick(list(a.values()))) * pick((1, 1, 2, 7)) + pick((1, 2))
    rhs = pick((number(generator), number(generator), beside_a_coefficient, pick(range(1, 60))))
    terms = " + ".join(f"{text} {name}" for text, name in zip(texts, a, strict=True))
    typed = [f"{terms.replace('+ -', '- ')} {pick(('=', '=', '<=', '>='))} {rhs}"]
    if generator.random() < 0.3:
        typed += ["--continuous", ",".join(generator.sample(list(a), len(a) // 3 or 1))]
    if generator.random() < 0.6:  # a vertex, or a point between several
        positive = [name for name in a if a[name] > 0]
        support = generator.sample(positive, min(len(positive), pick((1, 1, 2, 3))))
        shares = {name: Fraction(pick(("1", number(generator)))) for name in support}
        scale = Fraction(rhs) / sum(a[name] * share for name, share in shares.items())
        written = pick((Fraction, Fraction, float))
        typed += ["--point", " ".join(f"{x}={written(scale * shares[x])}" for x in shares)]
    if generator.random() < 0.1:
        typed += ["--on", pick(("C7,3", "C30,7", "C59,20", "C100,37", "K12,5", "K40,3"))]
    return typed + ["--rationalize"] * (generator.random() < 0.05)


def commands(count, seed=1):
    generator = random.Random(seed)
    return [arguments(generator) for _ in range(count)]


def seconds(typed):
    """Some rows have no cut, and some do not suit their --on."""
    return once(*capped(60, *ours("cut", *typed)), codes=(0, 1, 2)).seconds


def slowest_over_the_median():
    """Each runs once. Then the slowest and the middle ones take turns, to shed the noise."""
    ranked = sorted(commands(1000), key=seconds)
    again = ranked[495:505] + ranked[-20:]
    turns = [list(map(seconds, again)) for _ in range(5)]
    least = list(map(min, *turns))
    middle, slowest = median(least[:10]), max(least[10:])
    what, detail = (
        "cut, slowest of 1,000 rows over the median",
        f"{slowest:.2f} s and {middle:.2f} s",
    )
    report(what, slowest / middle, "x", at_most=5, detail=detail)
