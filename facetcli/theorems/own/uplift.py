"""Lifting an integer variable up from its lower bound."""

from facetcli.theorems.own.lifting import Lifting


class Uplift(Lifting):
    name = "uplift"
    sign = 1
