"""Fit a single part on an empty sheet, keeping as much of the margin as possible."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..diagnostics import Diagnostic, Dimensions, Length, Refusal, Remedy, leave_out, plain, use
from ..geometry.plane import Points, Size
from .stock import Stock

_FINE_TURNS = np.exp(1j * np.radians(np.arange(0, 180, 0.25)))
# A margin is reduced in steps of this, in mm.
_STEP = 0.01


@dataclass(frozen=True)
class Fit:
    turn: complex
    #: The lower left corner of the turned part's box, and the box's size.
    corner: complex
    size: complex
    #: What is left of the margin at the sides, and at the top and bottom. Negative if too large.
    margins: Size

    @property
    def at(self) -> complex:
        """The shift that puts the part in the lower left corner, within the margins."""
        return complex(*self.margins) - self.corner


def fit(hull: Points, size: Size, margin: float, grain: complex | None) -> Fit:
    """The turn that leaves most margin. Ties go to no turn, a quarter turn, then a level side."""
    along = np.diff(hull).conj() / abs(np.diff(hull))
    turns = np.r_[1, 1j, along, 1j * along, _FINE_TURNS] if grain is None else np.array([grain])
    points = turns[:, None] * hull
    low, high = (end(points.real, 1) + 1j * end(points.imag, 1) for end in (np.min, np.max))
    spare = (complex(*size) - (high - low)) / 2
    margins = np.array([spare.real, spare.imag]).round(7)
    margins = np.where(margins >= margin, margin, np.floor((margins / _STEP).round(5)) * _STEP)
    best = margins.min(axis=0).argmax()
    return Fit(turns[best], low[best], high[best] - low[best], tuple(margins[:, best].tolist()))


class Item(NamedTuple):
    """A part that has to fit, and the words that name it in a refusal."""

    hull: Points
    grain: complex | None
    name: Diagnostic


def fit_all(stock: Stock, items: Sequence[Item], *remedies: Remedy) -> list[Fit]:
    """Fit each part on a sheet of its own, or refuse with remedies that serve for all of them."""
    fits = [fit(each.hull, stock.size, stock.margin, each.grain) for each in items]
    needed, left = stock.margin if stock.firm else 0, [min(each.margins) for each in fits]
    if min(left, default=needed) >= needed:
        return fits
    if min(left) >= stock.least_margin:
        remedies = (use(stock_margin=Length(min(left))), *remedies)
    if stock.grain and fits_in_some_turn(stock, [each.hull for each in items]):
        remedies = (leave_out("grain"), *remedies)
    diameter = max(float(abs(each.hull[:, None] - each.hull).max()) for each in items)
    side = plain(diameter + 2 * stock.margin, up=True)
    larger = use(stock=Dimensions(*(max(each, side) for each in stock.given_size)))
    # A machine that stops short of this sheet both ways reaches no more of a larger one.
    out_of_reach = stock.usable and np.less(stock.usable, stock.size).all()
    remedies = (*remedies, larger) if out_of_reach else (larger, *remedies)
    worst = left.index(min(left))
    raise Refusal(
        "part-too-large",
        "stock",
        "{what} measures {size:.0f}, and does not fit the {--stock}"
        + (" within a {--stock-margin} of {margin}." if needed else "."),
        *remedies,
        what=items[worst].name,
        size=Dimensions(fits[worst].size.real, fits[worst].size.imag),
        margin=Length(needed),
    )


def fits_in_some_turn(stock: Stock, hulls: Sequence[Points]) -> bool:
    """Whether every part would fit, if there were no grain to follow."""
    needed = stock.margin if stock.firm else 0
    return all(min(fit(hull, stock.size, stock.margin, None).margins) >= needed for hull in hulls)
