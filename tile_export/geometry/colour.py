"""A colour is text: #rrggbb, cmyk(C,M,Y,K) in percentages, or the name of a printing plate."""

from functools import lru_cache

import numpy as np

from .plane import Ints

_CODES = np.arange(256) / 255
#: The light of each of sRGB's 256 steps.
LINEAR = np.where(_CODES <= 0.04045, _CODES / 12.92, ((_CODES + 0.055) / 1.055) ** 2.4)

#: Prints on every plate.
REGISTRATION = "All"
#: Print-and-cut machines cut a stroke on this plate, and do not print it.
CUT_CONTOUR = "CutContour"
#: The inks that stand in for each plate where there are no plates.
PLATES = {REGISTRATION: (1.0, 1.0, 1.0, 1.0), CUT_CONTOUR: (0.0, 1.0, 0.0, 0.0)}
#: Stands for the tint that each of a mark's shapes has for itself.
TINTED = "tinted"
#: Where red, green and blue stand in 0xrrggbb.
SHIFTS = np.array([16, 8, 0])

# How each overprint of solid inks looks on coated paper. Cyan changes slowest, and black fastest.
_OVERPRINTS = (
    "ffffff 231f20 fff200 1c1a00 ec008c 240000 ed1c24 220000 "
    "00adef 000f24 00a650 001300 2e3192 000002 363639 000000"
)


def inks(colour: str) -> tuple[float, ...] | None:
    """A colour's cyan, magenta, yellow and black, from 0 to 1, if it is given in those."""
    if colour.startswith("cmyk("):
        return tuple(float(each) / 100 for each in colour[5:-1].split(","))
    return PLATES.get(colour)


@lru_cache(maxsize=256)
def as_hex(colour: str) -> str:
    """A colour as a screen shows it. Inks are mixed as their dots would cover the paper."""
    if (shares := inks(colour)) is None:
        return colour
    mix = np.frombuffer(bytes.fromhex(_OVERPRINTS), np.uint8).reshape(2, 2, 2, 2, 3).astype(float)
    for share in shares:
        mix = (1 - share) * mix[0] + share * mix[1]
    return "#" + bytes(map(round, mix.tolist())).hex()


def channels(colour: str) -> bytes:
    """A colour's red, green and blue."""
    return bytes.fromhex(as_hex(colour)[1:])


def unpacked(packed: Ints) -> Ints:
    """The red, green and blue of each 0xrrggbb, as rows."""
    return np.asarray(packed[:, None] >> SHIFTS & 255)
