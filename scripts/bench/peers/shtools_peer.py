"""SHTOOLS, the Fortran back end of pyshtools.

Its Gauss grid always has 2·lmax + 1 columns, so rows are resampled outside the timing.
"""

import numpy as np
import pyshtools
from job import Job, Reals, gauss_shape
from pyshtools.backends import shtools


def _resample(field: Reals, lmax: int, columns: int) -> Reals:
    return np.fft.irfft(np.fft.rfft(field, norm="forward")[:, : lmax + 1], columns, norm="forward")


def _square(lmax: int, pairs: Reals) -> Reals:
    order, degree = np.triu_indices(lmax + 1)
    cilm = np.zeros((2, lmax + 1, lmax + 1), order="F")
    cilm[:, degree, order] = pairs.reshape(-1, 2).T
    return cilm


def _degrees(lmax: int, rows: Reals) -> dict[str, int]:
    """Asks for so many rows, with the sums still ending at lmax."""
    return {"lmax": int(rows[0]) // 2 - 1, "lmax_calc": lmax}


class Peer:
    description = (
        f"{pyshtools.__version__}, Fortran back end, PyPI's wheel; "
        "it allocates each result, and its Gauss grid has one column fewer"
    )

    def synthesis(self, lmax: int, pairs: Reals) -> Job:
        nodes, _ = shtools.SHGLQ(lmax)
        cilm = _square(lmax, pairs)
        latest: dict[str, Reals] = {}
        return Job(
            lambda: latest.update(field=shtools.MakeGridGLQ(cilm, nodes)),
            lambda: _resample(latest["field"], lmax, gauss_shape(lmax)[1]),
        )

    def gravity_grid(self, lmax: int, pairs: Reals, constants: Reals, rows: Reals) -> Job:
        gm, radius, flattening, omega = constants
        cilm = _square(lmax, pairs)
        latest: dict[str, tuple[Reals, ...]] = {}
        options = {"a": radius, "f": flattening, "omega": omega, "normal_gravity": 0, **_degrees(lmax, rows)}

        def result() -> Reals:
            radial, theta, phi, _, potential = latest["grids"]
            return np.array([potential / radius, radial, theta, phi])[:, 1:]

        return Job(lambda: latest.update(grids=pyshtools.gravmag.MakeGravGridDH(cilm, gm, radius, **options)), result)

    def geoid_grid(self, lmax: int, pairs: Reals, constants: Reals, rows: Reals, level: Reals) -> Job:
        gm, radius, flattening, omega = constants
        cilm = _square(lmax, pairs)
        latest: dict[str, Reals] = {}
        # It stops with a Fortran error for sampling 1.
        options = {"a": radius, "f": flattening, "omega": omega, "sampling": 2, **_degrees(lmax, rows)}
        return Job(
            lambda: latest.update(geoid=pyshtools.gravmag.MakeGeoidGridDH(cilm, radius, gm, level[0], **options)),
            lambda: latest["geoid"],
        )

    def analysis(self, lmax: int, values: Reals) -> Job:
        nodes, weights = shtools.SHGLQ(lmax)
        order, degree = np.triu_indices(lmax + 1)
        field = np.asfortranarray(_resample(values.reshape(gauss_shape(lmax)), lmax, 2 * lmax + 1))
        latest: dict[str, Reals] = {}
        return Job(
            lambda: latest.update(cilm=shtools.SHExpandGLQ(field, weights, nodes)),
            lambda: latest["cilm"][:, degree, order].T,
        )
