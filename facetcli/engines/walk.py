"""The engine `walk`: the kernel's adjacency walk, on threads or on a cluster."""

from collections.abc import Sequence
from functools import partial

from facetcli import kernel
from facetcli.engines.kernel_rows import KernelRows
from facetcli.engines.session import Session
from facetcli.errors import InternalError
from facetcli.problems.cone import Cone

# A cone that is the hull of points first gets a double description, up to this many rays.
_HULL_BUDGET = 5000
# A walk that is to stop early soon gives up on listing all the edges at a ray.
_SAMPLE_BUDGET = 3000
# So does one of two threads that seek neighbours. A walk on the edges shows far sooner that they
# are too many, but where they are few and degenerate, only the double description ends.
_HASTY_BUDGET = 3000


def settings() -> kernel.Settings:
    """The kernel's settings. Tests replace this function to force its rare paths."""
    return kernel.Settings()


class Walk:
    """Rays of a cone: all of them or `enough`, from `explore` or from `find_neighbours`."""

    def __init__(
        self,
        cone: Cone,
        name: str,
        session: Session,
        enough: int | None,
        *,
        will_list: bool,
        counts_orbits: bool = False,
    ) -> None:
        cone.require_sound(name)
        self._cone, self._name, self._session, self._enough = cone, name, session, enough
        levelled = range(len(cone.tilt) - 1)
        self._rule = kernel.RowRule(cone.lift, cone.tilt, levelled, cone.drop_zero_rhs)
        chosen = settings()
        chosen.keep_rays, chosen.counts_orbits = will_list and not cone.generators, counts_orbits
        if enough is not None:
            chosen.enough = min(enough, 2**63)
            chosen.budget = min(chosen.budget, enough + _SAMPLE_BUDGET)
        self._walk = kernel.Walk(cone.for_kernel(), chosen)

    def explore(self) -> None:
        self._poll()
        if self._enough is None:
            self._run_to_end()
        else:
            # One thread, so that the same rays are found on every run.
            self._walk.start(0, self._poll)
            self._walk.run(1, self._poll)

    def find_neighbours(self, is_tight: Sequence[bool]) -> bool:
        """Those of the ray on which these rows are tight. False if there are `enough` or more."""
        report = partial(self._session.run.report, f"{self._name}: seeking neighbours")
        try:
            self._walk.find_neighbours(is_tight, _HASTY_BUDGET, report)
        except kernel.TooLarge:
            return False
        return self._enough is None or self._walk.status()[0] < self._enough

    @property
    def complete(self) -> bool:
        return self._walk.status()[2]

    def count(self, orbits: bool) -> int:
        return self._walk.count(self._rule, orbits, self._session.run.threads, self._poll)

    def rows(self, orbits: bool) -> KernelRows:
        count = self._walk.status()[0] // (len(self._cone.symmetries) + 1 if orbits else 1)
        if self._cone.generators:  # a sample takes only a part of a large orbit
            count = self.count(orbits) if orbits else min(count, 2 * (self._enough or count))
        self._session.memory.check(
            f"before listing the {count:,} facets of {self._name}",
            count * (2 * len(self._cone.lift) + 40),
        )
        threads = self._session.run.threads
        return KernelRows(self._walk.sorted_rows(self._rule, orbits, threads, self._poll))

    def _run_to_end(self) -> None:
        session = self._session
        with session.saving_walk(self._cone, self._walk) as save_if_due:

            def poll() -> None:
                self._poll()
                save_if_due()

            self._walk.start(_HULL_BUDGET if self._cone.is_hull else 0, poll)
            if session.cluster:
                session.cluster.walk(self._cone, self._walk, poll)
            else:
                self._walk.run(session.run.threads, poll)
        if not self.complete:
            raise InternalError(f"the walk on {self._name} stopped with rays still to expand")

    def _poll(self) -> None:
        found, waiting, _ = self._walk.status()
        self._session.run.report(f"{self._name}: {found:,} found, {waiting:,} still to expand")
        self._session.memory.check(f"with {found:,} facets of {self._name} found")
