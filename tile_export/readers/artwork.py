"""A drawing as a flat list of painted paths, in mm with y up."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from .. import limits
from ..diagnostics import Diagnostic, Position, Refusal, diagnostic
from ..geometry.paths import CONTROL, ON, START, Paths
from ..geometry.plane import Floats

_ARC_STEP = math.radians(15)


@dataclass(frozen=True)
class Paint:
    """A visible colour, with channels from 0 to 1."""

    red: float = 0.0
    green: float = 0.0
    blue: float = 0.0
    #: How much it hides of the paint below.
    opacity: float = 1.0

    @property
    def white(self) -> bool:
        return min(self.red, self.green, self.blue) >= 0.96

    @property
    def highlight(self) -> bool:
        """Whether it is white that is too translucent to take material away."""
        return self.white and self.opacity < 0.5

    @property
    def lightness(self) -> float:
        return 0.3 * self.red + 0.59 * self.green + 0.11 * self.blue


@dataclass(frozen=True, eq=False)
class PaintedPath:
    """One shape of a drawing, with its styles and transforms resolved."""

    paths: Paths
    #: How a message names it, such as "path 'rim'".
    name: str
    fill: Paint | None = None
    stroke: Paint | None = None
    stroke_width: float = 0.0
    even_odd: bool = False
    #: It shows only through all of these.
    clips: tuple["ClipMask", ...] = ()
    #: The ends and the corners of its stroke.
    cap: Literal["flat", "round", "square"] = "flat"
    join: Literal["mitre", "round", "bevel"] = "mitre"
    #: Whether its paint is all there is to it: no dashes, gradient or transparency.
    plain: bool = True
    #: Whether its fill hides all that lies below.
    opaque: bool = False
    #: The name of its layer, if it is on one.
    layer: str = ""

    @property
    def paints(self) -> list[Paint]:
        return [paint for paint in (self.fill, self.stroke) if paint]


@dataclass(frozen=True, eq=False)
class ClipMask:
    """A clipping path or a mask: light shapes open it, and dark ones close it again."""

    shapes: tuple[PaintedPath, ...]


@dataclass(frozen=True, eq=False)
class Text:
    """Words that were not converted to paths."""

    name: str
    #: A point within the first letter of each line.
    places: Floats
    #: Of its largest font.
    size: float


@dataclass(frozen=True, eq=False)
class Artwork:
    """All that was read from a drawing. Its shapes are in the order in which they are painted."""

    shapes: Sequence[PaintedPath]
    #: The lowest and the highest corner of the page, if the file has one.
    page: Floats | None = None
    warnings: Sequence[Diagnostic] = ()
    #: Why the size is a guess, if it is, in words that follow the file's name.
    guess: str | None = None
    #: -1 where the file's own editor counts y downwards.
    y_sign: int = 1
    #: Whether the file says that it is in inches.
    inches: bool = False
    #: Whether it is from a CAD program, and so drawn to scale in some unit.
    to_scale: bool = False
    #: The names that --clip-layer may give.
    layers: Sequence[str] = ()
    texts: Sequence[Text] = ()
    #: If it holds something that cannot be read, the refusal for when nothing else gives a sheet.
    unread: Diagnostic | None = None

    def position(self, point: Sequence[float] | Floats) -> Position:
        """A point, as the file's editor shows it."""
        return Position(*(np.round([point[0], self.y_sign * point[1]], 1) + 0.0).tolist())

    def text_refusal(self, text: Text) -> Diagnostic:
        return diagnostic(
            "text-not-paths",
            None,
            "it has text ({words}) at {at:.10g} that is not converted to paths. Delete it, or "
            "convert it with Object to Path, Create Outlines or Outline Stroke.",
            words=text.name,
            at=self.position(text.places[0]),
        )


@dataclass
class Budget:
    """Counts a drawing as it is parsed, so that one past a limit is refused at once."""

    elements: int = 0
    segments: int = 0

    def spend(self, elements: int = 0, segments: int = 0) -> None:
        self.elements += elements
        self.segments += segments
        for spent, most, what in (
            (self.segments, limits.DRAWING_SEGMENTS, "segments"),
            (self.elements, limits.DRAWING_ELEMENTS, "elements, copies included"),
        ):
            if spent > most:
                advice = "Simplify it, or save the outline alone."
                text = f"it has more than the limit of {{most}} {what}. {advice}"
                raise Refusal("drawing-too-large", None, text, most=most)


@dataclass
class PathBuilder:
    """Builds paths a segment at a time. Points are complex numbers."""

    _points: list[complex] = field(default_factory=list)
    _kinds: list[int] = field(default_factory=list)

    def _drop_idle_move(self) -> None:
        if self._kinds[-1:] == [START]:
            del self._points[-1], self._kinds[-1]

    def move(self, point: complex) -> None:
        self._drop_idle_move()
        self._points.append(point)
        self._kinds.append(START)

    def line(self, end: complex) -> None:
        if end != self._points[-1]:
            self._points.append(end)
            self._kinds.append(ON)

    def cubic(self, first: complex, second: complex, end: complex) -> None:
        if not first == second == end == self._points[-1]:
            self._points += [first, second, end]
            self._kinds += [CONTROL, CONTROL, ON]

    def quadratic(self, control: complex, end: complex) -> None:
        start = self._points[-1]
        self.cubic(start + (control - start) * (2 / 3), end + (control - end) * (2 / 3), end)

    def arc(
        self, centre: complex, axes: tuple[complex, complex], sweep: float, end: complex
    ) -> None:
        """Along the ellipse centre + a cos t + b sin t, as a cubic for every 15°.

        Other cubics would change which tiles cover a curved sheet, so these must stay.
        """
        (a, b), offset = axes, self._points[-1] - centre
        turning = (a.conjugate() * b).imag
        start = math.atan2(
            (a.conjugate() * offset).imag / turning, (offset.conjugate() * b).imag / turning
        )
        count = max(1, math.ceil(abs(sweep) / _ARC_STEP - 1e-6))
        step = sweep / count
        handle = math.sin(step) * (math.sqrt(4 + 3 * math.tan(step / 2) ** 2) - 1) / 3
        tangent = b * math.cos(start) - a * math.sin(start)
        for number in range(1, count + 1):
            cos, sin = math.cos(start + number * step), math.sin(start + number * step)
            point = end if number == count else centre + a * cos + b * sin
            first, tangent = self._points[-1] + handle * tangent, b * cos - a * sin
            self.cubic(first, point - handle * tangent, point)

    def paths(self) -> Paths:
        self._drop_idle_move()
        points = np.array(self._points, dtype=complex).view(float).reshape(-1, 2)
        return Paths(points, np.array(self._kinds, dtype=np.uint8))


def all_paths(shapes: Sequence[PaintedPath]) -> Paths:
    return Paths.join([shape.paths for shape in shapes])


def mapped(points: Floats, matrix: Floats) -> Floats:
    """Points under a 3 x 3 matrix whose last row is the shift."""
    return np.asarray(points @ matrix[:2, :2] + matrix[2, :2])


def transformed(paths: Paths, matrix: Floats) -> Paths:
    points = mapped(paths.points, matrix)
    if not (abs(points) < 1e12).all():
        raise ValueError("its coordinates are too large. Scale it down")
    return replace(paths, points=points)
