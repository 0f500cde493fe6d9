"""The stated limits. docs/limits.md lists them for users.

Those that differ by family are in each family's own module, and those of the search for
derivations in theorems/effort.py.
"""

from facetcli.errors import LimitError

ORDER = 20_000  # of any problem
PRODUCT_ORDER = 1_024  # of a product of cyclic groups
SUBGROUPS = 20_000  # that a mapping between products goes through
ORBIT = 200_000  # of a row, if it has to be gone through
PROBLEMS = 10_000  # that one range may name
ITEMS = 5_000  # of a 0/1 knapsack
WEIGHT = 10**15  # of an item, and the capacity
STATES = 20_000_000  # of the dynamic programme for a 0/1 knapsack
PACKING_STATES = 2_000_000  # of the one that counts its vertices
ROW_STATES = 20_000_000  # of the dynamic programme for a user's own row
GROUP_ORDER = 2_000_000  # of a user's own congruences
GROUP_STEPS = 500_000_000  # of the dynamic programme over that group
BRANCHED_ROW = 12  # variables, up to which branch and bound takes over from those programmes
VERTICES = 20_000_000  # that are listed, where their number is known beforehand
FORCED_VERTICES = 10**12  # the same with --force
DIGITS = 1_000  # of a number that is read
DENOMINATOR_DIGITS = 2_000  # of a row's common denominator
EXPONENT = 1_000  # of a decimal such as 1e-9
ARITHMETIC = 400  # characters of a position or a value in a formula
NESTING = 200  # of JSON brackets
FILE_BYTES = 256 << 20
LINE_LENGTH = 4_000_000  # characters, but for JSON
MODEL_ENTRIES = 4_000_000  # the rows of a model file times its columns
CELLS = 2 * ORDER + 100  # in a line
MEMBERS = 500_000  # candidates that listing a seed's members may go through
SEPARATION_WORK = 10**11  # items × capacity × largest weight, to separate reduction inequalities
SEPARATED_SUPPORT = 150  # the nonzeros of a point that is separated through the integer points
ROW_GENERATION = 2 * 10**10  # the work of that, in steps of about a nanosecond
CHECKED_CUT_VARIABLES = 20  # of a row whose cut is tested for being a facet of its hull
CHECKED_CUT_WORK = 10**6  # its variables × the square of its largest weight in coprime integers
ONE_OVER_K = 200  # the k of a class that is separated
TABLEAU = 50_000  # variables × rows and bounds, of a model whose corner is sought
CORNER_ORDER = 5_000  # of the group of a corner that is listed, without --force
CONE_VARIABLES = 300  # of a cone that is printed
DIAGRAM_VARIABLES = 2_000  # of a facet whose relations are drawn
CERTIFICATE_VARIABLES = 5_000
SEARCH_ORDER = 5_000  # past it, a row is only matched against the seeds
RESTRICTED_ORDER = 1_024  # of a master problem whose facets `restrict` takes
RESTRICTED_WEIGHT = 100  # the same for the n of K(n,r)
NODES = 30_000  # of one branch and bound on a user's own problem
NODE_ENTRIES = 30_000_000  # in the simplex tables of those nodes
BRANCHED_VARIABLES = 100  # of a problem that needs one
HULL_NODES = 300_000  # of all those for one hull, without --force
HULL_FACETS = 20_000  # of a hull while it grows, without --force
HULL_POINTS = 20_000  # the same for its points
HULL_PAIRS = 30_000_000  # the same for the product of those two
RECESSION_RAYS = 20_000  # of a cone of directions that a further row is to cut
BREAKPOINTS = 2_000  # of a piecewise linear function
UNKNOWNS = 1_000  # slopes and jumps in the system that decides whether it is extreme
MOVES = 2_000_000  # that are tried in carrying its covered intervals on
TENTS = 10_000  # in its perturbation on uncovered intervals
NEIGHBOURS = 100_000  # of one facet


def require_within(value: int, limit: int, what: str, advice: str = "") -> None:
    if value > limit:
        raise passed(limit, what, advice)


def passed(limit: int, what: str, advice: str = "") -> LimitError:
    message = f"{what} is past the limit of {limit:,}"
    return LimitError(f"{message}; {advice}" if advice else message)
