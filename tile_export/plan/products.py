"""Choose a job's products. This is the one place that asks what kind of job it is."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from ..design.design import Design
from ..design.partition import PieceRules
from ..diagnostics import Diagnostic
from ..exporters import FORMATS
from ..options.job import Job
from ..products.boundary import SupertileBoundary
from ..products.flat import FlatProduct, PageStyle
from ..products.photo_print import Print, PrintAndCut
from ..products.poster import Poster
from ..products.product import Product
from ..products.scored import Scored
from ..products.shared_lines import SharedLines
from ..products.table import Table
from .motifs import plan_motifs
from .piece_rules import check_pieces, piece_warnings, plan_piece_rules
from .stock import plan_loose, stock_of
from .style import plan_grid, plan_style, print_marks

if TYPE_CHECKING:
    from ..products.arrangement import Arrangement
    from ..products.lattice import Webs
    from ..products.nested import Nested
    from ..products.solids import Solids

# Without these, a job in colour makes the same pieces as line work.
_OF_FILLS = ("color", "motif", "stroke", "frame_stroke", "bleed", "crop_marks")


@dataclass(frozen=True)
class Products:
    """A job's products. Each is planned when first asked for, and then adds to `warnings`."""

    job: Job
    design: Design
    warnings: list[Diagnostic]

    @property
    def main(self) -> "FlatProduct | Solids":
        """What the job is for, and what its preview shows."""
        return self.solids if self.job.solid else self.flat

    @cached_property
    def style(self) -> PageStyle:
        return plan_style(self.job, self.design)

    @cached_property
    def rules(self) -> PieceRules:
        return self._checked_rules(self.job)

    def _checked_rules(self, job: Job) -> PieceRules:
        layout = self.design.layout
        rules = plan_piece_rules(job, layout)
        check_pieces(job, layout, rules.grout)
        self.warnings.extend(piece_warnings(job, layout, rules.grout))
        return rules

    @cached_property
    def nested(self) -> "Nested | None":
        job = self.job
        if not (stock := stock_of(job)):
            return None
        from ..products.nested import Nested

        return Nested(self.design, self.rules, job.kerf, stock, job.spares, not job.is_photo_puzzle)

    @cached_property
    def webs(self) -> "Webs":
        from .lattice import plan_webs

        return plan_webs(self.job, self.design, self.warnings)

    @cached_property
    def arrangement(self) -> "Arrangement":
        from ..products.arrangement import Arrangement

        job = self.job
        if job.lattice:
            return self.webs
        if job.pieces:
            return plan_loose(job, self.design, self.rules, job.kerf)
        return self.nested or Arrangement(self.design, self.rules, job.kerf)

    @cached_property
    def flat(self) -> FlatProduct:
        job, design, style = self.job, self.design, self.style
        if job.lattice:
            from ..products.lattice import FlatLattice

            return FlatLattice(design, style, self.webs)
        rules, motifs = self.rules, plan_motifs(job, design.layout, style, self.warnings)
        if job.score:
            return Scored(design, style, rules, motifs, replace(style.pen, stroke=job.motif_stroke))
        if job.outline:
            return SupertileBoundary(design, style)
        if not job.separate:
            if design.colours:
                return Poster(design, style, rules, motifs, design.colours)
            return SharedLines(design, style, rules, motifs, job.tabs)
        from ..products.pieces import Pieces

        if job.stock and style.picture:
            # The pieces at the sheet's edge need picture to run on into, too.
            style = replace(style, picture=style.picture.run_on(job.gap / 2 + job.kerf))
        return Pieces(design, style, self.arrangement, motifs, job.tabs, job.filled, job.gap / 2)

    @cached_property
    def solids(self) -> "Solids":
        from ..products.arrangement import Arrangement
        from .solids import plan_solids

        job, arrangement = self.job.changed(format=("3mf",)), self.arrangement
        if arrangement.in_place and not self.job.solid and not job.lattice:
            # Flat files of the same job may share their lines, but solids need a joint.
            arrangement = Arrangement(self.design, self._checked_rules(job), job.kerf)
        motifs = plan_motifs(job, self.design.layout, self.style, self.warnings)
        return plan_solids(job, arrangement, motifs, self.style.pen, self.warnings)

    def _print_and_cut(self, photo: Print | None) -> PrintAndCut:
        """Fills are cut as the same job would be without its colours, and only up to the trim."""
        job, flat = self.job, self.flat
        if not job.filled:
            return PrintAndCut(flat, photo)
        lines = job.changed(**dict.fromkeys(_OF_FILLS))
        if job.separate and not job.bleed:
            from ..products.pieces import Pieces

            # These very pieces, wherever they have been nested.
            style = plan_style(lines, self.design)
            cuts = Pieces(self.design, style, self.arrangement, None, job.tabs, False, 0.0)
            return PrintAndCut(cuts, flat)
        design = Design(self.design.layout.unbled, None)
        return PrintAndCut(Products(lines, design, self.warnings).flat, flat)

    def files(self, job: Job) -> Iterator[tuple[str, Product]]:
        """Each format with its product, and then what goes with them.

        `job` may differ from this one in its formats.
        """
        design, layout, photo = self.design, self.design.layout, None
        if job.is_photo_puzzle and (picture := self.flat.style.picture):
            photo = Print(self.flat, picture, print_marks(job, layout), plan_grid(job, layout))
        for name in job.formats:
            if name == "pdf" and job.cut_contour:
                yield name, self._print_and_cut(photo)
            elif FORMATS[name].picture:
                yield name, self.solids if FORMATS[name].solid else self.flat
            else:
                yield name, Table(design).as_in_the_paper() if name == "mat" else Table(design)
        if photo and job.has_print:
            yield "pdf", photo
        if self.nested:
            from ..products.laying_plan import LayingPlan

            yield "pdf", LayingPlan(self.nested, "numbers" in (job.motif or ()), job.from_back)
