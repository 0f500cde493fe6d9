"""Seeds: formulas that give facets outright. Each file declares one class."""
