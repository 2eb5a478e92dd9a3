"""A simulated cutter: it reads lines by their colours, and takes a beam out of the material.

Nothing here comes from the package. What each program does is from its own manual or source.
"""

import numpy as np
import shapely

RED, BLUE = "#ff0000", "#0000ff"
ORDINARY_BEAM = 0.2
#: These programs cut red and mark blue, whatever the file meant. In others the user chooses.
FIXED_COLOURS = ("k40-whisperer", "meerk40t")
REACH = {"glowforge": (495, 279)}


def cut_lines(lines, machine, marked):
    """Those that are cut through, by a user who follows the advice and has `marked` only marked."""
    if machine in FIXED_COLOURS:
        return [line for line in lines if line.stroke == RED]
    return [line for line in lines if line.stroke != marked and line.layer != "marks"]


def is_within_reach(lines, machine):
    span = np.ptp(np.concatenate([line.points for line in lines]), axis=0)
    return bool((span < np.add(REACH.get(machine, np.inf), 0.03)).all())


def parts_left(material, lines, beam):
    """The separate parts, without crumbs that are smaller than the beam's spot."""
    paths = np.array([shapely.LineString(line.points) for line in lines], dtype=object)
    burnt = shapely.union_all(shapely.buffer(paths, beam / 2, quad_segs=8))
    parts = shapely.get_parts(shapely.difference(material, burnt))
    return parts[shapely.area(parts) > beam**2]


def enclosed(parts, lines):
    """The parts that lie within an odd number of these closed lines."""
    points = shapely.point_on_surface(parts)
    around = np.array([line.polygon for line in lines], dtype=object)
    inside, _ = shapely.STRtree(around).query(points, "within")
    return parts[np.bincount(inside, minlength=len(parts)) % 2 == 1]


def overlap(parts):
    """The thickest overlap among parts that have been put together, in steps of 0.02 mm."""
    one, other = shapely.STRtree(parts).query(parts, "intersects")
    shared = shapely.intersection(parts[one[one < other]], parts[other[one < other]])
    thickness = 0
    while not shapely.is_empty(shapely.buffer(shared, -(thickness + 0.02) / 2)).all():
        thickness += 0.02
    return thickness
