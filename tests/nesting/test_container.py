"""Inner-fit polygons: the shifts that keep a shape within a sheet."""

import numpy as np
import pytest
import shapely

from tile_export.nesting.container import Container

TRIANGLE = np.array([0, 30, 10 + 20j, 0])


@pytest.mark.parametrize(
    "sheet",
    [
        shapely.box(5, 7, 105, 60),
        shapely.Point(0, 0).buffer(25, quad_segs=8),
        shapely.Polygon([(0, 0), (50, 0), (100, 0), (98, 3), (40, 70)]),
        shapely.box(0, 0, 120, 100) - shapely.box(60, 40, 120, 100),
        shapely.box(0, 0, 29, 100),
    ],
)
def test_a_shift_is_within_the_polygon_if_and_only_if_the_shape_fits(sheet):
    border = Container(sheet, 0).inner_fit(TRIANGLE)
    sides = [shapely.LineString(np.c_[each.real, each.imag]) for each in border]
    shifts = np.random.default_rng(0).uniform(-30, 110, (3000, 2))
    fits = shapely.covers(
        sheet, shapely.polygons(shifts[:, None] + np.c_[TRIANGLE.real, TRIANGLE.imag])
    )
    assert (shapely.contains_xy(shapely.polygonize(sides), *shifts.T) == fits).all()
