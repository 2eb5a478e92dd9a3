"""What a drawing costs on the machine."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..geometry.drawing import MARKS, MOTIF, Page
from ..geometry.plane import Size


@dataclass(frozen=True)
class Cuts:
    length: float
    paths: int
    #: From the end of each path to the start of the next, within each sheet.
    travel: float
    #: On the sheet that has most.
    points: int
    #: The length of the motifs, which the other figures leave out.
    motifs: float


def measure(pages: Iterable[Page], tolerance: float) -> Cuts:
    length, paths, travel, most, motifs = 0.0, 0, 0.0, 0, 0.0
    for page in pages:
        head, points = None, 0
        for batch in (b for each in page.layers if each.name == MOTIF for b in each.batches()):
            motifs += float(batch.lengths(tolerance).sum())
        cuts = (each for each in page.layers if each.name not in (MARKS, MOTIF))
        for batch in (batch for layer in cuts for batch in layer.batches()):
            length += float(batch.lengths(tolerance).sum())
            paths, points = paths + len(batch), points + len(batch.points)
            before = np.r_[batch.firsts[:1] if head is None else head, batch.lasts[:-1]]
            travel += float(np.hypot(*(batch.firsts - before).T).sum())
            head = batch.lasts[-1:]
        most = max(most, points)
    return Cuts(length, paths, travel, most, motifs)


def extent(page: Page) -> Size:
    """The width and the height that the machine has to reach, with any targets to line up by."""
    corners = np.concatenate([each.bounds() for layer in page.layers for each in layer.batches()])
    width, height = np.ptp(corners, axis=0).tolist()
    return width, height
