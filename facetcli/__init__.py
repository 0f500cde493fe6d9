"""List, verify and explain the facets of integer programming's master polyhedra.

Everything that a command does is one call here. Only the names in `__all__` are public. They are
listed in __init__.pyi, and loaded on first use, so that the command line starts quickly.

>>> import facetcli
>>> [facet.label for facet in facetcli.enumerate_facets("C5,4")]
['mic', 'auto mic']
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
