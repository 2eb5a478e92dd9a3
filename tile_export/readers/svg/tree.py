"""Parse a user's SVG file within limits, keeping only the elements that have an outline.

Nothing is fetched: external entities and references to other files are refused, and images are
dropped before anything could load them. Faults raise ValueError.
"""

import re
from itertools import islice
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ... import limits

_SVG = "http://www.w3.org/2000/svg"
_SHAPES = {"path", "rect", "circle", "ellipse", "line", "polyline", "polygon"}
_GROUPS = {"g", "a", "switch", "symbol"}
_TEXT = {"text", "flowRoot"}
_KEPT = {"svg", "defs", "style", "use", *_SHAPES, *_GROUPS, *_TEXT}
# How many numbers a segment takes, for the path commands where that is not 2.
_NUMBERS = {"a": 7, "c": 6, "q": 4, "s": 4, "h": 1, "v": 1}


def _parse(text: str) -> Element:
    builder, parser = TreeBuilder(), expat.ParserCreate(namespace_separator=" ")
    depth = count = growth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth, count
        depth, count = depth + 1, count + 1
        _check(depth, count)
        space, _, tag = name.rpartition(" ")
        own = {key: value for key, value in attributes.items() if " " not in key}
        if link := attributes.get("http://www.w3.org/1999/xlink href"):
            own.setdefault("href", link)
        builder.start(tag if space in ("", _SVG) else "foreign", own)

    def end(name: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(name)

    def entity(name: str, parameter: bool, value: str | None, *_: object) -> None:
        # Illustrator names its namespaces and styles with plain entities, which are harmless.
        nonlocal growth
        growth += len(value or "") * text.count(f"&{name};")
        if parameter or value is None or "&" in value or growth > limits.SVG_BYTES:
            raise ValueError(
                f"its entity '{name}' refers to other files or text, which are never read. "
                "Save it as plain SVG"
            )

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.EntityDeclHandler = builder.data, entity
    try:
        parser.Parse(re.sub(r"^\s*<\?xml[^>]*\?>", "", text), True)
    except expat.ExpatError as fault:
        raise ValueError(f"it is not valid SVG ({fault}). Save it again as plain SVG") from None
    return builder.close()


def _check(depth: int, count: int, segments: int = 0) -> None:
    if segments > limits.SVG_SEGMENTS:
        raise ValueError(
            f"it has more than the limit of {limits.SVG_SEGMENTS:,} segments. Simplify it"
        )
    if depth > limits.SVG_NESTING:
        raise ValueError(f"it nests deeper than the limit of {limits.SVG_NESTING}. Ungroup it")
    if count > limits.SVG_ELEMENTS:
        raise ValueError(
            f"it has more than the limit of {limits.SVG_ELEMENTS:,} elements, clones included. "
            "Save the outline alone"
        )


def _prune(element: Element) -> None:
    element[:] = [child for child in element if child.tag in _KEPT]
    for child in element:
        if child.tag in _TEXT:
            # Text becomes a marked line, so that styles decide whether it shows, as for any shape.
            words = "".join(child.itertext()).strip()
            child[:] = []
            child.tag = "path"
            child.attrib.update({"d": "M0 0h1" if words else "", "data-text": words[:30]})
        _prune(child)
        if child.tag == "symbol":
            if "viewBox" in child.attrib:
                child.set("data-scaled-symbol", "yes")
            symbol = Element("g", child.attrib)
            symbol[:] = child[:]
            child.clear()
            child.tag = "defs"
            child.append(symbol)
        elif child.tag in _GROUPS:
            child.tag = "g"


def _segments(element: Element) -> int:
    """How many segments an element has, told from its text, which is far quicker than parsing."""
    data = element.get("d") or "L" + element.get("points", "")
    commands = islice(
        re.finditer(r"(?i)([achlmqstvz])([^achlmqstvz]*)", data), limits.SVG_SEGMENTS + 1
    )
    return sum(
        max(1, len(re.findall(r"\d*\.\d+|\d+", found[2])) // _NUMBERS.get(found[1].lower(), 2))
        for found in commands
    )


def _check_size(root: Element) -> None:
    """Count the drawing as it will be, with every clone a copy."""
    named = {element.get("id"): element for element in root.iter()}
    stack, count, segments = [(root, 1)], 0, 0
    while stack:
        element, depth = stack.pop()
        count, segments = count + 1, segments + _segments(element)
        _check(depth, count, segments)
        stack += [(child, depth + 1) for child in element]
        if element.tag == "use":
            link = element.get("href", "")
            if not link.startswith("#") or link[1:] not in named:
                raise ValueError(
                    f"it refers to {link[:60]!r}, which is not in the file. Unlink the clone"
                )
            stack.append((named[link[1:]], depth + 1))


def read_tree(text: str) -> Element:
    root = _parse(text)
    if root.tag != "svg":
        raise ValueError("it is not an SVG file. Save it as plain SVG")
    _prune(root)
    _check_size(root)
    # Style sheets apply wherever they stand, but svgelements reads them in order.
    root[:0] = list(root.iter("style"))
    return root
