"""K(10,r) for r > 10, beside a labelled list of the last release."""

from measure import WORK, once, ours, report, side_by_side
from releases import LAST, released_command

RIGHT_HAND_SIDES = (*range(11, 301), 20_000)
YARDSTICK = "C27,26"


def labelled(r):
    return ours("enumerate", f"K10,{r}", "-o", WORK / "list.txt")


def beside_a_long_list():
    slowest = max(RIGHT_HAND_SIDES, key=lambda r: once(*labelled(r)).seconds)
    yardstick = (released_command(LAST), "enumerate", YARDSTICK, "-o", WORK / "list.txt")
    own, other = side_by_side(labelled(slowest), yardstick)
    what = f"the slowest K10,r over {YARDSTICK} at {LAST}"
    report(
        what, own / other, "x", at_most=1, detail=f"K10,{slowest}: {own:.1f} s and {other:.1f} s"
    )
