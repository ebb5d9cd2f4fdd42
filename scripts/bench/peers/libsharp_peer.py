"""Debian's libsharp, called through its C interface."""

import subprocess
from collections.abc import Callable
from ctypes import CDLL, byref, c_char_p, c_double, c_void_p

from job import Complexes, Job, Reals, empty_alm, empty_field, gauss_shape, to_complex, to_pairs

MAP_TO_ALM = 0
ALM_TO_MAP = 1
DOUBLE_PRECISION = 1 << 4


class Peer:
    def __init__(self) -> None:
        self.library = CDLL("libsharp.so.0")
        self.library.sharp_architecture.restype = c_char_p
        version = subprocess.check_output(["dpkg-query", "--show", "--showformat=${Version}", "libsharp0"], text=True)
        self.description = (
            f"{version} from Debian, {64 * self.library.sharp_veclen()}-bit vectors, "
            f"{self.library.sharp_architecture().decode()} kernels"
        )

    def synthesis(self, lmax: int, pairs: Reals) -> Job:
        field = empty_field(*gauss_shape(lmax))
        return Job(self._plan(ALM_TO_MAP, lmax, to_complex(lmax, pairs), field), lambda: field)

    def analysis(self, lmax: int, values: Reals) -> Job:
        alm = empty_alm(lmax)
        return Job(self._plan(MAP_TO_ALM, lmax, alm, values), lambda: to_pairs(lmax, alm))

    def _plan(self, direction: int, lmax: int, alm: Complexes, field: Reals) -> Callable[[], object]:
        rows, columns = gauss_shape(lmax)
        geometry, layout = c_void_p(), c_void_p()
        self.library.sharp_make_gauss_geom_info(rows, columns, c_double(0), 1, columns, byref(geometry))
        self.library.sharp_make_triangular_alm_info(lmax, lmax, 1, byref(layout))
        # Pointers from `data_as` keep their arrays alive.
        arrays = [byref(array.ctypes.data_as(c_void_p)) for array in (alm, field)]
        return lambda: self.library.sharp_execute(direction, 0, *arrays, geometry, layout, DOUBLE_PRECISION, None, None)
