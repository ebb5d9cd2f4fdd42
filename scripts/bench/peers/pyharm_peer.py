"""CHarm, through pyharm. Its vectors point north, west and up, and it knows no rotation."""

from importlib.metadata import version

import numpy as np
import pyharm
from job import Job, Reals


def _model(lmax: int, pairs: Reals, constants: Reals) -> pyharm.shc.Shc:
    cosines, sines = pairs.reshape(-1, 2).T.copy()
    return pyharm.shc.Shc.from_arrays(lmax, cosines, sines, constants[0], constants[1])


def _scattered(points: Reals) -> pyharm.crd.PointSctr:
    x, y, z = points.reshape(3, -1)
    return pyharm.crd.PointSctr.from_arrays(
        np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x), np.hypot(np.hypot(x, y), z)
    )


class Peer:
    description = f"pyharm {version('pyharm')}, PyPI's wheel (AVX)"

    def gravity_grid(self, lmax: int, pairs: Reals, constants: Reals) -> Job:
        _, radius, flattening, omega = constants
        model, size = _model(lmax, pairs, constants), 2 * lmax + 2
        lat = np.pi * (size // 2 - np.arange(size + 1)) / size
        radii = radius / np.hypot(np.cos(lat), np.sin(lat) / (1 - flattening))
        grid = pyharm.crd.PointGrid.from_arrays(lat, 2 * np.pi * np.arange(size) / size, radii)
        latest: dict[str, Reals] = {}

        def run() -> None:
            latest.update(value=pyharm.shs.point(grid, model, lmax), vector=pyharm.shs.point_grad1(grid, model, lmax))

        def result() -> Reals:
            north, west, up = latest["vector"]
            cosine, sine = np.cos(lat)[:, None], np.sin(lat)[:, None]
            outward = omega**2 * radii[:, None] * cosine
            potential = latest["value"] + outward * radii[:, None] * cosine / 2
            return np.array([potential / radius, up + outward * cosine, outward * sine - north, -west])[:, 1:-1]

        return Job(run, result)

    def potential_points(self, lmax: int, pairs: Reals, constants: Reals, points: Reals) -> Job:
        model, sites = _model(lmax, pairs, constants), _scattered(points)
        return Job(*[lambda: pyharm.shs.point(sites, model, lmax)] * 2)

    def vector_points(self, lmax: int, pairs: Reals, constants: Reals, points: Reals) -> Job:
        model, sites = _model(lmax, pairs, constants), _scattered(points)

        def result() -> Reals:
            north, west, up = pyharm.shs.point_grad1(sites, model, lmax)
            outward = up * np.cos(sites.lat) - north * np.sin(sites.lat)
            cosine, sine = np.cos(sites.lon), np.sin(sites.lon)
            polar = up * np.sin(sites.lat) + north * np.cos(sites.lat)
            return np.array([outward * cosine + west * sine, outward * sine - west * cosine, polar])

        return Job(lambda: pyharm.shs.point_grad1(sites, model, lmax), result)
