"""Measure separate pieces."""

import numpy as np
import shapely

from .readers import read


def outlines(path):
    """The closed pieces in a file, as polygons, and the layer of each."""
    lines = [line for line in read(path) if line.layer.startswith(("pieces", "color-"))]
    assert all(line.closed for line in lines)
    return np.array([line.polygon for line in lines]), [line.layer for line in lines]


def least_gap(polygons, reach):
    one, other = shapely.STRtree(polygons).query(polygons, "dwithin", distance=reach)
    return shapely.distance(polygons[one[one < other]], polygons[other[one < other]]).min(
        initial=reach
    )


def signature(polygon):
    """Figures that moving and turning a shape leave alone, and that mirroring changes."""
    points = shapely.get_coordinates(polygon.exterior) @ [1, 1j]
    points = (points - complex(*polygon.centroid.coords[0])) / polygon.area**0.5
    # Moments of the area, from a fan of triangles about the centroid.
    a, b = points[:-1], points[1:]
    weights = (a.conj() * b).imag
    nodes = [(a + b) / 3, (a + b) / 5, (3 * a + b) / 5, (a + 3 * b) / 5]
    shares = np.array([-27, 25, 25, 25])[:, None] / 48 * weights / weights.sum()
    second, third, skew = (
        (shares * np.power(nodes, p) * np.conj(nodes) ** q).sum()
        for p, q in ((2, 0), (3, 0), (2, 1))
    )
    handed = 30_000 * np.array([third * np.conj(second * skew), second * np.conj(skew) ** 2])
    return [10 * np.log(polygon.area), 10 * abs(second), 10 * abs(third), *handed.imag]


def assert_same_pieces(these, those):
    from scipy.optimize import linear_sum_assignment
    from scipy.spatial.distance import cdist

    assert len(these) == len(those)
    apart = cdist(*([signature(each) for each in side] for side in (these, those)))
    assert apart[linear_sum_assignment(apart)].max() < 0.02
