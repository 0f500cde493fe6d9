"""How a family tells the engine about its vertices."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import overload

from facetcli import kernel
from facetcli.problems.implicit import ImplicitHull
from facetcli.problems.rows import Point, unit_vector

Poll = Callable[[], None]  # to be called often during long work; it may raise


class PointList(Sequence[Point]):
    """Points in ascending order, each made only when it is asked for."""

    total: int  # unlike a length, it may pass a machine word

    @abstractmethod
    def point(self, index: int) -> Point: ...

    def __len__(self) -> int:
        return self.total

    @overload
    def __getitem__(self, index: int) -> Point: ...
    @overload
    def __getitem__(self, index: slice) -> list[Point]: ...
    def __getitem__(self, index: int | slice) -> Point | list[Point]:
        chosen = range(self.total)[index]
        return self.point(chosen) if isinstance(chosen, int) else list(map(self.point, chosen))


# A row whose vertices the kernel is to find, a hull to grow, or the vertices themselves.
VertexSource = kernel.OneRow | ImplicitHull | PointList


def unit_rays(width: int) -> list[Point]:
    return [unit_vector(width, position) for position in reversed(range(width))]
