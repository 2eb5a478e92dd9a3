"""Tell a picture's silhouette from its background: how much of each pixel it covers.

All is decided in integers, and from the file's own values, so that machines agree.
"""

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageChops

from ..diagnostics import Refusal
from ..geometry.plane import Ints
from .picture import Picture

Bytes = NDArray[np.uint8]

#: A pixel is in the silhouette if its coverage is at least this, of 255.
HALF = 128
# The least contrast or opacity that counts, of 255.
_FAINTEST = 8
_WHITE = 245
# The most pixels from which the inks are judged, and the most over which an edge is followed.
_SAMPLES, _WIDEST_EDGE = 200_000, 12
_MOST_STEPS = 500_000
_PHOTOGRAPH = "it looks like a photograph, with no clear edge against a plain background"


def no_silhouette(why: str) -> Refusal:
    text = f"it has no silhouette: {why}. Use clip art, or a shape on a transparent ground."
    return Refusal("no-silhouette", "clip", text)


def _border(values: Bytes) -> Bytes:
    return np.concatenate([values[0], values[-1], values[:, 0], values[:, -1]])


def _quantile(values: Bytes | Ints, percent: int) -> int:
    return int(np.sort(values)[(len(values) - 1) * percent // 100])


def _contrast(image: Image.Image) -> tuple[Bytes, bool]:
    """Each pixel's distance from the background, in lightness or in colour, whichever is more.

    Also whether the four corners are white.
    """
    bands = image.split() if image.mode == "L" else image.convert("YCbCr").split()
    values = [np.asarray(band) for band in bands]
    edge = [_border(each) for each in values]
    # A shape that is cropped closely may take up most of the border, so white comes first.
    white = edge[0] >= _WHITE
    white_corners = bool(values[0][[0, 0, -1, -1], [0, -1, 0, -1]].min() >= _WHITE)
    if white_corners or 5 * np.count_nonzero(white) > 2 * len(white):
        edge = [each[white] for each in edge]
    found = Image.new("L", image.size)
    for band, background in zip(bands, (_quantile(each, 50) for each in edge), strict=True):
        found = ImageChops.lighter(found, band.point([abs(v - background) for v in range(256)]))
    return np.asarray(found), white_corners


def _neighbours(width: int) -> Ints:
    """The steps to a pixel and its eight neighbours in a flattened image, nearest first."""
    return np.array([0, 1, -1, width, -width, width + 1, width - 1, 1 - width, -1 - width])


def _palest_ink(contrast: Bytes, least: int) -> int:
    """The contrast of the palest plain area that has `least` or more. `contrast` has a margin."""
    width, flat = contrast.shape[1], contrast.ravel()
    step = 1 + flat.size // 2_000_000
    inked = np.flatnonzero(flat[::step] >= least) * step
    if not len(inked):
        return least
    around = flat[inked[:: 1 + len(inked) // _SAMPLES, None] + _neighbours(width)].astype(np.intp)
    plain = np.sort(around[np.ptp(around, axis=1) <= 2 + around[:, 0] // 32, 0])
    # A few plain pixels come about by chance, and thin strokes have none.
    few = 8 + len(around) // 2000
    return int(plain[few]) if len(plain) > 2 * few else _quantile(around[:, 0], 90)


def _slope_end(contrast: Bytes, pixels: Ints, sign: int) -> Ints:
    """The contrast where the steepest way up (1) or down (-1) from each pixel levels off."""
    flat, steps = contrast.ravel(), _neighbours(contrast.shape[1])
    at, steepest, moving = pixels.copy(), np.zeros(len(pixels), np.intp), np.arange(len(pixels))
    for _ in range(2 * _WIDEST_EDGE):
        around = sign * flat.take(at[moving, None] + steps, mode="clip").astype(np.intp)
        rise = around.max(axis=1) - around[:, 0]
        goes_on = 8 * rise > np.maximum(steepest[moving], around[:, 0] * sign // 4)
        moving = moving[goes_on]
        at[moving] = (at[moving] + steps[around[goes_on].argmax(axis=1)]).clip(0, flat.size - 1)
        steepest[moving] = np.maximum(steepest[moving], rise[goes_on])
    return flat[at].astype(np.intp)


def _scaled(values: Bytes, full: int) -> Bytes:
    """With `full` and all above it at 255."""
    table = [min(255, (value * 255 + full // 2) // full) for value in range(256)]
    return np.array(Image.fromarray(values).point(table))


def _edge_pixels(coverage: Bytes) -> Ints:
    """The flat indices of the two pixels at each step in or out of the silhouette."""
    inside, found = coverage.ravel() >= HALF, []
    for by in (1, coverage.shape[1]):
        steps = inside[by:] != inside[:-by]
        if np.count_nonzero(steps) > _MOST_STEPS:
            raise no_silhouette("it has far more edges than an outline, as a photograph has")
        first = np.flatnonzero(steps)
        found += [first, first + by]
    return np.concatenate(found)


def _by_own_ink(contrast: Bytes, palest: int) -> Bytes:
    """Coverage, with each edge halfway between the background and the colour that it bounds.

    Scaled to the palest ink, a stronger one would spread into its soft edge. So pixels are scaled
    again, layer by layer from the outside, until those are reached that stay in the silhouette.
    """
    coverage, steps = _scaled(contrast, palest), _neighbours(contrast.shape[1])
    flat, layer = coverage.ravel(), _edge_pixels(coverage)
    # `inks` holds the ink of each pixel inside the edge that has been scaled again, or else 0.
    seen, inks = np.zeros(flat.size, bool), np.zeros(flat.size, np.uint8)
    for _ in range(_WIDEST_EDGE):
        layer = np.unique(layer[~seen[layer]])
        seen[layer] = True
        layer = layer[2 * _slope_end(contrast, layer, -1) < palest]
        ink = np.maximum(_slope_end(contrast, layer, 1), palest)
        # Where two inks meet the edge, the paler one holds, or the stronger would notch it.
        own, around = flat[layer] >= HALF, (layer[:, None] + steps).clip(0, coverage.size - 1)
        for _ in range(3):
            inks[layer[own]] = ink[own]
            paler = np.where(inks[around], inks[around], 255).min(axis=1)
            ink = np.where(3 * ink > 4 * paler.astype(np.intp), paler, ink)
        flat[layer] = (np.minimum(contrast.ravel()[layer], ink) * 255 + ink // 2) // ink
        layer = (layer[own & (flat[layer] < 224), None] + steps).ravel()
    return coverage


def _is_vague(coverage: Bytes, widest: float) -> bool:
    """Whether much is half covered, in bands that are wider than this along the edge."""
    counts = Image.fromarray(coverage).histogram()
    unsure = sum(counts[81:176])
    return 7 * unsure > sum(counts[HALF:]) and 2 * unsure > widest * len(_edge_pixels(coverage))


def _from_colours(picture: Picture) -> Bytes:
    contrast, white_corners = _contrast(picture.image)
    strongest, border = int(contrast.max()), _border(contrast)
    if strongest < _FAINTEST:
        raise no_silhouette("all of it is one colour")
    ground = border[border <= 255 - _WHITE] if white_corners else border
    ground = ground if len(ground) else border
    grain, middle, pattern = _quantile(ground, 25), _quantile(ground, 50), _quantile(border, 75)
    least = max(
        _FAINTEST,
        8 * grain,
        # JPEG leaves ripples beside an edge, in proportion to its contrast.
        strongest // (8 if picture.lossy else 16),
        # A faint pattern, like the chequers that stand for transparency, is background too.
        2 * pattern if 3 * pattern < strongest else 0,
    )
    if 4 * least > 3 * strongest > 8 * _FAINTEST or least > strongest:
        raise no_silhouette(_PHOTOGRAPH)
    padded = np.pad(contrast, 1)
    palest = max(_palest_ink(padded, least), min(3 * least // 2, strongest))
    coverage = _by_own_ink(padded, palest)
    runs_off = _quantile(_border(coverage[1:-1, 1:-1]), 75) >= HALF
    if (runs_off and middle > 2) or _is_vague(coverage, 1.5 if pattern > 2 else 6):
        raise no_silhouette(_PHOTOGRAPH)
    return coverage


def coverage_of(picture: Picture) -> Bytes:
    """From 0 to 255, with an empty margin of one pixel. A photograph is refused."""
    if picture.opacity:
        counts = picture.opacity.histogram()
        if not any(counts[_FAINTEST:]):
            raise no_silhouette("all of it is transparent")
        full = _FAINTEST + int(np.flatnonzero(counts[_FAINTEST:])[-1])
        # A few clear pixels, as in a screenshot's rounded corners, do not make a cut-out.
        if 1000 * sum(counts[: full // 2]) > sum(counts):
            coverage = np.pad(_scaled(np.asarray(picture.opacity), full), 1)
            _edge_pixels(coverage)  # which refuses too many
            return coverage
    return _from_colours(picture)
