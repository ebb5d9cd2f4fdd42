"""One reading for jobs/parse.js, on Linux. Usage: python shtools.py MODEL yes|no RESULT"""

import json
import re
import sys
import time
from pathlib import Path

import numpy as np
from pyshtools.shio import read_icgem_gfc


def peak_bytes() -> int:
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


path, sigmas, saved = sys.argv[1:]
Path("/proc/self/clear_refs").write_text("5")
baseline, start = peak_bytes(), time.perf_counter()
values, _, _, *errors = read_icgem_gfc(path, errors="formal" if sigmas == "yes" else None)
print(json.dumps({"milliseconds": 1000 * (time.perf_counter() - start), "bytes": peak_bytes() - baseline}))
np.concatenate([values, *errors]).tofile(saved)
