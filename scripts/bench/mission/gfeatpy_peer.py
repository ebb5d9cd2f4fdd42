"""One timed run of gfeatpy for scripts/bench/jobs/mission.js.

Usage: gfeatpy_peer.py LMAX (solve | map) OUTPUT. Prints the time of that step and the orbit's radius as JSON, and
saves the sigmas, by degree and then by order from -l to l, or the map.
"""

import json
import math
import sys
from time import perf_counter

import numpy as np
from gfeatpy import gravity, observation

lmax, step, output = int(sys.argv[1]), sys.argv[2], sys.argv[3]
start = perf_counter()
pair = observation.Range(lmax, 457, 30, math.radians(89), 220e3)
pair.set_observation_error(lambda f: 2e-6 * math.sqrt(1 + (2e-3 / f) ** 4), lambda f: 1e-10 * math.sqrt(1 + 5e-3 / f))
pair.solve()
result = pair.get_sigma_x()
if step == "map":
    start = perf_counter()
    result = pair.synthesis(360, 180, gravity.GeoidHeight())[2]
milliseconds = 1000 * (perf_counter() - start)
if step == "solve":
    result = [result[n, m] if m >= 0 else result[-m - 1, n] for n in range(2, lmax + 1) for m in range(-n, n + 1)]
np.ascontiguousarray(result).tofile(output)
print(json.dumps({"milliseconds": milliseconds, "radius": pair.get_radius()}))
