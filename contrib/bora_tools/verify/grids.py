"""Brings a field from its grid to other places."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
from scipy.interpolate import RegularGridInterpolator
from scipy.spatial import KDTree

from bora_tools.constants import RADIUS
from bora_tools.reader import Field, unit_vectors


def regridded(source: Field, target: Field, is_wind: bool = False, is_window: bool = False) -> np.ndarray:
    """Cubic between global grids, and else bilinear. A source that `is_window` does not cover the globe."""
    if source.is_on_map and np.array_equal(source.places, target.places):
        return source.values
    if is_window or source.is_on_map or target.is_on_map:
        return at_points(source, *target.places)
    return _on_globe(source, target, is_wind)


def at_points(source: Field, lon: np.ndarray, lat: np.ndarray) -> np.ndarray:
    """Bilinearly, and NaN outside the grid."""
    longitudes, values = source.longitudes, source.values
    if source.is_on_map:
        axes, points = tuple(np.arange(size) for size in values.shape), _indices(source, lon, lat)
    else:
        if goes_round(source):
            longitudes, values = np.r_[longitudes, longitudes[0] + 360], np.c_[values, values[:, 0]]
        axes, points = (source.latitudes, longitudes), (lat, (lon - longitudes[0]) % 360 + longitudes[0])
    return np.asarray(RegularGridInterpolator(axes, values, bounds_error=False)(points))


def amounts_on(source: Field, target: Field) -> np.ndarray:
    """The means over the target's boxes if the source is much finer, since rain is patchy."""
    bilinear = at_points(source, *target.places)
    if any(np.median(spacings(source), axis=(1, 2)) > 0.7 * np.median(spacings(target), axis=(1, 2))):
        return bilinear
    n_rows, n_columns = target.values.shape
    sums, counts = np.zeros((2, bilinear.size))
    indices = _indices(target, *source.places)
    # A point on the edge between boxes is shared among them.
    for nudges in product((-0.01, 0.01), repeat=2):
        rows, columns = (
            np.rint(index + nudge).astype(int) for index, nudge in zip(indices, nudges, strict=True)
        )
        columns = columns % n_columns if goes_round(target) else columns
        inside = (rows >= 0) & (rows < n_rows) & (columns >= 0) & (columns < n_columns)
        boxes = (rows * n_columns + columns)[inside]
        sums += np.bincount(boxes, source.values[inside], sums.size)
        counts += np.bincount(boxes, minlength=sums.size)
    means = (sums / np.maximum(counts, 1)).reshape(bilinear.shape)
    return np.where((counts.reshape(bilinear.shape) > 0) & np.isfinite(bilinear), means, bilinear)


def spacings(grid: Field) -> np.ndarray:
    """At each point, the distance between rows and that between columns, in km."""
    return RADIUS / 1000 * np.linalg.norm(np.gradient(unit_vectors(*grid.places), axis=(0, 1)), axis=-1)


def goes_round(grid: Field) -> bool:
    """Whether the last column lies beside the first."""
    row = np.unwrap(grid.longitudes[0], period=360) if grid.is_on_map else grid.longitudes
    return bool(np.ptp(row) * (1 + 1.5 / row.size) > 360)


def _indices(grid: Field, lon: np.ndarray, lat: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The fractional row and column of each place, along the grid's tangents at the nearest point."""
    nodes, all_tangents, tree = _geometry(_SameGrid(grid))
    places = unit_vectors(lon, lat)
    nearest = np.unravel_index(tree.query(places)[1], grid.values.shape)
    tangents, offsets = all_tangents[nearest], places - nodes[nearest]
    # By least squares. The small term serves a pole, where one tangent vanishes.
    metric = tangents @ np.swapaxes(tangents, -1, -2) + 1e-20 * np.eye(2)
    steps = np.linalg.solve(metric, tangents @ offsets[..., None])[..., 0]
    # The far side of the planet has no offset along the tangents.
    steps[np.linalg.norm(offsets, axis=-1) > np.linalg.norm(tangents, axis=(-2, -1))] = -grid.values.size
    steps[np.abs(steps) < 1e-3] = 0  # Rounding must not push a place over the edge.
    return nearest[0] + steps[..., 0], nearest[1] + steps[..., 1]


@dataclass
class _SameGrid:
    """Makes fields on one grid one key of a cache."""

    field: Field

    def __hash__(self) -> int:
        return hash(self.field.values.shape)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _SameGrid) and all(
            map(np.array_equal, self.field.places, other.field.places)
        )


@lru_cache(maxsize=4)
def _geometry(grid: _SameGrid) -> tuple[np.ndarray, np.ndarray, KDTree]:
    """The points in space, their tangents along both axes, and a tree for finding them."""
    nodes = unit_vectors(*grid.field.places)
    # Without these options, the search is slow for places far outside the grid.
    tree = KDTree(nodes.reshape(-1, 3), balanced_tree=False, compact_nodes=False)
    return nodes, np.stack(np.gradient(nodes, axis=(0, 1)), axis=-2), tree


def _on_globe(source: Field, target: Field, is_wind: bool) -> np.ndarray:
    """By cubics through four points each way, along great circles across the poles."""
    inner = np.abs(source.latitudes) < 89.999
    latitudes = source.latitudes[inner]

    def rows(shift: float) -> np.ndarray:
        ring = np.concatenate([source.longitudes - 360, source.longitudes, source.longitudes + 360])
        return _cubic(ring, np.tile(source.values, 3).T, (target.longitudes + shift) % 360).T

    beyond = (-1 if is_wind else 1) * rows(180)[inner][::-1]
    knots = np.concatenate([-180 - latitudes[::-1], source.latitudes, 180 - latitudes[::-1]])
    return _cubic(knots, np.concatenate([beyond, rows(0), beyond]), target.latitudes)


def _cubic(knots: np.ndarray, values: np.ndarray, points: np.ndarray) -> np.ndarray:
    """Along the first axis of `values`."""
    near = np.searchsorted(knots, points)[:, None] + np.arange(-2, 2)
    result = np.zeros((points.size, values.shape[1]))
    for i in range(4):
        others = knots[np.delete(near, i, axis=1)]
        weight = np.prod((points[:, None] - others) / (knots[near[:, [i]]] - others), axis=1)[:, None]
        # A point on a knot takes nothing from a gap beside it.
        result += np.where(np.abs(weight) < 1e-9, 0, weight * values[near[:, i]])
    return result
