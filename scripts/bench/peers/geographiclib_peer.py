"""GeographicLib's SphericalHarmonic, which takes one point at a time, in a C++ loop."""

import ctypes
import os
from functools import partialmethod
from pathlib import Path

import numpy as np
from job import Job, Reals

LIBRARY = ctypes.CDLL(str(Path(os.environ["PYTHONPATH"]) / "geographiclib.so"))
LIBRARY.version.restype = ctypes.c_char_p


class Peer:
    description = f"{LIBRARY.version().decode()}, Debian's package"

    def _job(self, is_gradient: bool, lmax: int, pairs: Reals, constants: Reals, points: Reals) -> Job:
        gm, radius, *_ = constants
        LIBRARY.prepare(lmax, pairs.ctypes, ctypes.c_double(radius))
        count = len(points) // 3
        out = np.zeros(count * (3 if is_gradient else 1))
        return Job(lambda: LIBRARY.evaluate(count, points.ctypes, is_gradient, out.ctypes), lambda: out * gm / radius)

    potential_points = partialmethod(_job, False)
    vector_points = partialmethod(_job, True)
