"""Optimising over the facets without listing them: shooting, separation and cuts."""
