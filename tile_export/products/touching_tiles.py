"""What cut, scored and printed sheets share: tiles that touch, and motifs that cross them."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

from ..design.partition import PieceRules
from ..design.tile_selection import tiles_that_fit
from ..diagnostics import Diagnostic, NoRoomError, leave_out
from ..geometry.drawing import Layer
from ..geometry.plane import Ints
from ..motifs.motifs import Motifs
from .flat import FlatProduct
from .report import Report, counted

if TYPE_CHECKING:
    from ..motifs.placement import MotifPlacer


@dataclass(frozen=True)
class TouchingTiles(FlatProduct):
    rules: PieceRules
    motifs: Motifs | None

    @abstractmethod
    def counts(self) -> tuple[int, Ints]:
        """The number of pieces, and that of the whole tiles of each shape among them."""

    @cached_property
    def _placer(self) -> "MotifPlacer | None":
        if not self.motifs:
            return None
        from ..motifs.placement import MotifPlacer

        return MotifPlacer(self.design.pieces(self.rules), self.motifs, self.rules)

    def motif_layers(self) -> list[Layer]:
        return self._placer.in_tiling(self.design) if self._placer else []

    def nothing_to_draw(self) -> NoRoomError:
        return NoRoomError(
            "nothing-to-draw",
            "no_frame",
            "This sheet lies within one piece, so without its frame there is nothing to draw.",
            leave_out("no_frame"),
            tiles_that_fit(self.design.layout, self.window()),
        )

    def report(self, planned: Report) -> Report:
        report = replace(planned, tiles=self.design.count)
        return counted(report, self.design.layout.shape.names, *self.counts())

    def warnings(self) -> Iterator[Diagnostic]:
        if self._placer:
            yield from self._placer.warnings()
        yield from super().warnings()
