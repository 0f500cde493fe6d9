"""Random rows in random spellings, one of them wrong: the reader finds just those, or refuses."""

import json
import re
from fractions import Fraction

import pytest
from hypothesis import given, settings, strategies as st
from support import facets

import facetcli
from facetcli.formats.read.collector import Options
from facetcli.formats.read.points import points_in
from facetcli.formats.read.source import collected, read_data

PROBLEMS = list(
    map(facetcli.problem, ["C5,4", "C12,5", "C6,0", "K7", "G6", "K4,2", "B2,3,4,5,7:11"])
)
SIGNS = {">=": [">=", "≥", "=>"], "<=": ["<=", "≤", "=<"]}
TEX_SIGNS = {">=": [r"\ge", r"\geq", r"\geqslant"], "<=": [r"\le", r"\leq", r"\leqslant"]}
NAMES = ["", "", "", "c{}: ", "({}) ", "{}. ", "{}: ", "{}) ", "row {}: "]
TITLES = ["Some facets", "Table 2", "# a comment", "# Facets of {}", "% from 2003", "{}:", "-----"]


def number(value, pick, is_tex=False):
    if value.denominator == 1:
        return pick([str(value), str(value), f"{value}.0"])
    if is_tex:
        return rf"{'-' * (value < 0)}\frac{{{abs(value.numerator)}}}{{{value.denominator}}}"
    return pick([str(value), str(value).replace("/", "//")])


def terms(problem, row, pick, is_tex):
    shape = pick(["{}_{{{}}}", "{}_{}"] if is_tex else ["{}{}", "{}_{}", "{}[{}]", "{}({})"])
    times = pick(["", " ", r"\,", r" \cdot "] if is_tex else ["", " ", "*"])
    for name, value in zip(problem.variables, row, strict=False):
        if value:
            size = "" if abs(value) == 1 else number(abs(value), pick, is_tex) + times
            yield f"{'-' if value < 0 else '+'} {size}{shape.format(name[0], name[1:])}"


def inequality(problem, row, pick, is_tex=False, wrap="\n  ", tab=""):
    is_turned = pick([False, False, True])
    row = [-value for value in row] if is_turned else row
    sense = problem.sense.translate(str.maketrans("<>", "><")) if is_turned else problem.sense
    first, *others = terms(problem, row, pick, is_tex)
    parts = [*others, tab + pick((TEX_SIGNS if is_tex else SIGNS)[sense])]
    text = first.removeprefix("+ ") + "".join(pick([" "] * 6 + [wrap]) + part for part in parts)
    return f"{text} {number(row[-1], pick, is_tex)}{pick(['', '', ',', '.'])}"


def cells(row, pick, is_tex=False):
    return [number(value, pick, is_tex) for value in row]


def as_lines(problem, rows, pick):
    def line(k, row):
        own, gap = cells(row, pick), pick([" ", ", ", "\t", ";"])
        return pick(
            [
                pick(NAMES).format(k) + inequality(problem, row, pick, pick([False, True])),
                pick(NAMES).format(k) + " ".join(own),
                gap.join(own),
                f"{' '.join(own[:-1])} {pick(SIGNS[problem.sense])} {own[-1]}",
                f"[{', '.join(own)}]",
                f"{' '.join(own)}  # a label",
            ]
        )

    titles = [pick(TITLES).format(problem) for _ in range(pick([0, 1, 2]))]
    return "\n".join([*titles, *(line(k, row) for k, row in enumerate(rows, 1))])


def as_latex(problem, rows, pick):
    def part(row):
        one = inequality(problem, row, pick, True, " ")
        wrapped = inequality(problem, row, pick, True, " \\\\\n &\\quad ", "&")
        name = pick(["align", "align*", "eqnarray", "gather", "equation", "unheardof"])
        end = pick(["", r" \nonumber", r" \label{eq:1}", r" \tag{3}"])
        return pick(
            [
                f"\\begin{{{name}}}\n{wrapped}{end}\n\\end{{{name}}}",
                f"\\[ {one} \\]",
                f"$${one}$$",
                f"It follows that ${one}$ is needed.",
                f"\\begin{{tabular}}{{rr}}\\hline\n{' & '.join(cells(row, pick, True))} \\\\\n"
                "\\end{tabular}",
                one,
            ]
        )

    return "\n".join(["\\begin{document}", *map(part, rows), "\\end{document}"])


def as_table(problem, rows, pick):
    lines = [[*problem.variables, pick(["rhs", "RHS", "b", "γ"])], *(cells(r, pick) for r in rows)]
    if pick([False, True]):
        lines = [[line[-1], *line[:-1]] for line in lines]
    if pick([False, True]):
        lines = [
            [pick(["id", ""]), *lines[0]],
            *([str(k), *own] for k, own in enumerate(lines[1:])),
        ]
    if is_turned := pick([False, False, True]):
        lines = list(zip(*lines, strict=True))
    gap = pick([",", ";", "\t", " | ", "  "])
    text = [f"| {gap.join(line)} |" if "|" in gap else gap.join(line) for line in lines]
    if "|" in gap:
        text.insert(1, "|" + pick([":-:|", "---|", "-|"]) * len(lines[0]))
    return pick(["", "", "# " * (not is_turned)]) + "\n".join(text)


def as_matrix(problem, rows, pick):
    start, gap, between, end = pick(
        [
            ("[[", ", ", "], [", "]]"),
            ("[[", " ", "]\n [", "]]"),
            ("array([[", ",\n ", "],\n [", "]])"),
            ("facets = [\n  (", ", ", "),\n  (", "),\n]"),
            ("A = [", " ", "; ", "];"),
            ("A = [\n", " ", "\n", "\n];"),
            ("[", " ", "]\n[", "]"),
        ]
    )
    return start + between.join(gap.join(cells(row, pick)) for row in rows) + end


def as_json(problem, rows, pick):
    def record(row):
        own = list(map(str, row))
        return pick([{"row": own}, {"row": own[:-1], "rhs": own[-1], "sense": problem.sense}, own])

    return json.dumps({"facets": list(map(record, rows))}, indent=pick([None, 1]))


def as_lp(problem, rows, pick):
    def constraint(k, row):
        left = pick([" ", "\n "]).join(
            f"{'-' if v < 0 else '+'}{abs(v)} {x}"
            for x, v in zip(problem.variables, row, strict=False)
        )
        return f" {pick(['', f'c{k}: '])}{left} {problem.sense} {row[-1]}"

    start = pick(["Minimize\n obj: x1\nSubject To", "max\nst"])
    return "\n".join([start, *(constraint(k, row) for k, row in enumerate(rows)), "End"])


def outcome(spelling, random):
    """Whether it is read. If it is, it gives exactly the rows that were written."""
    problem = random.choice(PROBLEMS)
    rows = [list(random.choice(facets(problem))) for _ in range(random.randint(1, 4))]
    random.choice(rows)[-1] += 1 if problem.sense == ">=" else -1
    rows = [
        [value * scale for value in row]
        for row in rows
        for scale in [Fraction(1, random.choice([1, 1, 3]))]
    ]
    text = spelling(problem, rows, random.choice)
    try:
        table = collected("", [problem], Options(), lambda into: read_data(text.encode(), into))
    except facetcli.InputError:
        return False
    assert [entry.inequality for entry in table.entries] == list(map(problem.inequality, rows)), (
        text
    )
    assert not facetcli.verification(table, labels=False).passed
    return True


@pytest.mark.parametrize("spelling", [as_lines, as_latex, as_table, as_matrix, as_json, as_lp])
@settings(max_examples=10)
@given(random=st.randoms(use_true_random=True))
def test_the_rows_are_found_or_refused_and_never_pass(spelling, random):
    assert sum(outcome(spelling, random) for _ in range(40)) >= 15  # refusing all would be safe


# Problems whose variables have names of their own


def with_names(*names):
    """C5,4 under other names."""

    class Named(type(facetcli.problem("C5,4"))):
        variables = property(lambda _: list(names))

    return Named(5, 4)


def rows_in(text, problem):
    table = collected("", [problem], Options(), lambda into: read_data(text.encode(), into))
    return [entry.inequality.row for entry in table.entries]


NAMINGS = [
    ("apples", "pears", "plums", "figs"),
    ("a", "b", "n", "e"),
    ("x3", "x0", "X3", "x1"),
    ("y1", "y2", "y3", "y4"),
    ("x[1,0]", "x[a,b]", "x(0,1)", "flow.in"),
]
# Each holds the rows 1 2 3 4 >= 4 and 4 3 2 6 >= 6.
FILES = [
    "Two facets\nA + 2B + 3*C + 4 D >= 4\nc2: 6 D + 2 C >= 6 - 4 A - 3 B",
    "A + 2 B\n + 3 C +\n 4 D\n >= 4\n(A) * 4 + 3 B + 2 C + 6 D >= 6",
    "A + 2 B + 3 C + 4 D >= 4, 4 A + 3 B + 2 C + 6 D >= 6",
    'id,"D","C","B","A",rhs\none,4,3,2,1,4\ntwo,6,2,3,4,6',
    "D C B A rhs\n4 3 2 1 4\n6 2 3 4 6",
    "# rhs B A C D\n4 2 1 3 4\n6 3 4 2 6",
    "B\t2\t3\nA\t1\t4\nC\t3\t2\nD\t4\t6\nrhs\t4\t6",
    "\\begin{align}\nA + 2 B + 3 C + 4 D &\\ge 4\n\\end{align}\n"
    "So $4 \\mathit{A} + 3 B + 2 C + 6 D \\ge 6$ holds.",
    "\\begin{tabular}{rrrrr}\n$B$ & A & C & D & rhs \\\\\n2 & 1 & 3 & 4 & 4 \\\\\n"
    "3 & 4 & 2 & 6 & 6\n\\end{tabular}",
    '["A + 2 B + 3 C + 4 D >= 4", "4 A + 3 B + 2 C + 6 D >= 6"]',
    "min\nst\n c1: A + 2 B + 3 C + 4 D >= 4\n c2: 4 A + 3 B + 2 C + 6 D >= 6\nend",
]


def named(text, names):
    return re.sub(r"(?<![a-zA-Z])[A-D]", lambda found: names["ABCD".index(found[0])], text)


@pytest.mark.parametrize("names", NAMINGS, ids=lambda names: names[0])
@pytest.mark.parametrize("text", FILES, ids=range(len(FILES)))
def test_any_names_are_found_as_they_are_written(names, text):
    assert rows_in(named(text, names), with_names(*names)) == [(1, 2, 3, 4, 4), (4, 3, 2, 6, 6)]


@pytest.mark.parametrize("names", NAMINGS, ids=lambda names: names[0])
@pytest.mark.parametrize("text", ["D=2 B=1/2", "D 2\nB 0.5", "D;B\n2;0.5", '{"D": 2, "B": 0.5}'])
def test_a_point_may_have_any_names(names, text):
    problem = with_names(*names)
    (point,) = points_in(named(text, names), "", problem)
    assert point.of(problem, False, []) == [0, Fraction(1, 2), 0, 2]


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("apples >= 1", [(1, 0, 0, 0, 1)]),
        ("1 2 3 4 4\napples >= e1", [(1, 2, 3, 4, 4), (1, 0, 0, -1, 0)]),
        ("X_3 + 2 x[0] >= 1", [(0, 1, 2, 0, 1)]),
    ],
)
def test_a_short_row_in_names_is_neither_a_title_nor_a_header(text, rows):
    assert rows_in(text, with_names("apples", "x3", "x0", "e1")) == rows


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x1 + apples >= 1", "has the variables apples, x3, x0, e1, not 'x1'"),
        ("Apples + x3 >= 1", "not 'Apples'"),
        ("apples + 2e1 >= 1", "may be a number or hold the variable e1"),
        ("apples,x3,x0,x4,rhs\n1,2,3,4,4", "needs a number for e1"),
        ("but also apples >= 1\n1 2 3 4 4", "cannot read"),
        ('{"facets": [[1, 2, 3, 4, 4]], "more": "apples >= 1"}', "looks like a row"),
        ("st\n x3 >= 0\nend\napples >= 1", "looks like a row"),
    ],
)
def test_a_doubtful_row_in_names_is_refused(text, words):
    with pytest.raises(facetcli.InputError, match=words):
        rows_in(text, with_names("apples", "x3", "x0", "e1"))
