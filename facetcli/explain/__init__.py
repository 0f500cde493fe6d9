"""Derivations: finding them, replaying them, and counting them."""
