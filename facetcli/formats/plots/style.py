"""One look for all pictures: legible in print, and without relying on colour alone."""

from typing import Any

# The palette of Okabe and Ito, which colour-blind readers can tell apart.
BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, GREY, INK = "#CC79A7", "#56B4E9", "#8C8C8C", "#222222"

SLOPES = [
    (BLUE, "solid"),
    (VERMILION, (0, (3, 1))),
    (GREEN, (0, (1, 0.8))),
    (ORANGE, (0, (4, 1, 1, 1))),
    (PURPLE, (0, (6, 1))),
    (SKY, (0, (2, 2))),
]
FURTHER_SLOPES = (GREY, "solid")

SETTINGS: dict[Any, Any] = {
    "font.size": 9,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "figure.constrained_layout.use": True,
    "legend.frameon": False,
    "savefig.dpi": 200,
    "text.parse_math": False,  # a dollar sign is a dollar sign
    "text.usetex": False,
    "svg.hashsalt": "facetcli",  # the same picture gives the same bytes
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
}
