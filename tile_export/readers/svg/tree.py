"""Parse a user's SVG file within limits. Nothing is fetched, and external entities are refused."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from ... import limits
from ...diagnostics import Refusal
from ..artwork import Budget

_SVG = "http://www.w3.org/2000/svg"
_PREFIXES = {
    "": "",
    "http://www.w3.org/1999/xlink": "",
    "http://www.inkscape.org/namespaces/inkscape": "inkscape:",
}


def check_depth(depth: int) -> None:
    if depth > limits.DRAWING_NESTING:
        text = "it nests deeper than the limit of {most}. Ungroup it."
        raise Refusal("groups-nest-too-deeply", None, text, most=limits.DRAWING_NESTING)


def read_tree(text: str) -> Element:
    builder, parser = TreeBuilder(), expat.ParserCreate(namespace_separator=" ")
    depth, growth, budget = 0, 0, Budget()

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        check_depth(depth)
        budget.spend(elements=1)
        own = {}
        # A plain attribute comes last, and so wins over one of the same name in a namespace.
        for key in sorted(attributes, key=lambda key: " " not in key):
            space, _, local = key.rpartition(" ")
            if space in _PREFIXES:
                own[_PREFIXES[space] + local] = attributes[key]
        space, _, tag = name.rpartition(" ")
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
    root = builder.close()
    if root.tag != "svg":
        raise ValueError("it is not an SVG file. Save it as plain SVG")
    return root
