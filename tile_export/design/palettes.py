"""Named palettes.

The first colour is a quiet ground and the fourth an accent: the mystic scheme gives the first to
most tiles, and the map scheme gives the fourth to the fewest.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.colour import as_hex, channels, unpacked
from ..geometry.plane import Ints, Mask

PALETTES = {
    "harbour": ("#eed9ae", "#4a9a9b", "#24506b", "#d9573f", "#9cc7b4", "#e8a33f"),
    "dusk": ("#f0cbb4", "#b5678a", "#4d4178", "#f2a444", "#8087b8", "#e0827a"),
    "meadow": ("#dfe0ac", "#86ab66", "#37694f", "#e08e45", "#b5c97f", "#5f9691"),
    "terracotta": ("#ecd3b0", "#cf7f52", "#8f4232", "#36565e", "#e0aa68", "#98977a"),
    "ocean": ("#c3e0e3", "#5fa8c6", "#225c8f", "#f0b84f", "#8bc8c2", "#3b80ad"),
    "pastel": ("#f7e3a9", "#a5d5cb", "#b3b7e6", "#f09c98", "#c8e2a6", "#f5c6d8"),
    "grey": ("#d9d9d9", "#a0a0a0", "#6b6b6b", "#383838", "#bdbdbd", "#858585"),
    # From Masataka Okabe and Kei Ito's set for readers with any kind of colour vision.
    "colorblind": ("#f0e442", "#56b4e9", "#0072b2", "#d55e00", "#009e73", "#e69f00"),
}

#: How pieces without a colour are shown.
PLAIN = "#d8dde0"


@dataclass(frozen=True)
class Material:
    """A colour, and perhaps the user's name for it."""

    colour: str
    name: str = ""

    @property
    def label(self) -> str:
        return self.name or as_hex(self.colour)

    @property
    def slug(self) -> str:
        """The label, made safe for the name of a file or a layer."""
        return re.sub(r"\W+", "-", self.label).strip("-")

    def layer(self, number: int) -> str:
        return f"color-{number + 1}-{self.slug}"


def blend(colours: Sequence[str]) -> str:
    """The mean of the colours, channel by channel."""
    columns = zip(*map(channels, colours), strict=True)
    return "#" + bytes(sum(column) // len(colours) for column in columns).hex()


def packed(colours: Sequence[str]) -> Ints:
    """Each colour as the integer 0xrrggbb."""
    return np.array([int.from_bytes(channels(each)) for each in colours])


def is_dark(colours: Ints) -> Mask:
    """Which of these packed colours need light marks on them."""
    red, green, blue = unpacked(colours).T
    return np.asarray(0.3 * red + 0.59 * green + 0.11 * blue < 105)


def _deeper(colour: str) -> str:
    """A darker and richer shade. Adding black instead would turn pale colours muddy."""
    return "#" + bytes(round(245 * (value / 255) ** 1.5) for value in channels(colour)).hex()


def materials_of(palette: str | tuple[Material, ...], wanted: int) -> tuple[Material, ...]:
    """A user's colours as they are, or a named palette, with darker copies if more are wanted."""
    if isinstance(palette, tuple):
        return palette
    colours = PALETTES[palette]
    darker = map(_deeper, colours) if wanted > len(colours) else ()
    return tuple(map(Material, (*colours, *darker)))
