"""One look for all pictures: legible in print, and without relying on colour alone."""

from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style

# The palette of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, GREY, INK = "#CC79A7", "#56B4E9", "#8C8C8C", "#222222"
PALE = "#E4E4E4"  # of grid lines

# A colour and a dash pattern for each line that has to be told from the others.
GREATEST_SLOPE, LEAST_SLOPE = (BLUE, "solid"), (VERMILION, (0, (3, 0.8)))
OTHER_SLOPES = [
    (GREEN, (0, (1, 0.6))),
    (ORANGE, (0, (4, 0.8, 1, 0.8))),
    (PURPLE, (0, (6, 0.8))),
    (SKY, (0, (2, 1))),
]
RARE_SLOPES = (GREY, "solid")
# The same, with a marker, for whole curves.
CURVES: list[dict[str, Any]] = [
    {"color": BLUE, "ls": "solid", "marker": "o"},
    {"color": VERMILION, "ls": "dashed", "marker": "s"},
    {"color": GREEN, "ls": "dashdot", "marker": "^"},
    {"color": ORANGE, "ls": "dotted", "marker": "D"},
    {"color": PURPLE, "ls": "solid", "marker": "v"},
    {"color": SKY, "ls": "dashed", "marker": "P"},
    {"color": INK, "ls": "dashdot", "marker": "X"},
    {"color": GREY, "ls": "dotted", "marker": "*"},
]

SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "figure.constrained_layout.use": True,
    "legend.frameon": False,
    "savefig.dpi": 200,
    "text.parse_math": False,  # a dollar sign is a dollar sign
    "svg.hashsalt": "facetcli",  # the same picture gives the same bytes
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
}


def applied() -> AbstractContextManager[None]:
    """The settings, over matplotlib's defaults and not the user's: with `use_mathtext` there, for
    one, a tick would show its markup."""
    return matplotlib.style.context(["default", SETTINGS])
