"""Resolve styles, clones, viewports, transforms and clipping into a flat list of painted paths."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

import numpy as np

from ... import limits
from ...diagnostics import Diagnostic, Refusal, diagnostic
from ...geometry.paths import Paths, rectangle
from ...geometry.plane import Floats
from ..artwork import (
    Artwork,
    Budget,
    ClipMask,
    Paint,
    PaintedPath,
    Text,
    all_paths,
    mapped,
    transformed,
)
from ..layers import choose_layers
from . import lengths
from .elements import SHAPES, count_segments, paths_of
from .lengths import PIXEL, Viewport
from .page import read_page
from .styles import EXTERNAL_STYLES, FAINT, Cascade, Style, colour, keyword, opacity, reference
from .text_positions import first_letters
from .tree import check_depth, read_tree

_GROUPS = {"g", "a", "switch", "svg", "symbol"}
_TEXT = {"text", "flowRoot"}
_UNREAD = {"image": "a picture made of pixels", "foreignObject": "foreign content"}
_DRAWN = {"use", *SHAPES, *_GROUPS, *_TEXT, *_UNREAD} - {"symbol"}
_WHITE = Paint(1, 1, 1)
_ONLY_A_PICTURE = diagnostic(
    "only-a-picture",
    None,
    "it holds a picture made of pixels, and no path that outlines it. Export it as PNG: the "
    "silhouette in that can be the sheet.",
)


@dataclass(frozen=True)
class _Context:
    """What an element takes from those around it."""

    #: From its user units to mm.
    matrix: Floats
    viewport: Viewport
    style: Style
    depth: int = 0
    #: Within a clipping path only geometry counts. Within a mask, paint does too.
    within: str = ""
    opacity: float = 1.0
    clips: tuple[ClipMask, ...] = ()
    #: Whether it is on the layer that was asked for.
    wanted: bool = True
    #: The nearest id around it.
    group: str = ""
    layer: str = ""

    @property
    def scale(self) -> float:
        """The mm in a user unit, on average."""
        return math.pow(abs(np.linalg.det(self.matrix[:2, :2])), 0.5)


def _name(element: Element, context: _Context) -> str:
    if own := element.get("id"):
        return f"{element.tag} {own[:40]!r}"
    return f"{element.tag} in {context.group[:40]!r}" if context.group else element.tag


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError) as fault:
        cause = f": {fault}" if isinstance(fault, ValueError) and str(fault) else ""
        raise ValueError(f"its {name} is malformed{cause}. Save it again as plain SVG") from None


def _shifted(element: Element, context: _Context) -> _Context:
    """Moved to a clone's x and y."""
    with _reading(_name(element, context)):
        x, y = (context.viewport.length(context.style.get(axis, "0"), axis) for axis in "xy")
    return replace(context, matrix=lengths.shift(x, y) @ context.matrix)


def _applies(element: Element) -> bool:
    languages = element.get("systemLanguage", "en").replace(",", " ").split()
    english = any(language.partition("-")[0] == "en" for language in languages)
    return english and "requiredExtensions" not in element.attrib


def _with_details(shape: PaintedPath, context: _Context) -> PaintedPath:
    """The shape with its fill rule, clipping, caps, joins and layer, and how solid its paint is."""
    style = context.style
    used = [name for name, paint in (("fill", shape.fill), ("stroke", shape.stroke)) if paint]
    alpha = context.opacity * min((opacity(style, f"{name}-opacity") for name in used), default=1)
    patterned = any(reference(style.get(name, "")) is not None for name in used)
    dashed = shape.stroke and style.get("stroke-dasharray", "none").strip() != "none"
    cap, join = keyword(style, "stroke-linecap"), keyword(style, "stroke-linejoin")
    return replace(
        shape,
        even_odd=keyword(style, "fill-rule") == "evenodd",
        clips=context.clips,
        cap="round" if cap == "round" else "square" if cap == "square" else "flat",
        join="round" if join == "round" else "bevel" if join == "bevel" else "mitre",
        plain=alpha > 0.98 and not patterned and not dashed,
        opaque=shape.fill is not None and context.opacity * shape.fill.opacity > 0.98,
        layer=context.layer,
    )


def _faded(shapes: Iterator[PaintedPath], share: float) -> Iterator[PaintedPath]:
    """Apply a group's opacity. It fades as a whole, so white in it still hides its own paint."""
    if share == 1:
        yield from shapes
        return
    low, high = np.full(2, np.inf), np.full(2, -np.inf)
    for shape in shapes:
        near, far = shape.paths.points.min(axis=0), shape.paths.points.max(axis=0)
        if (near < high).all() and (far > low).all():
            yield shape
        else:
            fill, stroke = (
                paint and replace(paint, opacity=paint.opacity * share)
                for paint in (shape.fill, shape.stroke)
            )
            yield replace(shape, fill=fill, stroke=stroke)
        if not all(paint.white for paint in shape.paints):
            low, high = np.minimum(low, near), np.maximum(high, far)


def _layers(root: Element) -> dict[Element, str]:
    """Inkscape's layers or, failing those, the named groups at the top, as other editors have."""
    layers = [each for each in root.iter("g") if each.get("inkscape:groupmode") == "layer"]
    keys = ("inkscape:label", "data-name", "id")
    groups = layers or root.findall("g")
    names = {each: next(filter(None, map(each.get, keys)), "") for each in groups}
    return {each: name for each, name in names.items() if name}


class _Resolver:
    def __init__(self, root: Element, layer: str | None) -> None:
        self.warnings: list[Diagnostic] = []
        self.has_picture = False
        #: Shapes with neither fill nor stroke.
        self.unpainted: list[PaintedPath] = []
        self.texts: list[Text] = []
        self.cascade = Cascade(root, self.warnings)
        self._named = {each.get("id"): each for each in reversed(list(root.iter()))}
        self._parents = {child: each for each in root.iter() for child in each}
        self._budget, self._mask_budget = Budget(), Budget()
        self._parsed: dict[tuple[Element, Viewport], Paths] = {}
        self._clip_masks: dict[tuple[Element, bytes], ClipMask] = {}
        self.layers = _layers(root)
        chosen = choose_layers(layer, self.layers.values())
        self._chosen = {each for each, name in self.layers.items() if name in chosen}
        # A layer that is asked for by name is read even if it is hidden.
        self._shown = {above for each in self._chosen for above in self._ancestry(each)}

    def _ancestry(self, element: Element) -> list[Element]:
        parent = self._parents.get(element)
        return [element] if parent is None else [*self._ancestry(parent), element]

    def _target(self, link: str | None) -> Element | None:
        return self._named.get(link[1:]) if link and link.startswith("#") else None

    def _paint_server(self, server: Element) -> tuple[Paint, float] | None:
        """The darkest stop of a gradient that can be seen. A pattern counts as translucent grey."""
        for _ in range(limits.DRAWING_NESTING):
            if len(server) or (template := self._target(server.get("href"))) is None:
                break
            server = template
        if not server.tag.endswith("Gradient"):
            return Paint(0.5, 0.5, 0.5), 0.5
        stops, offsets = [], []
        for stop in server.findall("stop")[:50]:
            style = self.cascade.own(stop)
            paint, alpha = colour(style.get("stop-color", "black")) or (Paint(), 1.0)
            stops.append((paint, alpha * opacity(style, "stop-opacity")))
            offsets.append(opacity(stop.attrib, "offset") if "offset" in stop.attrib else 0.0)
        if not stops:
            return None
        # A gradient hides what it does on average, and a plain fade from solid is translucent.
        alphas = [alpha for _, alpha in stops]
        mean = np.interp(np.linspace(0, 1, 21), np.maximum.accumulate(offsets), alphas).mean()
        seen = [(replace(paint, opacity=mean - 1e-6), a) for paint, a in stops if a >= FAINT]
        return min(seen, key=lambda stop: stop[0].lightness, default=None)

    def _paint(self, context: _Context, name: str) -> Paint | None:
        style = context.style
        text = style.get(name, "black" if name == "fill" else "none")
        if (server := self._target(reference(text))) is not None:
            found = self._paint_server(server)
        else:
            text = text.partition(")")[2] if reference(text) is not None else text
            found = colour(style.get("color", "black") if "currentcolor" in text.lower() else text)
        if found is None:
            return None
        paint, alpha = found
        own = opacity(style, f"{name}-opacity")
        if alpha * own * context.opacity < FAINT:
            return None
        return replace(paint, opacity=min(paint.opacity, alpha) * own)

    def _bounds(self, element: Element, context: _Context) -> Floats:
        """The box around an element's geometry, in its own user units."""
        bare = replace(context, matrix=np.eye(3), clips=(), within="bounds", wanted=True)
        shapes = list(self._content(element, bare))
        return all_paths(shapes).bounds() if shapes else np.zeros((2, 2))

    def _transform(self, element: Element, context: _Context) -> Floats:
        style, box, corner = context.style, context.viewport, np.zeros(2)
        if "transform" not in style:
            return np.eye(3)
        if keyword(style, "transform-box") in ("fill-box", "content-box", "stroke-box"):
            corner, far = self._bounds(element, context)
            box = replace(box, width=far[0] - corner[0], height=far[1] - corner[1])
        with _reading(_name(element, context)):
            pivot = corner + lengths.origin(style.get("transform-origin", "0 0"), box)
            return lengths.about(lengths.transform(style["transform"], box), *pivot)

    def _clip_mask(self, source: Element, element: Element, context: _Context) -> ClipMask:
        """The clipping path or mask `source`, as it lies over an element."""
        matrix = context.matrix
        if "objectBoundingBox" in (source.get("clipPathUnits"), source.get("maskContentUnits")):
            (x, y), (right, bottom) = self._bounds(element, context)
            matrix = lengths.matrix(right - x, 0, 0, bottom - y, x, y) @ matrix
        key = source, matrix.tobytes()
        if key not in self._clip_masks:
            check_depth(context.depth)
            style: Style = {}
            for each in self._ancestry(source):
                style = self.cascade.computed(each, style)
            within = "alpha" if keyword(style, "mask-type") == "alpha" else source.tag
            inner = _Context(matrix, context.viewport, style, context.depth + 1, within)
            inner = self._placed(source, inner)
            shapes = [shape for child in source for shape in self.walk(child, inner)]
            self._clip_masks[key] = ClipMask(tuple(shapes))
        return self._clip_masks[key]

    def _placed(self, element: Element, context: _Context) -> _Context:
        """The context with the element's own transform and clipping."""
        context = replace(context, matrix=self._transform(element, context) @ context.matrix)
        for name, tag in (("clip-path", "clipPath"), ("mask", "mask")):
            text = context.style.get(name, "none")
            if text.lower() == "none" or context.within == "bounds":
                continue
            link = reference(text)
            source = self._target(link)
            if source is not None and source.tag == tag:
                # A clone's own clipping moves with its x and y.
                moved = _shifted(element, context) if element.tag == "use" else context
                mask = self._clip_mask(source, element, moved)
                context = replace(context, clips=(*context.clips, mask))
            elif link is None or not link.startswith("#"):
                text = f"{{file}} has a {name} on {{shape}} that is not applied."
                shape = _name(element, context)
                self.warnings.append(diagnostic("clipping-ignored", None, text, shape=shape))
        return context

    def _viewport(self, element: Element, context: _Context, use: Style) -> _Context | None:
        """The context within an inner svg or a symbol, whose size a `use` element may give."""
        style, outer = context.style, context.viewport
        with _reading(_name(element, context)):
            x, y = (outer.length(style.get(axis, "0"), axis) for axis in "xy")
            width, height = (
                outer.length(use.get(side, style.get(side, "100%")).replace("auto", "100%"), axis)
                for side, axis in (("width", "x"), ("height", "y"))
            )
            box = lengths.view_box(style.get("viewBox", "")) or [0, 0, width, height]
        if min(width, height) <= 0:
            return None
        if keyword(style, "overflow") not in ("visible", "auto"):
            frame = transformed(rectangle(x, y, x + width, y + height), context.matrix)
            window = PaintedPath(frame, element.tag, _WHITE)
            context = replace(context, clips=(*context.clips, ClipMask((window,))))
        fit = lengths.fitting(box, width, height, style.get("preserveAspectRatio", ""))
        matrix = fit @ lengths.shift(x, y) @ context.matrix
        return replace(context, matrix=matrix, viewport=replace(outer, width=box[2], height=box[3]))

    def _shape(self, element: Element, context: _Context) -> Iterator[PaintedPath]:
        style, name = context.style, _name(element, context)
        budget = self._mask_budget if context.within else self._budget
        budget.spend(segments=count_segments(element.tag, style))
        with _reading(name):
            key = element, context.viewport
            if key not in self._parsed:
                self._parsed[key] = paths_of(element.tag, style, context.viewport)
            stroke = self._paint(context, "stroke")
            width = context.viewport.length(style.get("stroke-width", "1")) if stroke else 0.0
        if not len(paths := transformed(self._parsed[key], context.matrix)):
            return
        if context.within in ("clipPath", "bounds"):
            even_odd = keyword(style, "clip-rule") == "evenodd"
            yield PaintedPath(paths, name, _WHITE, even_odd=even_odd, clips=context.clips)
            return
        fill = None if element.tag == "line" else self._paint(context, "fill")
        if context.within == "alpha":
            fill, stroke = fill and _WHITE, stroke and _WHITE
        width *= PIXEL if keyword(style, "vector-effect") == "non-scaling-stroke" else context.scale
        stroke = stroke if width > 0 else None
        shape = _with_details(PaintedPath(paths, name, fill, stroke, width), context)
        if shape.fill or shape.stroke:
            yield shape
        elif not context.within and keyword(style, "fill") == "none":
            self.unpainted.append(replace(shape, stroke=Paint()))

    def _text(self, element: Element, context: _Context) -> None:
        words = " ".join("".join(element.itertext()).split())
        styles = [self.cascade.computed(each, context.style) for each in element.iter()]
        parts = [replace(context, style=style) for style in styles]
        if words and any(self._paint(part, name) for part in parts for name in ("fill", "stroke")):
            self._budget.spend(elements=len(parts) - 1)
            with _reading(_name(element, context)):
                style, box = context.style, context.viewport
                at = np.array([*first_letters(element, style, box, self.cascade, self._target)])
            own = f", id {element.get('id', '')[:40]!r}" if "id" in element.attrib else ""
            places, size = mapped(at[:, :2], context.matrix), context.scale * at[:, 2].max()
            self.texts.append(Text(f"{words[:30]!r}{own}", places, size))

    def _content(self, element: Element, context: _Context) -> Iterator[PaintedPath]:
        """What an element draws, once its own transform and clipping are in the context."""
        tag, style = element.tag, context.style
        if tag == "use":
            link = element.get("href", "")
            if (target := self._target(link)) is not None:
                yield from self.walk(target, _shifted(element, context), use=style)
            elif link and context.wanted:
                text = f"it refers to {link[:60]!r}, which is not in the file. Unlink the clone"
                raise ValueError(text)
        elif tag in _GROUPS:
            children = [child for child in element if child.tag in _DRAWN and _applies(child)]
            for child in children[: 1 if tag == "switch" else None]:
                yield from self.walk(child, context)
        elif not context.wanted or keyword(style, "visibility") in ("hidden", "collapse"):
            return
        elif tag in SHAPES:
            yield from self._shape(element, context)
        elif tag in _TEXT:
            self._text(element, context)
        elif tag in _UNREAD:
            self.has_picture |= tag == "image"
            text = f"{{file}} has {_UNREAD[tag]} ({{shape}}), which is left out."
            shape = _name(element, context)
            self.warnings.append(diagnostic("element-left-out", None, text, shape=shape))

    def walk(
        self, element: Element, around: _Context, use: Style | None = None
    ) -> Iterator[PaintedPath]:
        if element.tag not in _DRAWN and (element.tag != "symbol" or use is None):
            return
        check_depth(around.depth)
        self._budget.spend(elements=1)
        style = self.cascade.computed(element, around.style)
        context = replace(
            around,
            style=style,
            viewport=around.viewport.with_font(self.cascade.own(element)),
            opacity=around.opacity * opacity(style, "opacity"),
            depth=around.depth + 1,
            wanted=around.wanted or element in self._chosen,
            group=element.get("id", around.group) if element.tag in _GROUPS else around.group,
            layer=around.layer or self.layers.get(element, ""),
        )
        hidden = keyword(style, "display") == "none" and element.tag != "symbol"
        if (hidden or not context.wanted) and element not in self._shown:
            return
        if context.opacity < FAINT and context.within not in ("clipPath", "bounds"):
            return
        context = self._placed(element, context)
        if element.tag in ("svg", "symbol") and around.depth:
            if (inner := self._viewport(element, context, use or {})) is None:
                return
            context = inner
        yield from _faded(self._content(element, context), opacity(style, "opacity"))


def read_svg(text: str, layer: str | None = None, unit: float | None = None) -> Artwork:
    """`unit`, the mm in a user unit, overrules the file's size."""
    root = read_tree(text)
    resolver = _Resolver(root, layer)
    page = read_page(resolver.cascade.computed(root, {}), text[:1000], unit)
    top = _Context(page.matrix, page.viewport, {}, wanted=layer is None)
    shapes, warnings = list(resolver.walk(root, top)), resolver.warnings
    if "<?xml-stylesheet" in text[:2000]:
        warnings.append(EXTERNAL_STYLES)
    if not shapes and resolver.unpainted:
        shapes = resolver.unpainted
        text = "{file} has no fill or stroke that shows, so its unpainted shapes are read as lines."
        warnings.append(diagnostic("nothing-painted", None, text))
    artwork = Artwork(
        shapes,
        page.corners,
        warnings,
        page.guess,
        y_sign=-1,
        inches=page.inches,
        layers=list(dict.fromkeys(resolver.layers.values())),
        texts=resolver.texts,
        unread=_ONLY_A_PICTURE if resolver.has_picture else None,
    )
    if shapes:
        return artwork
    cause = artwork.text_refusal(artwork.texts[0]) if artwork.texts else artwork.unread
    if cause:
        raise Refusal.of(cause)
    raise ValueError("it has no path or shape that can be seen. Draw one")
