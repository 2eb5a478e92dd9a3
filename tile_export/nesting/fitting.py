"""Lay one part on a sheet of its own, as far within the margin as can be. Points are complex."""

from dataclasses import dataclass

import numpy as np

from ..diagnostics import Diagnostic, Dimensions, Length, Refusal, Remedy, leave_out, plain, use
from ..geometry.plane import Points, Size
from .stock import Stock

_FINE_TURNS = np.exp(1j * np.radians(np.arange(0, 180, 0.25)))
# A margin that gives way does so in steps of this, in mm.
_STEP = 0.01


@dataclass(frozen=True)
class Fit:
    turn: complex
    #: The lower left corner of the turned part's box, and the box's size.
    corner: complex
    size: complex
    #: What is left of the margin at the sides, and at the top and bottom. Negative for a misfit.
    margins: Size

    @property
    def at(self) -> complex:
        """The place in the margin's corner."""
        return complex(*self.margins) - self.corner


def fit(hull: Points, size: Size, margin: float, grain: complex | None) -> Fit:
    """The first turn that leaves most of the margin: none, a quarter, a side level, or any."""
    along = np.diff(hull).conj() / abs(np.diff(hull))
    turns = np.r_[1, 1j, along, 1j * along, _FINE_TURNS] if grain is None else np.array([grain])
    points = turns[:, None] * hull
    low, high = (end(points.real, 1) + 1j * end(points.imag, 1) for end in (np.min, np.max))
    spare = (complex(*size) - (high - low)) / 2
    margins = np.array([spare.real, spare.imag]).round(7)
    margins = np.where(margins >= margin, margin, np.floor((margins / _STEP).round(5)) * _STEP)
    best = margins.min(axis=0).argmax()
    return Fit(turns[best], low[best], high[best] - low[best], tuple(margins[:, best].tolist()))


def fit_on(
    stock: Stock, hull: Points, grain: complex | None, what: Diagnostic, *remedies: Remedy
) -> Fit:
    """Refuses a part that does not fit, with these remedies besides. `what` names the part."""
    found = fit(hull, stock.size, stock.margin, grain)
    needed, left = stock.margin if stock.firm else 0, min(found.margins)
    if left >= needed:
        return found
    across = float(abs(hull[:, None] - hull).max())
    if left >= 0:
        remedies = (use(stock_margin=Length(left)), *remedies)
    if grain is not None and min(fit(hull, stock.size, stock.margin, None).margins) >= needed:
        remedies = (leave_out("grain"), *remedies)
    side = plain(across + 2 * stock.margin, up=True)
    raise Refusal(
        "part-too-large",
        "stock",
        "{what} measures {size:.0f}, and does not fit the {--stock}"
        + " within a {--stock-margin} of {margin}" * bool(needed)
        + ".",
        use(stock=Dimensions(*(max(each, side) for each in stock.size))),
        *remedies,
        what=what,
        size=Dimensions(found.size.real, found.size.imag),
        margin=Length(needed),
    )
