"""Judge line work from its coordinates alone. Nothing here comes from the package."""

import heapq
from collections import Counter, defaultdict
from itertools import pairwise

import numpy as np
import shapely

TILE_AREA = 3 + 3 * 3**0.5
# Going clockwise round the paper's S0, the turn at each vertex, in degrees to the left.
CORNERS = [0, -60, 90, -60, -90, -60, 90, -60, -90, 60, -90, 60, -90, -60]


def segments(lines):
    found = np.concatenate([np.stack([line.points[:-1], line.points[1:]], 1) for line in lines])
    return found[np.hypot(*(found[:, 0] - found[:, 1]).T) > 1e-7]


def length(lines):
    return sum(shapely.LineString(line.points).length for line in lines)


def travel(lines):
    ends = np.array([line.points[[0, -1]] for line in lines])
    return np.hypot(*(ends[1:, 0] - ends[:-1, 1]).T).sum()


def merged(lines):
    return shapely.union_all([shapely.LineString(line.points) for line in lines], grid_size=1e-4)


def cut_twice(lines):
    return length(lines) - merged(lines).length


def pieces(lines):
    return shapely.get_parts(shapely.polygonize([merged(lines)]))


def loose_length(lines):
    """The length of line that separates nothing."""
    _, bridges, dangles, _ = shapely.polygonize_full([merged(lines)])
    return bridges.length + dangles.length


def tiles_only(lines):
    return [line for line in lines if line.layer.startswith("tiles")]


def fewest_paths(lines):
    """Half the odd vertices, and one for each group of lines that has none."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    _, ends = np.unique(np.round(segments(lines).reshape(-1, 2), 4), axis=0, return_inverse=True)
    odd, size = np.bincount(ends.ravel()) % 2, ends.max() + 1
    links = coo_array((np.ones(len(ends) // 2), tuple(ends.reshape(-1, 2).T)), (size, size))
    _, group = connected_components(links, directed=False)
    return int(np.maximum(np.bincount(group, odd) // 2, 1).sum())


def cuts_in_freed_parts(lines):
    """Replay the cuts in order, and count the segments that fall inside something already loose.

    A part comes loose at the moment when the last of the ways from it to the surrounding stock is
    cut. Each piece's moment is found by flooding inwards from the stock, latest cut first.
    """
    drawn = segments(lines)
    faces = pieces(lines)
    if not len(faces):
        return 0
    stock = len(faces)
    # Lines may end in the middle of a segment, so the borders are taken from the pieces.
    owners = defaultdict(list)
    for number, face in enumerate(faces):
        for ring in shapely.get_rings(face):
            for ends in pairwise(map(tuple, shapely.get_coordinates(ring).tolist())):
                owners[min(ends), max(ends)].append(number)
    middles = shapely.points(np.array(list(owners)).mean(axis=1))
    _, moments = shapely.STRtree(shapely.linestrings(drawn)).query_nearest(
        middles, all_matches=False
    )
    borders = [
        ([*sides, stock][:2], when) for sides, when in zip(owners.values(), moments, strict=True)
    ]
    ways = defaultdict(list)
    for (one, other), when in borders:
        ways[one].append((other, when))
        ways[other].append((one, when))

    loose_at, queue = {}, [(-np.inf, stock)]
    while queue:
        moment, face = heapq.heappop(queue)
        if face not in loose_at:
            loose_at[face] = -moment
            for other, when in ways[face]:
                heapq.heappush(queue, (max(moment, -when), other))
    late = {when for sides, when in borders if when > max(loose_at[side] for side in sides)}
    # Lines that separate nothing, such as those between tabs, lie within one piece.
    inside, face = shapely.STRtree(faces).query(shapely.points(drawn.mean(axis=1)), "within")
    strays = ~np.isin(inside, moments)
    late |= {
        when for when, f in zip(inside[strays], face[strays], strict=True) if when > loose_at[f]
    }
    return len(late)


def hand(polygon, edge):
    """1 for a straight-edged Tile(1,1) like the paper's S0, -1 for its mirror image, else 0."""
    ring = shapely.get_coordinates(shapely.orient_polygons(polygon, exterior_cw=True).exterior)
    steps = np.diff(ring, axis=0) @ [1, 1j]
    if len(steps) != 14 or abs(abs(steps) - edge).max() > 1e-3:
        return 0
    turns = np.round(np.degrees(np.angle(steps / np.roll(steps, 1)))).astype(int).tolist()
    for sign in (1, -1):
        if any(turns[start:] + turns[:start] == CORNERS[::sign] for start in range(14)):
            return sign
    return 0


def hands(polygons, edge):
    return Counter(hand(polygon, edge) for polygon in polygons)


def distance_apart(first, second):
    """The farthest that a vertex of either drawing is from the other's lines."""

    def one_way(these, those):
        points = shapely.points(np.concatenate([line.points for line in these]))
        tree = shapely.STRtree(shapely.linestrings(segments(those)))
        return tree.query_nearest(points, return_distance=True)[1].max()

    return max(one_way(first, second), one_way(second, first))


def too_narrow(piece, width):
    """Shrunk by half the width, one part must remain, within 5.5 widths of all of the piece."""
    core = piece.buffer(-width / 2)
    if core.is_empty or core.geom_type != "Polygon":
        return True
    return shapely.distance(core, shapely.points(piece.exterior.coords)).max() > 5.5 * width


def shortest_segment(lines):
    return min(np.hypot(*np.diff(line.points, axis=0).T).min() for line in lines)
