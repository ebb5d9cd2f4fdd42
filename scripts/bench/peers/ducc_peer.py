"""ducc0, in one of the builds of scripts/bench/install.sh."""

from importlib import import_module

import numpy as np
from ducc0.healpix import Healpix_Base
from job import Job, Reals, empty_alm, empty_field, gauss_shape, to_complex, to_pairs


def _vector_scale(lmax: int) -> Reals:
    degrees = np.repeat(np.triu_indices(lmax + 1)[1], 2)
    return -np.sqrt(degrees * (degrees + 1.0))


def _healpix_rings(lmax: int) -> dict[str, Reals]:
    return Healpix_Base((lmax + 1) // 2, "RING").sht_info()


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
        field = empty_field(1, *gauss_shape(lmax))
        return Job(lambda: self.sht.synthesis_2d(alm=alm, map=field, spin=0, lmax=lmax, geometry="GL"), lambda: field)

    def analysis(self, lmax: int, values: Reals) -> Job:
        alm = empty_alm(lmax)[None]
        field = values.reshape(1, *gauss_shape(lmax))
        return Job(
            lambda: self.sht.analysis_2d(alm=alm, map=field, spin=0, lmax=lmax, geometry="GL"),
            lambda: to_pairs(lmax, alm),
        )

    def equiangular_synthesis(self, lmax: int, pairs: Reals) -> Job:
        alm = to_complex(lmax, pairs)[None]
        field = empty_field(1, 2 * lmax + 2, 2 * lmax + 2)
        return Job(lambda: self.sht.synthesis_2d(alm=alm, map=field, spin=0, lmax=lmax, geometry="F1"), lambda: field)

    def equiangular_analysis(self, lmax: int, values: Reals) -> Job:
        alm = empty_alm(lmax)[None]
        field = values.reshape(1, 2 * lmax + 2, 2 * lmax + 2)
        return Job(
            lambda: self.sht.analysis_2d(alm=alm, map=field, spin=0, lmax=lmax, geometry="F1"),
            lambda: to_pairs(lmax, alm),
        )

    def spin_synthesis(self, lmax: int, *sets: Reals, spin: int = 2) -> Job:
        alm = np.stack([to_complex(lmax, pairs) for pairs in sets])
        field = empty_field(2, *gauss_shape(lmax))
        return Job(
            lambda: self.sht.synthesis_2d(alm=alm, map=field, spin=spin, lmax=lmax, geometry="GL"), lambda: field
        )

    def spin_analysis(self, lmax: int, *fields: Reals, spin: int = 2) -> Job:
        alm = np.stack([empty_alm(lmax)] * 2)
        field = np.stack(fields).reshape(2, *gauss_shape(lmax))
        return Job(
            lambda: self.sht.analysis_2d(alm=alm, map=field, spin=spin, lmax=lmax, geometry="GL"),
            lambda: np.stack([to_pairs(lmax, row) for row in alm]),
        )

    # East and north are spin 1 of the toroidal and spheroidal series times -sqrt(l(l+1)), which is not timed.
    def vector_synthesis(self, lmax: int, spheroidal: Reals, toroidal: Reals) -> Job:
        return self.spin_synthesis(lmax, toroidal * _vector_scale(lmax), spheroidal * _vector_scale(lmax), spin=1)

    def vector_analysis(self, lmax: int, east: Reals, north: Reals) -> Job:
        job = self.spin_analysis(lmax, east, north, spin=1)
        return Job(job.run, lambda: job.result()[::-1] / np.minimum(_vector_scale(lmax), -1))

    def healpix_synthesis(self, lmax: int, pairs: Reals) -> Job:
        alm, rings = to_complex(lmax, pairs)[None], _healpix_rings(lmax)
        field = np.zeros((1, int(rings["nphi"].sum())))
        return Job(lambda: self.sht.synthesis(alm=alm, map=field, spin=0, lmax=lmax, **rings), lambda: field)

    def healpix_adjoint(self, lmax: int, values: Reals) -> Job:
        alm, rings = empty_alm(lmax)[None], _healpix_rings(lmax)
        return Job(
            lambda: self.sht.adjoint_synthesis(alm=alm, map=values[None], spin=0, lmax=lmax, **rings),
            lambda: 4 * np.pi * to_pairs(lmax, alm),
        )

    def points(self, lmax: int, pairs: Reals, latitudes: Reals, longitudes: Reals) -> Job:
        alm, values = to_complex(lmax, pairs)[None], np.zeros((1, len(latitudes)))
        places = np.radians(np.stack([90 - latitudes, longitudes], axis=1))
        return Job(
            lambda: self.sht.synthesis_general(alm=alm, map=values, spin=0, lmax=lmax, loc=places, epsilon=1e-10),
            lambda: values,
        )

    def rotation(self, lmax: int, pairs: Reals) -> Job:
        alm, rotated = to_complex(lmax, pairs), empty_alm(lmax)
        angles = np.radians([110, 50, 20])
        return Job(lambda: self.sht.rotate_alm(alm, lmax, *angles, out=rotated), lambda: to_pairs(lmax, rotated))
