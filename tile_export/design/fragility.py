"""Warn of trimmed pieces that will not come out whole."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ..diagnostics import Diagnostic, Length, Position, diagnostic, use
from ..geometry.polygons import Geometries, Geometry, owned_parts
from ..shape.necks import own_neck
from .design import Design
from .partition import PieceRules

#: Ends a message that has the value `first`, from `first_of`.
FIRST_AT = " The first is at {first} from the lower left."
# A tip that is nowhere this wide, in mm, may burn off without a warning.
_THIN_TIP = 1.0


def first_of(pieces: Sequence[Geometry] | Geometries) -> Position:
    return Position(*pieces[0].point_on_surface().coords[0])


def _parted_by_beam(pieces: Geometries, rules: PieceRules) -> Geometries:
    """The pieces that the beam burns away, or from which it parts more than a thin tip."""
    left, owner = owned_parts(np.asarray(shapely.buffer(pieces, -rules.beam / 2)))
    if rules.min_width >= rules.beam:
        owner = owner[~shapely.is_empty(shapely.buffer(left, (rules.beam - _THIN_TIP) / 2))]
        return np.asarray(pieces[np.bincount(owner, minlength=len(pieces)) > 1])
    return np.asarray(pieces[np.bincount(owner, minlength=len(pieces)) != 1])


def fragile_pieces(design: Design, rules: PieceRules) -> Iterator[Diagnostic]:
    partitions, edge = design.trimmed(rules), design.layout.shape.edge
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
    # Joining overlooks a lobe that is narrower than the least width, however thin its neck. So the
    # beam can break a piece if that width is under the beam's, or over a thin tip's.
    is_safe = not rules.beam or rules.beam <= rules.min_width <= _THIN_TIP
    # Tiles that are too small to cut have a warning of their own.
    if not partitions or is_safe or rules.beam >= edge / 10:
        return
    every = design.pieces(rules)
    wholes, trimmed = np.split(every.forms, [len(every.tiles)])
    if len(lost := _parted_by_beam(trimmed, rules)):
        text = "A beam that is {beam} wide will part or burn away {count} of the pieces." + FIRST_AT
        remedies = []
        if rules.min_width >= rules.beam:
            text += " Another {--seed} may avoid that."
        elif own_neck(wholes, edge, 2 * rules.beam) is None:
            # The least width is held below the whole tiles' own necks, so it does not always help.
            remedies.append(use(min_width=Length(_THIN_TIP)))
        yield diagnostic(
            "beam-breaks-pieces",
            "min_width",
            text,
            *remedies,
            beam=Length(rules.beam),
            count=len(lost),
            first=first_of(lost),
        )
