"""Where a text element's words stand. No font is read, so this is an estimate."""

import re
from collections.abc import Callable, Iterator
from xml.etree.ElementTree import Element

from .lengths import NUMBER, Viewport
from .styles import Cascade, Style, keyword

_INWARDS = {"middle": 0.0, "end": -0.3}


def _first(element: Element, name: str, box: Viewport, default: float) -> float:
    """The first in a list of lengths."""
    try:
        return box.length(element.get(name, "").replace(",", " ").split()[0], name[-1])
    except (ValueError, IndexError):
        return default


def first_letters(
    text: Element,
    style: Style,
    box: Viewport,
    cascade: Cascade,
    target: Callable[[str | None], Element | None],
) -> Iterator[tuple[float, float, float]]:
    """A point within the first letter of each run of words, and its font size, in user units."""
    x = y = 0.0
    for part in text.iter():
        own = {} if part is text else cascade.own(part)
        font = box.with_font(own)
        x, y = (
            _first(part, axis, font, last) + _first(part, f"d{axis}", font, 0.0)
            for axis, last in (("x", x), ("y", y))
        )
        if part.tag == "rect":
            # Flowed text hangs from the top of its frame.
            y += font.em
        elif (guide := target(part.get("href"))) is not None:
            # Text on a path is taken to stand where the path starts.
            start = re.findall(NUMBER, guide.get("d", "")[:200])[:2]
            x, y = map(float, start) if len(start) == 2 else (x, y)
        if (part.text or "").strip() or any((child.tail or "").strip() for child in part):
            anchor = keyword(own, "text-anchor") or keyword(style, "text-anchor")
            yield x + _INWARDS.get(anchor, 0.3) * font.em, y - 0.3 * font.em, font.em
