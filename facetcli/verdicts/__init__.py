"""Verdicts on inequalities, with the evidence for them."""
