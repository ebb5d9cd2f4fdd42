"""What pyshtools makes of Mars, as JSON. Usage: planets.py GMM3 TOPOGRAPHY"""

import json
import sys

import numpy as np
import pyshtools as pysh
from pyshtools import gravmag

A, F, OMEGA, W0, GRID = 3395428.0, 0.005227617843759314, 7.088218127854995e-5, 12654875.0, 120

model = pysh.SHGravCoeffs.from_file(sys.argv[1], header_units="km", errors=True, omega=OMEGA)
shape = pysh.SHCoeffs.from_file(sys.argv[2], lmax=30)
series = (model.coeffs, model.gm, model.r0)
level = (model.coeffs, model.r0, model.gm, W0)
# MakeGeoidGridDH stops with a Fortran error for sampling 1, so only sampling 2 is asked of it.
geoids = [
    gravmag.MakeGeoidGridDH(*level, omega=OMEGA, r=3390e3, order=order, lmax=40, lmax_calc=30, a=A, f=F)
    for order in (1, 2, 3)
]
relief = pysh.SHGravCoeffs.from_shape(shape, 2900.0, model.gm, nmax=7, lmax=30, lmax_grid=GRID)
answers = {
    "geoids": [geoid.ravel() for geoid in geoids],
    "geoid": gravmag.MakeGeoidGridDH(*level, omega=OMEGA, a=A, f=F)[:, ::2].ravel(),
    "vector": [part.ravel() for part in gravmag.MakeGravGridDH(*series, a=A, f=F, omega=OMEGA, sampling=1)[:3]],
    "tensor": [part.ravel() for part in gravmag.MakeGravGradGridDH(*series, a=A, f=F, sampling=1)],
    "spectra": {name: model.spectrum(function=name) for name in ("geoid", "potential", "radial", "total")},
    "relief": {"radius": relief.r0, "coefficients": relief.coeffs},
}
json.dump(answers, sys.stdout, default=np.ndarray.tolist)
