"""One peer takes monthly files to 0.5° grids of water height: mean removed, Gaussian of 300 km.

Usage: peer.py NAME FOLDER OUTPUT. Prints the seconds and the peer's Love numbers k as JSON, and writes every seventh
value of the grids to OUTPUT, in metres, from the north and from 180° W. Imports are not timed.
"""

import json
import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from time import perf_counter

import numpy as np

LMAX = 96
Job = tuple[Callable[[list[Path]], np.ndarray], np.ndarray]


def pyshbundle_job() -> Job:
    from pyshbundle import TWSCalc, extract_SH_data, lovenr

    def run(paths: list[Path]) -> np.ndarray:
        months = np.zeros((len(paths), LMAX + 1, 2 * LMAX + 1))
        for month, path in zip(months, paths, strict=True):
            for (degree, order), row in extract_SH_data(str(path), "csr")["coefficients"].items():
                month[degree, LMAX - order] = row["Slm"]
                month[degree, LMAX + order] = row["Clm"]
        return TWSCalc(months - months.mean(axis=0), LMAX, 0.5, 300, len(paths)) / 1000

    return run, np.ravel(lovenr(LMAX))


def l3py_job() -> Job:
    import l3py

    def run(paths: list[Path]) -> np.ndarray:
        months = [l3py.io.loadgfc(path) for path in paths]
        mean = sum(months[1:], months[0]) / len(months)
        gaussian = l3py.filter.Gaussian(300)
        return np.array([gaussian.filter(month - mean).to_grid(kernel="ewh").values for month in months])

    return run, np.loadtxt(Path(l3py.__file__).parent / "data" / "loadLoveNumbers_Gegout97.txt")


def sagea_job() -> Job:
    from sagea import SHC
    from sagea.physics.love_number import LoveNumber

    love = LoveNumber()
    love.configuration.set_lmax(LMAX)

    def run(paths: list[Path]) -> np.ndarray:
        changes = SHC.io.from_gfc(paths, lmax=LMAX, key="GRCOF2").de_mean().filter.gaussian(300)
        return changes.convert("Geopotential", "EWH").synthesize.to_grid(0.5).value[:, ::-1]

    return run, love.get_Love_number()


def main() -> None:
    name, folder, output = sys.argv[1:]
    with redirect_stdout(sys.stderr):
        run, love = {"pyshbundle": pyshbundle_job, "l3py": l3py_job, "SaGEA": sagea_job}[name]()
        start = perf_counter()
        grids = run(sorted(Path(folder).iterdir()))
        seconds = perf_counter() - start
    grids.ravel()[::7].tofile(output)
    print(json.dumps({"seconds": seconds, "k": love[: LMAX + 1].tolist()}))


if __name__ == "__main__":
    main()
