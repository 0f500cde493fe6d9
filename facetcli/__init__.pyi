# The public names. __init__.py reads them here, and loads each on first use.
from .api.adjacency import neighbours as neighbours
from .api.census import census as census, census_each as census_each
from .api.checking import verify as verify, verify_table as verify_table
from .api.choices import choices as choices
from .api.classes import (
    catalogue as catalogue,
    describe_classes as describe_classes,
    select_classes as select_classes,
)
from .api.classifying import classify as classify, classify_table as classify_table
from .api.comparing import diff as diff, verification as verification
from .api.corners import corner as corner
from .api.cutting import cut as cut, cut_each as cut_each
from .api.function_classes import (
    classify_function as classify_function,
    seed_function as seed_function,
)
from .api.functions import function as function, verify_function as verify_function
from .api.hunting import (
    conjecture as conjecture,
    shapes as shapes,
    simplest_images as simplest_images,
    verify_formula as verify_formula,
)
from .api.inputs import (
    expand as expand,
    inequality as inequality,
    looks_like_own_problem as looks_like_own_problem,
    problem as problem,
    read as read,
    read_row as read_row,
)
from .api.listing import (
    count as count,
    count_each as count_each,
    enumerate_each as enumerate_each,
    enumerate_facets as enumerate_facets,
)
from .api.mappings import apply as apply, tilt as tilt
from .api.output import (
    Rendering as Rendering,
    cone as cone,
    render as render,
    to_text as to_text,
    write as write,
)
from .api.pictures import plot as plot
from .api.points import verify_point as verify_point
from .api.seeds import seed as seed
from .api.separating import (
    separate as separate,
    separate_each as separate_each,
    separation as separation,
)
from .api.shooting import shoot as shoot, shoot_each as shoot_each
from .api.vertices import (
    count_vertices as count_vertices,
    vertices as vertices,
    vertices_each as vertices_each,
)
from .engines.options import Run as Run
from .errors import (
    FacetError as FacetError,
    InputError as InputError,
    InternalError as InternalError,
    LimitError as LimitError,
    NotAFacetError as NotAFacetError,
)
from .explain.derivation import Derivation as Derivation
from .formats.write.formats import format_for as format_for
from .formats.write.text import Screen as Screen, printable as printable
from .functions.function import Function as Function
from .optimize.mixed_row import Cut as Cut
from .problems.base import Inequality as Inequality, Problem as Problem
from .problems.spelling import looks_like_problem as looks_like_problem
from .results.catalogue_page import CataloguePage as CataloguePage
from .results.census import Census as Census, Censuses as Censuses
from .results.conjectures import Conjecture as Conjecture, Conjectures as Conjectures
from .results.corner import Corner as Corner, CornerCut as CornerCut
from .results.cuts import CutList as CutList, Cuts as Cuts
from .results.difference import Difference as Difference
from .results.enumeration import Counts as Counts, FacetLists as FacetLists
from .results.facet_list import FacetList as FacetList
from .results.filtering import Filter as Filter
from .results.formula_check import FormulaCheck as FormulaCheck
from .results.function_classes import (
    FunctionClasses as FunctionClasses,
    SeedFunction as SeedFunction,
)
from .results.function_verdict import FunctionVerdict as FunctionVerdict
from .results.point_verdict import PointVerdict as PointVerdict
from .results.record import Record as Record
from .results.report import Result as Result
from .results.separation import Separation as Separation, Separations as Separations
from .results.shapes import Shapes as Shapes
from .results.shooting import Shooting as Shooting, Shootings as Shootings
from .results.verification import Verification as Verification
from .results.vertex_list import VertexList as VertexList
from .results.vertex_lists import VertexLists as VertexLists
from .theorems.catalogue import Catalogue as Catalogue
from .verdicts.table import Table as Table
from .verdicts.verdict import Verdict as Verdict
from .version import __version__ as __version__
