"""Piecewise linear functions on [0, 1], for Gomory and Johnson's infinite group problem."""
