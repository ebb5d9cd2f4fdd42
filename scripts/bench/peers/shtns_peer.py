"""SHTns, with the plan that it chooses for itself."""

from importlib.metadata import version

import shtns
from job import Job, Reals, empty_alm, empty_field, gauss_shape, to_complex, to_pairs

# Its default, 1e-10, skips polar values that the other contestants compute.
POLAR_THRESHOLD = 1e-14


class Peer:
    def __init__(self) -> None:
        self.description = (
            f"{version('shtns')}, built for the host ({shtns.build_info().split('id: ')[-1]}), sht_gauss plan, "
            f"polar threshold {POLAR_THRESHOLD}"
        )
        self.plans: dict[int, shtns.sht] = {}

    def synthesis(self, lmax: int, pairs: Reals) -> Job:
        plan = self._plan(lmax)
        alm = to_complex(lmax, pairs)
        field = empty_field(*plan.spat_shape)
        return Job(lambda: plan.SH_to_spat(alm, field), lambda: field)

    def analysis(self, lmax: int, values: Reals) -> Job:
        plan = self._plan(lmax)
        alm = empty_alm(lmax)
        field = values.reshape(gauss_shape(lmax))
        return Job(lambda: plan.spat_to_SH(field, alm), lambda: to_pairs(lmax, alm))

    def _plan(self, lmax: int) -> shtns.sht:
        if lmax not in self.plans:
            plan = shtns.sht(lmax, nthreads=1)
            plan.set_grid(*gauss_shape(lmax), shtns.sht_gauss | shtns.SHT_PHI_CONTIGUOUS, POLAR_THRESHOLD)
            self.plans[lmax] = plan
        return self.plans[lmax]
