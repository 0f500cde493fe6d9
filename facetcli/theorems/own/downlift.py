"""Lifting an integer variable down from its upper bound."""

from facetcli.theorems.own.lifting import Lifting


class Downlift(Lifting):
    name = "downlift"
    sign = -1
