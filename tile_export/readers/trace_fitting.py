"""Fit a contour of pixels with sharp corners, straight sides and smooth curves.

Points are complex, and in pixels. Whatever decides between two outcomes is rounded first, so that
the last digits of a machine's arithmetic cannot tip it.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from ..geometry.plane import Floats, Points, as_points, as_rows
from ..geometry.polygons import Geometry

# The contour is sampled at about this spacing.
_STEP = 0.5
# The samples on each side over which a curve is smoothed, where it allows that.
_WINDOWS = (3, 6, 12, 24, 48, 96)
_GRID, _FLATNESS = 256, 0.03


@dataclass(frozen=True)
class EdgeQuality:
    #: The standard deviation of the blur.
    blur: float
    #: How far noise or the steps of pixels may take the contour from the true edge.
    noise: float

    def cut_off(self, half_angle: float) -> float:
        """The most by which the contour can fall short of a sharp corner."""
        # The end of a thin stroke looks like a far sharper corner, and must not become a spike.
        return (0.25 + 0.9 * self.blur) / max(math.tan(half_angle), 0.3) + self.noise

    @property
    def least_turn(self) -> float:
        """The slightest corner that can be told from noise."""
        return math.radians(10 + 50 * self.noise)

    @property
    def gap(self) -> int:
        """The samples on each side of a corner that are bent by the pixels and the blur."""
        return math.ceil((1.0 + 2 * self.blur) / _STEP)


@dataclass(frozen=True)
class _Line:
    point: complex
    direction: complex

    def crossing(self, other: "_Line") -> complex | None:
        if abs(sine := (self.direction / other.direction).imag) < 0.05:
            return None
        apart = ((other.point - self.point) / other.direction).imag
        return self.point + self.direction * apart / sine


def _evenly(ring: Points) -> Points:
    """A closed ring at even steps, from its lowest point in x, and without the repeated end."""
    ring = np.roll(ring[:-1], -int(np.argmin(ring[:-1].round(6))))
    ring = np.r_[ring, ring[0]]
    along = np.r_[0, np.cumsum(abs(np.diff(ring)))]
    count = math.ceil(round(along[-1] / _STEP, 6))
    return np.asarray(np.interp(np.arange(count) * along[-1] / count, along, ring))


def _fitted_line(points: Points) -> tuple[_Line, Points]:
    """The line of least squares, running as the points do, and the points in its frame."""
    offsets = points - (middle := points.mean())
    direction = np.exp(0.5j * np.angle((offsets**2).sum()))
    direction *= 1 if ((points[-1] - points[0]) / direction).real >= 0 else -1
    return _Line(complex(middle), complex(direction)), offsets / direction


def _is_within(errors: Floats, noise: float) -> bool:
    return bool(abs(errors).max().round(6) <= noise)


def _is_straight(points: Points, noise: float) -> bool:
    """Whether they keep to a line, with no bow that stands out from the noise."""
    own = _fitted_line(points)[1]
    if not _is_within(own.imag, noise):
        return False
    bow = np.polyfit(own.real / abs(own.real).max(), own.imag, 2)[0] if len(own) > 4 else 0.0
    return bool(round(abs(bow), 6) <= 0.6 * noise)


def _tangent(side: Points, noise: float) -> _Line:
    """At the start of a side, from as much of it as a line or a parabola fits."""
    for count in (len(side), 192, 96, 48, 24, 12):
        some = side[:count]
        line, own = _fitted_line(some)
        if _is_straight(some, noise):
            break
        if count <= 96 and len(some) > 12:
            parabola = np.polyfit(own.real, own.imag, 2)
            if _is_within(own.imag - np.polyval(parabola, own.real), noise):
                x = own[0].real
                start, slope = np.polyval(parabola, x), 2 * parabola[0] * x + parabola[1]
                heading = line.direction * (1 + 1j * slope) / math.hypot(1, slope)
                return _Line(line.point + line.direction * complex(x, start), heading)
    return line


def _turning(ring: Points, span: int) -> Floats:
    """The angle at each sample between the chords to those `span` before and after it."""
    chords = np.roll(ring, -span) - ring
    return np.asarray(abs(np.angle(chords * np.roll(chords, span).conj())).round(6))


def _sharp_turns(ring: Points, edge: EdgeQuality) -> list[int]:
    """Where the ring turns most, and much more than it does to either side."""
    span = edge.gap + (round(12 * edge.noise) - 1)
    turn = _turning(ring, span)
    # A slight turn may be a tight arc. Over twice the span that turns further, and a corner not.
    is_abrupt = (turn > edge.least_turn + math.pi / 5) | (_turning(ring, 2 * span) < 1.4 * turn)
    others = np.array([np.roll(turn, by) for by in range(1, span)])
    peak = (turn > others.max(axis=0)) & (turn >= np.roll(others, -span, axis=1).max(axis=0))
    return np.flatnonzero(peak & is_abrupt & (turn > edge.least_turn)).tolist()


def _sides(ring: Points, turns: list[int], gap: int) -> list[Points]:
    """The samples from each turn to the next, without those that a corner's rounding bends."""
    sides = []
    for start, end in zip(turns, [*turns[1:], turns[0] + len(ring)], strict=True):
        skip = max(0, min(gap, (end - start - 3) // 2))
        sides.append(ring.take(range(start + skip, end - skip + 1), mode="wrap"))
    return sides


def _corner(before: Points, after: Points, near: Points, edge: EdgeQuality) -> complex | None:
    """Where two sides meet, if the contour `near` there is no rounder than a sharp corner shows."""
    back, on = _tangent(before[::-1], edge.noise), _tangent(after, edge.noise)
    half_angle = round(abs(np.angle(back.direction / on.direction)) / 2, 6)
    if math.pi - 2 * half_angle < edge.least_turn or (apex := back.crossing(on)) is None:
        return None
    # Each sample's place along and beside each of the two legs, and its distance from the nearer.
    places = (near - apex) / np.array([[back.direction], [on.direction]])
    off_legs = np.where(places.real > 0, abs(places.imag), abs(places)).min(axis=0)
    follows = _is_within(off_legs, edge.noise + 0.1 + 0.8 * edge.blur)
    return apex if follows and abs(near - apex).min().round(6) <= edge.cut_off(half_angle) else None


def _corners(ring: Points, edge: EdgeQuality) -> tuple[list[complex], list[Points]]:
    """The ring's corners, and the samples of the side that follows each."""
    turns = _sharp_turns(ring, edge)
    while turns:
        sides, reach = _sides(ring, turns, edge.gap), np.arange(-edge.gap, edge.gap + 1)
        found = [
            _corner(sides[index - 1], sides[index], ring.take(turn + reach, mode="wrap"), edge)
            for index, turn in enumerate(turns)
        ]
        if None not in found:
            return [each for each in found if each is not None], sides
        turns = [turn for turn, each in zip(turns, found, strict=True) if each is not None]
    return [], []


def _filtered(points: Points, weights: Floats, closed: bool) -> Points:
    """A moving average. An open line is continued by turning it about its ends, which so stay."""
    half = len(weights) // 2
    if closed:
        padded = np.pad(points, half, "wrap")
    else:
        padded = np.pad(points, half, "reflect", reflect_type="odd")
    return np.convolve(padded, weights / weights.sum(), "valid")


def _parabola_weights(half: int) -> Floats:
    """The Savitzky-Golay weights that fit a parabola, with the nearest samples counting most."""
    x = np.linspace(-1, 1, 2 * half + 3)[1:-1]
    bell = 1 - x**2
    return np.asarray(bell * ((bell * x**4).sum() - (bell * x**2).sum() * x**2))


def _sideways(points: Points, smooth: Points) -> Floats:
    """How far each point lies to the side of its place on the smooth line."""
    heading = np.gradient(smooth)
    aside = abs(((points - smooth) * heading.conj()).imag) / (abs(heading) + 1e-9)
    return np.asarray(aside.round(6))


def _smoothed(points: Points, noise: float, closed: bool) -> Points:
    """Smoothed at each place over the widest window that keeps within the noise of the points."""
    result, trust = points, np.ones(len(points))
    for half in (each for each in _WINDOWS if 5 * each <= len(points) * (1 if closed else 2)):
        smooth = _filtered(points, _parabola_weights(half), closed)
        strays = np.pad(_sideways(points, smooth) > noise, 2 * half, "wrap" if closed else "edge")
        # Around a place that strays, fade back to the narrower window.
        box = np.ones(2 * half + 1)
        near = np.convolve(strays, box, "valid") > 0
        trust = np.minimum(trust, 1 - np.convolve(near, box, "valid") / len(box))
        result = result + trust * (smooth - result)
    return result


def _simplified(points: Points) -> Points:
    """On a grid whose products are exact, and without the points that a straight line can spare."""
    on_grid = np.round(as_rows(points).round(6) * _GRID) / _GRID
    line = shapely.simplify(shapely.linestrings(on_grid), _FLATNESS, preserve_topology=False)
    return as_points(shapely.get_coordinates(line))


def _between(start: complex, side: Points, end: complex, noise: float) -> Points:
    """The outline from one corner to the next."""
    if start != end and _is_straight(side, noise):
        line, _ = _fitted_line(side)
        ends = (np.array([start, end]) - line.point) / line.direction
        if _is_within(ends.imag, noise):
            return np.array([start, end])
    path = np.r_[start, side, end]
    along = np.r_[0, np.cumsum(abs(np.diff(path)))]
    steps = np.linspace(0, along[-1], 2 + math.floor(round(along[-1] / _STEP, 6)))
    return _smoothed(np.asarray(np.interp(steps, along, path), complex), noise, closed=False)


def _outline(ring: Points, edge: EdgeQuality) -> Points:
    corners, sides = _corners(ring, edge)
    if not corners:
        smooth = _smoothed(ring, edge.noise, closed=True)
        return _simplified(np.r_[smooth, smooth[0]])
    ends = [*corners[1:], corners[0]]
    stretches = [
        _simplified(_between(start, side, end, edge.noise))
        for start, side, end in zip(corners, sides, ends, strict=True)
    ]
    return np.concatenate([stretches[0][:1], *(each[1:] for each in stretches)])


def fitted(rough: Geometry, edge: EdgeQuality) -> Geometry:
    """The valid area that a polygon of one contour stands for."""
    outline = _outline(_evenly(as_points(shapely.get_coordinates(rough))), edge)
    if len(outline) < 4:
        return rough
    polygon = shapely.Polygon(as_rows(outline))
    return shapely.make_valid(polygon, method="structure", keep_collapsed=False)
