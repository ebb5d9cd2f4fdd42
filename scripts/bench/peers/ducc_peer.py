"""ducc0, in one of the builds of scripts/bench/install.sh."""

from importlib import import_module

import numpy as np
from job import Job, Reals, empty_alm, gauss_shape, to_complex, to_pairs


class Peer:
    def __init__(self, build: str) -> None:
        module = import_module(f"ducc0_{build}")
        if build == "128" and module.vector_bits != 128:
            raise RuntimeError(f"The 128-bit build of ducc0 has {module.vector_bits}-bit vectors.")
        self.sht = module.sht
        self.description = (
            f"{module.__version__}, {module.vector_bits}-bit vectors, {module.compiler}, "
            f"-O3 -ffast-math -flto -march={'native' if build == 'host' else 'x86-64'}"
        )

    def synthesis(self, lmax: int, pairs: Reals) -> Job:
        alm = to_complex(lmax, pairs)[None]
        field = np.zeros((1, *gauss_shape(lmax)))
        return Job(lambda: self.sht.synthesis_2d(alm=alm, map=field, spin=0, lmax=lmax, geometry="GL"), lambda: field)

    def analysis(self, lmax: int, values: Reals) -> Job:
        alm = empty_alm(lmax)[None]
        field = values.reshape(1, *gauss_shape(lmax))
        return Job(
            lambda: self.sht.analysis_2d(alm=alm, map=field, spin=0, lmax=lmax, geometry="GL"),
            lambda: to_pairs(lmax, alm),
        )

    def rotation(self, lmax: int, pairs: Reals) -> Job:
        alm, rotated = to_complex(lmax, pairs), empty_alm(lmax)
        angles = np.radians([110, 50, 20])
        return Job(lambda: self.sht.rotate_alm(alm, lmax, *angles, out=rotated), lambda: to_pairs(lmax, rotated))
