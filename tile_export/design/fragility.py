"""Warn of trimmed pieces that will not come out whole."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ..diagnostics import Diagnostic, Length, Position, diagnostic, use
from ..geometry.polygons import Geometries, Geometry
from ..shape.necks import own_neck
from .design import Design
from .partition import PieceRules

#: Ends a message that has the value `first`, from `first_of`.
FIRST_AT = " The first is at {first} from the lower left."


def first_of(pieces: Sequence[Geometry] | Geometries) -> Position:
    return Position(*pieces[0].point_on_surface().coords[0])


def fragile_pieces(design: Design, rules: PieceRules) -> Iterator[Diagnostic]:
    partitions = design.trimmed(rules)
    if rules.min_width and (pieces := [piece for each in partitions for piece in each.fragile]):
        yield diagnostic(
            "fragile-pieces",
            "min_width",
            "{count} of the pieces cannot be made {width:.2g} wide throughout, and may break."
            f"{FIRST_AT} Widen or blunt the sheet's outline there, or try another {{--seed}}.",
            count=len(pieces),
            width=Length(rules.min_width),
            first=first_of(pieces),
        )
    # Tiles that are too small to cut have a warning of their own.
    if partitions and rules.min_width < rules.beam < design.layout.shape.edge / 10:
        every = design.pieces(rules)
        trimmed = every.forms[len(every.tiles) :]
        left = shapely.buffer(trimmed, -rules.beam / 2)
        lost = trimmed[np.asarray(shapely.is_empty(left) | (shapely.get_num_geometries(left) > 1))]
        if len(lost):
            # The least width is held below the whole tiles' own necks, so it may not help.
            wholes, edge = every.forms[: len(every.tiles)], design.layout.shape.edge
            helps = own_neck(wholes, edge, 2 * rules.beam) is None
            yield diagnostic(
                "beam-breaks-pieces",
                "min_width",
                "A beam that is {beam} wide will part or burn away {count} of the pieces."
                + FIRST_AT,
                *[use(min_width=Length(1))] * helps,
                beam=Length(rules.beam),
                count=len(lost),
                first=first_of(lost),
            )
