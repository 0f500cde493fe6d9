"""What a record may hold beyond its row and its derivation."""

from typing import Any, NamedTuple

from facetcli.results.words import flat


class Column(NamedTuple):
    """A column of the CSV, and a key of the JSON."""

    key: str
    words: str | None = None  # how it reads beside the row, if it is said there
    only_in_tables: bool = False  # the other formats leave it to the label
    is_users_text: bool = False

    @classmethod
    def named(cls, key: str, is_users_text: bool = False) -> "Column":
        """One that reads as its name and its value, such as `orbit size 4`."""
        name = key.replace("_", " ").replace("{", "{{").replace("}", "}}")
        return cls(key, name + " {}", is_users_text=is_users_text)

    def said(self, value: Any) -> str:
        return self.words.format(flat(value)) if self.words else ""


# Of a facet of K(n)
K = Column("k", "k={}", only_in_tables=True)
BREAKPOINTS = Column("breakpoints", "breakpoints {}", only_in_tables=True)

# Of a verdict, which has words of its own for all of them
VERDICT = Column("verdict")
TRIVIAL = Column("trivial")
REASON = Column("reason")
WITNESS = Column("witness")
DIMENSION = Column("dimension")
POINTS = Column("points")
COMBINATION = Column("combination")  # in JSON only

ORBIT_SIZE = Column.named("orbit_size")
HITS = Column.named("hits")
VIOLATION = Column.named("violation")

# Of a row that came from a file
ID = Column.named("id", is_users_text=True)
GIVEN_LABEL = Column.named("given_label", is_users_text=True)
HINT = Column("hint", "{}")

# Of one kind of record each
SLOPES = Column.named("slopes")
UNIT = Column.named("unit")
SOURCE = Column("source")
ZEROS = Column("zeros")
ALTERNATIVES = Column("alternatives")
DEEP = Column("deep", "with --deep, {}")
RANK_AT_LEAST = Column("rank_at_least")
RANK_WITNESS = Column("rank_witness")
PARAMS = Column("params", "{}")
METHOD = Column("method", "{}")
CHANGE = Column("change", "{}")

BY_KEY = {column.key: column for column in list(vars().values()) if isinstance(column, Column)}


def column_for(key: str) -> Column:
    """The declared column, or a plain one for a key that a program has put in `Record.extra`."""
    return BY_KEY.get(key) or Column.named(key)
