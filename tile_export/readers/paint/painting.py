"""Paint a drawing at one scale, and select a sheet from it. docs/own-shapes.md gives the rules."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from ...diagnostics import Diagnostic, Refusal, leave_out, use
from ...geometry.paths import Paths
from ...geometry.polygons import Geometries, Geometry, parts
from ..artwork import PaintedPath
from . import cleanup
from .areas import matching, numbered, pick, united
from .backdrop import as_on_white, covers_page, without_backdrop
from .bridging import MOST_ENDS, bridges, loose_ends
from .canvas import Canvas, extent, silhouette
from .complexity import check_complexity
from .default_sheet import DefaultSheet
from .doorways import DoorwayCloser
from .features import Features
from .fill_rules import faces_of
from .gaps import Gap, find_gap, stray_lines
from .lines import Feature, LineNetwork, geometries

#: The silhouette ("outer"), the numbers of some areas, or None for the default sheet.
AreaChoice = str | tuple[int, ...] | None

# Letters under this share of the sheet's longer side are a label.
_LABEL = 0.04


def _without_highlights(shapes: Sequence[PaintedPath]) -> Sequence[PaintedPath]:
    """Translucent white only lightens what is below it, unless the drawing has no other paint."""
    kept = []
    for shape in shapes:
        fill, stroke = (None if p and p.highlight else p for p in (shape.fill, shape.stroke))
        if fill is shape.fill and stroke is shape.stroke:
            kept.append(shape)
        elif fill or stroke:
            kept.append(replace(shape, fill=fill, stroke=stroke))
    return kept or shapes


def _bridged(features: Features, canvas: Canvas) -> LineNetwork:
    """The open lines, with their loose ends joined as far as the canvas's gap allows."""
    network = LineNetwork(features.open, canvas)
    if not canvas.gap or not len(network.unclosed):
        return network
    outlines = parts(geometries(features.closed + features.fills), 2)
    rings = np.r_[shapely.get_rings(outlines), network.rings]
    lines = np.r_[network.reaching(rings), rings]
    if len((ends := loose_ends(lines, canvas)).points) > MOST_ENDS:
        raise Refusal(
            "too-many-loose-ends",
            None,
            "it has more than the limit of {most} loose ends for {--clip-gap}. Keep only the "
            "outline, in the file or with {--clip-layer}.",
            leave_out("clip_gap"),
            most=MOST_ENDS,
        )
    spans = [
        Feature(each, network.shape_at(each)) for each in bridges(ends, lines, canvas.gap, canvas)
    ]
    return LineNetwork([*features.open, *spans], canvas)


class Painting:
    """A drawing at one scale: its numbered areas, and the sheet for each choice among them."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        shapes = without_backdrop(canvas)
        backdrop = canvas.artwork.shapes[: -len(shapes)]
        self.shapes = shapes = as_on_white(_without_highlights(shapes), backdrop)
        masks = {mask for shape in shapes for mask in shape.clips}
        every = [*shapes, *(shape for mask in masks for shape in mask.shapes)]
        check_complexity(Paths.join([shape.paths for shape in every]), canvas)
        self.features = Features(shapes, canvas)
        self.network = _bridged(self.features, canvas)
        # Warnings about the default sheet do not hold for another choice, so they are kept apart.
        self.default = DefaultSheet(self.features, self.network, replace(canvas, warnings=[]))
        self._default = self.default.sheet
        if canvas.gap and len(self._faces):
            closed = DoorwayCloser(self._faces, self._default, canvas)
            self._faces, self._default = closed.faces, closed.sheet
        #: That of the default sheet.
        self.silhouette = silhouette(self._default)
        shapely.prepare(self.silhouette)

    @cached_property
    def _faces(self) -> Geometries:
        return faces_of(self.default.dividers())

    @cached_property
    def _outer(self) -> Geometry:
        beyond = ~shapely.intersects(self.silhouette, shapely.point_on_surface(self._faces))
        others = numbered(self._faces[beyond], self.canvas)
        return silhouette(np.r_[parts(self.silhouette, 2), others])

    @cached_property
    def areas(self) -> Geometries:
        """In the order of their numbers."""
        faces = self._faces
        if self.canvas.artwork.page is not None:
            seen = cleanup.on_the_page(self._outer, replace(self.canvas, warnings=[]))
            shapely.prepare(seen)
            faces = faces[shapely.intersects(seen, shapely.point_on_surface(faces))]
        return numbered(faces, self.canvas)

    @cached_property
    def gap(self) -> Gap | None:
        """That of an open outline which would have been the sheet, or a large part of it."""
        return find_gap(self.network, self.silhouette, self.canvas)

    def unused_lines(self, bounded: Geometry | Geometries) -> Geometries:
        """The stretches of open line that follow no outline of these areas or of the drawing."""
        edges = np.r_[shapely.get_rings(parts(bounded, 2)), self.default.edges]
        return stray_lines(self.network, edges, self.canvas)

    def _refuse_open_outline(self) -> None:
        if self.gap is None:
            return
        unread = self.canvas.artwork.unread
        if unread and self.silhouette.is_empty and not self.gap.closes:
            raise Refusal.of(unread)
        raise self.gap.refusal(self.network, self.canvas)

    def _refuse_text(self) -> None:
        """Text outside every outline may be meant as a part of the sheet, unless it is a label."""
        artwork, label = self.canvas.artwork, _LABEL * extent([self.silhouette])[0]
        for text in (each for each in artwork.texts if not each.size < label):
            places = text.places
            if artwork.page is not None:
                # A letter may reach the page from a little way off.
                low, high = artwork.page + np.array([[-0.1], [0.1]]) * np.ptp(artwork.page, axis=0)
                places = places[((places >= low) & (places <= high)).all(axis=1)]
            if len(places) and not shapely.intersects_xy(self.silhouette, places).any():
                every = use(clip_area="outer"), use(clip_area="1")
                raise Refusal.of(replace(artwork.text_refusal(text), remedies=every))

    def _refuse_bare_backdrop(self) -> None:
        """The backdrop is not the sheet if all that stands on it could not be read."""
        artwork, shapes = self.canvas.artwork, self.shapes
        if (
            artwork.unread
            and artwork.page is not None
            and all(not each.stroke and covers_page(each, shapes, self.canvas) for each in shapes)
        ):
            raise Refusal.of(artwork.unread)

    def sheet(
        self, choice: AreaChoice = None, numbered_as: "Painting | None" = None
    ) -> tuple[Geometry, list[Diagnostic]]:
        """The chosen sheet, and warnings about what was cleaned off it.

        `numbered_as` is a coarser painting of the same drawing, whose numbers the choice uses.
        """
        canvas = replace(self.canvas, warnings=[])
        if isinstance(choice, tuple) and len(self.areas):
            chosen = pick((numbered_as or self).areas, choice, canvas)
            chosen = matching(self.areas, chosen) if numbered_as else chosen
            return cleanup.without_specks(united(chosen, canvas), canvas), canvas.warnings
        sheet = self._outer if choice else self._default
        empty = sheet.is_empty or isinstance(choice, tuple)
        if empty or not choice:
            self._refuse_open_outline()
        if not choice:
            self._refuse_text()
            self._refuse_bare_backdrop()
            canvas.warnings += self.default.warnings
        if empty:
            text = "nothing in it encloses an area that can be seen. Draw a closed outline."
            unread = canvas.artwork.unread
            raise Refusal.of(unread) if unread else Refusal("nothing-enclosed", None, text)
        return cleanup.on_the_page(cleanup.without_specks(sheet, canvas), canvas), canvas.warnings
