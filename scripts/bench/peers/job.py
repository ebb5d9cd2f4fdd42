"""What every peer shares: the shape of a job, and Tesseral's coefficients in the peers' convention."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]


class Job(NamedTuple):
    """Only `run` is timed. `result` gives its outcome in Tesseral's layout and convention."""

    run: Callable[[], object]
    result: Callable[[], Reals]


def orders(lmax: int) -> NDArray[np.int64]:
    """The order of each coefficient. Tesseral, ducc0, libsharp and SHTns all store by order, then by degree."""
    return np.repeat(np.arange(lmax + 1), np.arange(lmax + 1, 0, -1))


def _scale(lmax: int) -> Reals:
    order = orders(lmax)
    return np.where(order == 0, np.sqrt(4 * np.pi), np.sqrt(2 * np.pi)) * (1 - 2 * (order % 2))


def to_complex(lmax: int, pairs: Reals) -> Complexes:
    """Real 4π pairs (C, S) as coefficients of orthonormal complex harmonics with the Condon-Shortley phase."""
    alm = pairs.view(np.complex128).conj() * _scale(lmax)
    alm.imag[: lmax + 1] = 0
    return alm


def to_pairs(lmax: int, alm: Complexes) -> Reals:
    """The inverse of `to_complex`."""
    return (alm.ravel() / _scale(lmax)).conj().view(np.float64)


def empty_alm(lmax: int) -> Complexes:
    return np.full((lmax + 1) * (lmax + 2) // 2, 0j)


def empty_field(*shape: int) -> Reals:
    """Zeros. Unlike those of np.zeros they have their pages already, so that a first run does not pay for them."""
    return np.full(shape, 0.0)


def gauss_shape(lmax: int) -> tuple[int, int]:
    return lmax + 1, 2 * lmax + 2
