"""Which problem the rows belong to: the command's, or the last that the file has named."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from facetcli.errors import FacetError, InputError, quoted
from facetcli.formats.read.ledger import Ledger
from facetcli.formats.read.variables import variables_of
from facetcli.patterns import regex
from facetcli.problems.base import Problem
from facetcli.problems.spelling import looks_like_problem, one_problem, states_a_relation
from facetcli.results.words import naming

# A × has become a * by now. A name with a row after it is a step of a derivation.
_PRODUCT = (
    r"[0-9]+(?: ?[x*] ?[CZ]?_?[0-9]+)+, ?(?:[0-9]+(?:[x*][0-9]+)*+|\([0-9, ]+\))(?!: [0-9 ]+>=)"
)
_MENTION = regex(
    rf"(?<![\w\\])(?:[CZ]_?{_PRODUCT}|C_?[({{]{_PRODUCT}[)}}]"
    r"|[CKG]_?[({] ?[0-9]+(?: ?, ?[0-9]+)? ?[)}]|[CKG]_?[0-9]+(?:,[0-9]+)?"
    r"|B_?[({]?[0-9][0-9, ]{0,20000}: ?[0-9]+[)}]?)(?![\w]|\.\.|\.[0-9])"
)
_ELEMENTS = regex(r"#?(?:\s*+[0-9]++(?:x[0-9]++)++)++\s*|(?:\s*+\([0-9,]++\)){3,}+\s*")
_HEADING = regex(r"(\S+): [0-9,]+ (?:facet|row|orbit)s?\b.*")
_OWN_HEADING = regex(r"([^#%].*): [0-9,]++ (?:of [0-9,]++ )?(?:facet|row|orbit)s?\b[^:]*+")
# What stands before a problem's name in a heading, and in a remark about another problem.
_HEADS = regex(
    r"(?i)(?:^|[.:]|\b(?:problem|polyhedron|polytope|(?:facet|inequalitie|row)s? (?:of|for|on)))"
    r"[\s$]*(?:the \w+ ?\w* ?)?(?:P\()?$"
)
_REFERS = regex(r"(?i)\b(?:from|via|like|cf|see|than|as|compare|tilt|lift|image|auto|homo)")


class Mention(NamedTuple):
    problem: Problem
    words: str
    is_heading: bool
    is_remark: bool


def mention_in(words: str) -> Mention | None:
    """The first problem that a title or a comment names."""
    for found in _MENTION.finditer(words):
        if found[0].startswith("C") and "," not in found[0]:  # the id of a row, more likely
            continue
        with suppress(FacetError):
            before = words[: found.start()][-200:]
            is_remark = bool(_REFERS.search(before))
            is_heading = bool(_HEADS.search(before)) and not is_remark
            problem = one_problem(found[0].replace("*", "x"))
            return Mention(problem, words.strip(), is_heading, is_remark)
    return None


def own_problem_called(name: str) -> Problem | None:
    """The one whose name this is, to the letter."""
    with suppress(FacetError):
        if states_a_relation(name) and (problem := one_problem(name)).name == name:
            return problem
    return None


@lru_cache(maxsize=1)
def _above_variables(text: str) -> dict[str, str]:
    pairs = r"(?m)^[#%*\\] (.+)\n[#%*\\] (in the variables .+)"
    return dict(re.findall(pairs, text)) if "in the variables " in text else {}


class Subject:
    def __init__(self, given: Sequence[Problem], ledger: Ledger) -> None:
        self.given, self.named = list(given), dict.fromkeys(given)
        self.is_given = len(given) == 1  # the command names the one problem
        self.current = given[0] if self.is_given else None
        self.mention: Mention | None = None  # since the last row
        self._ledger = ledger
        ledger.variables = variables_of(self.current)

    @property
    def is_own(self) -> bool:
        return self.current is not None and self.current.is_own

    def use(self, problem: Problem) -> None:
        """The following rows belong to this problem."""
        self.mention = None
        if problem is self.current:
            return
        if self.given and problem not in self.named:
            raise InputError(
                f"this names {problem}, but the command names {self._given_in_words()}; "
                "a file that names its problems needs no problem argument"
            )
        self.named[problem], self.current = None, problem
        self._ledger.variables = variables_of(problem)

    def take_name(self, line: str) -> bool:
        """Switches to the problem, if the line is nothing but its name, or a heading with it.

        The elements that a table shows above a product's variables name it once more.
        """
        if self._names_elements(line):
            self._ledger.settle()
            return True
        if self._takes_own_name(line):
            self._ledger.settle()
            return True
        heading = _HEADING.fullmatch(line)
        name = heading[1] if heading else line.strip(',;\t "').lstrip("#%* ").removesuffix(":")
        name = name.replace("*", "x")
        if is_a_name := looks_like_problem(name):
            self.use(one_problem(name))
            self._ledger.settle()
        return is_a_name

    def hear(self, words: str) -> None:
        """A title or a comment, which may mention the problem of the rows below it."""
        found = mention_in(words)
        if found and (found.is_heading or not self.is_own):
            self.mention = found

    def of_row(self, fits: Callable[[Problem], bool] = lambda _: True) -> Problem:
        """The problem of the next row, which `fits` those that it could belong to."""
        if self.mention:
            self._weigh(self.mention, fits)
        if self.current is not None:
            return self.current
        if self.given:
            raise InputError(
                f"the command names {self._given_in_words()}, and nothing says which of them this "
                "row belongs to; name one, or put a line such as `# C7,6` above the row"
            )
        raise InputError(
            "no problem is named for this row; give one as an argument, "
            "or put a line such as `# C7,6` or a column `problem` in the file"
        )

    def _takes_own_name(self, line: str) -> bool:
        """An inequality names a problem only as we write it: in a heading, or above its names."""
        words = line.lstrip("#%* ")
        if self.current and self.is_own and words in naming(self.current):
            return True
        heading = _OWN_HEADING.fullmatch(line)
        is_above = "=" in words and _above_variables(self._ledger.text).get(words)
        problem = (
            own_problem_called(heading[1] if heading else words) if heading or is_above else None
        )
        if problem is None or not (heading or is_above == naming(problem)[1]):
            return False
        self.use(problem)
        return True

    def _names_elements(self, line: str) -> bool:
        if not (self.current and _ELEMENTS.fullmatch(line)):
            return False
        words = re.sub(r"[#()]", "", line).replace(",", "x").split()
        return f" {' '.join(words)} " in f" {' '.join(self.current.graphs.elements)} "

    def _weigh(self, mention: Mention, fits: Callable[[Problem], bool]) -> None:
        current, other, self.mention = self.current, mention.problem, None
        if current is not None and (other == current or (fits(current) and not fits(other))):
            return
        if current is not None and mention.is_remark:
            if fits(current):
                self._ledger.note(
                    f"taken as a row of {current}, though the text above mentions {other}"
                )
        elif current is None or mention.is_heading or not fits(current):
            self.use(other)
        else:
            raise InputError(
                f"this row may belong to {current} or, after {quoted(mention.words)}, to {other}; "
                f"put the name alone on a line above it, as in `# {other}`"
            )

    def _given_in_words(self) -> str:
        first, *others = self.given
        return f"{len(self.given)} problems, from {first} to {others[-1]}" if others else str(first)
