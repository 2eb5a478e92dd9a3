"""Paint a drawing at one scale, and select a sheet from it. docs/own-shapes.md gives the rules."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from ...diagnostics import Diagnostic, Refusal, diagnostic, use
from ...geometry.polygons import Geometries, Geometry, parts
from . import cleanup
from .areas import matching, numbered, pick, united
from .backdrop import as_on_white, covers_page
from .bridging import bridged
from .canvas import Canvas
from .complexity import check_complexity
from .default_sheet import DefaultSheet
from .doorways import DoorwayCloser
from .features import Features
from .gaps import Gap, find_gap
from .measures import box_sides, faces_of, lie_in, silhouette

#: The silhouette ("outer"), the numbers of some areas, or None for the default sheet.
AreaChoice = str | tuple[int, ...] | None

# Letters under this share of the sheet's longer side are a label.
_LABEL = 0.04


class Painting:
    """A drawing at one scale: its numbered areas, and the sheet for each choice among them."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas = canvas
        self.shapes = as_on_white(canvas)
        check_complexity(self.shapes, canvas)
        self.features = Features(self.shapes, canvas)
        self.network = bridged(self.features, canvas)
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
        others = numbered(self._faces[~lie_in(self.silhouette, self._faces)], self.canvas)
        return silhouette(np.r_[parts(self.silhouette, 2), others])

    @cached_property
    def areas(self) -> Geometries:
        """In the order of their numbers."""
        faces = self._faces
        if self.canvas.artwork.page is not None:
            seen = cleanup.on_the_page(self._outer, replace(self.canvas, warnings=[]))
            faces = faces[lie_in(seen, faces)]
        return numbered(faces, self.canvas)

    @cached_property
    def gap(self) -> Gap | None:
        """That of an open outline which would have been the sheet, or a large part of it."""
        return find_gap(self.network, self.silhouette, self.canvas)

    def _refuse_open_outline(self) -> None:
        if self.gap is None:
            return
        unread = self.canvas.artwork.unread
        if unread and self.silhouette.is_empty and not self.gap.closes:
            raise Refusal.of(unread)
        text = "it has {outline}, which has to be closed or left out."
        found = diagnostic("open-outline", None, text, use(clip_area="outer"))
        raise Refusal.of(self.gap.described(found, self.network, self.canvas))

    def _refuse_text(self) -> None:
        """Text outside every outline may be meant as a part of the sheet, unless it is a label."""
        artwork, label = self.canvas.artwork, _LABEL * box_sides(self.silhouette).max()
        # Without a sheet, `label` is NaN and no text is under it.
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
        unread, page = self.canvas.artwork.unread, self.canvas.artwork.page
        bare = (not each.stroke and covers_page(each, self.shapes, page) for each in self.shapes)
        if unread and page is not None and all(bare):
            raise Refusal.of(unread)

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
