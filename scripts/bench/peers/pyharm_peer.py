"""CHarm, through pyharm. Its vectors point north, west and up, and it knows no rotation."""

from importlib.metadata import version

import numpy as np
import pyharm
from job import Job, Reals

# Normal gravity of WGS 84 at the equator and at the poles, in m/s².
EQUATORIAL_GRAVITY, POLAR_GRAVITY = 9.7803253359, 9.8321849379


def _model(lmax: int, pairs: Reals, constants: Reals) -> pyharm.shc.Shc:
    cosines, sines = pairs.reshape(-1, 2).T.copy()
    return pyharm.shc.Shc.from_arrays(lmax, cosines, sines, constants[0], constants[1])


def _scattered(points: Reals) -> pyharm.crd.PointSctr:
    x, y, z = points.reshape(3, -1)
    return pyharm.crd.PointSctr.from_arrays(
        np.arctan2(z, np.hypot(x, y)), np.arctan2(y, x), np.hypot(np.hypot(x, y), z)
    )


def _on_ellipsoid(constants: Reals, latitudes: Reals) -> pyharm.crd.PointGrid:
    """Rows at geodetic latitudes in degrees, and twice as many columns."""
    _, radius, flattening, _ = constants
    geodetic, columns = np.radians(latitudes), 2 * len(latitudes)
    lat = np.arctan2((1 - flattening) ** 2 * np.sin(geodetic), np.cos(geodetic))
    radii = radius / np.hypot(np.cos(lat), np.sin(lat) / (1 - flattening))
    return pyharm.crd.PointGrid.from_arrays(lat, 2 * np.pi * np.arange(columns) / columns, radii)


def _normal_field(constants: Reals, latitudes: Reals) -> tuple[float, Reals]:
    """The potential of the ellipsoid, and Somigliana's gravity on it."""
    gm, major, flattening, omega = constants
    minor, focus = major * (1 - flattening), major * np.sqrt(flattening * (2 - flattening))
    cosine, sine = np.cos(np.radians(latitudes)), np.sin(np.radians(latitudes))
    weighted = major * EQUATORIAL_GRAVITY * cosine**2 + minor * POLAR_GRAVITY * sine**2
    potential = gm / focus * np.arctan(focus / minor) + (omega * major) ** 2 / 3
    return potential, weighted / np.hypot(major * cosine, minor * sine)


class Peer:
    description = f"{version('pyharm')}, PyPI's wheel (AVX)"

    def gravity_grid(self, lmax: int, pairs: Reals, constants: Reals, latitudes: Reals) -> Job:
        _, radius, _, omega = constants
        model, grid = _model(lmax, pairs, constants), _on_ellipsoid(constants, latitudes)
        lat, radii = grid.lat, grid.r
        latest: dict[str, Reals] = {}

        def run() -> None:
            latest.update(value=pyharm.shs.point(grid, model, lmax), vector=pyharm.shs.point_grad1(grid, model, lmax))

        def result() -> Reals:
            north, west, up = latest["vector"]
            cosine, sine = np.cos(lat)[:, None], np.sin(lat)[:, None]
            outward = omega**2 * radii[:, None] * cosine
            potential = latest["value"] + outward * radii[:, None] * cosine / 2
            return np.array([potential / radius, up + outward * cosine, outward * sine - north, -west])

        return Job(run, result)

    def height_anomaly_grid(self, lmax: int, pairs: Reals, constants: Reals, latitudes: Reals) -> Job:
        """Only the potential is timed, and not Bruns' formula."""
        *_, omega = constants
        model, grid = _model(lmax, pairs, constants), _on_ellipsoid(constants, latitudes)
        level, gravity = _normal_field(constants, latitudes)
        centrifugal = (omega * grid.r * np.cos(grid.lat)) ** 2 / 2
        latest: dict[str, Reals] = {}
        return Job(
            lambda: latest.update(value=pyharm.shs.point(grid, model, lmax)),
            lambda: (latest["value"] + (centrifugal - level)[:, None]) / gravity[:, None],
        )

    def potential_points(self, lmax: int, pairs: Reals, constants: Reals, points: Reals) -> Job:
        model, sites = _model(lmax, pairs, constants), _scattered(points)
        latest: dict[str, Reals] = {}
        return Job(lambda: latest.update(value=pyharm.shs.point(sites, model, lmax)), lambda: latest["value"])

    def vector_points(self, lmax: int, pairs: Reals, constants: Reals, points: Reals) -> Job:
        model, sites = _model(lmax, pairs, constants), _scattered(points)
        latest: dict[str, Reals] = {}

        def result() -> Reals:
            north, west, up = latest["vector"]
            outward = up * np.cos(sites.lat) - north * np.sin(sites.lat)
            cosine, sine = np.cos(sites.lon), np.sin(sites.lon)
            polar = up * np.sin(sites.lat) + north * np.cos(sites.lat)
            return np.array([outward * cosine + west * sine, outward * sine - west * cosine, polar])

        return Job(lambda: latest.update(vector=pyharm.shs.point_grad1(sites, model, lmax)), result)
