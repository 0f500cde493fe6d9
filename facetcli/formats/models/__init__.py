"""Exact readers of the files in which solvers and modelling tools keep a model."""

from facetcli.formats.models.draft import ModelFile, Objective
from facetcli.formats.models.source import read_model

__all__ = ["ModelFile", "Objective", "read_model"]
