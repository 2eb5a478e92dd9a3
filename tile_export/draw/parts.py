"""The files that one drawing comes as."""

from dataclasses import dataclass
from typing import Literal

#: A sheet by its number, or the plan that goes with sheets of stock.
Which = int | Literal["plan"]


@dataclass(frozen=True)
class Part:
    format: str
    sheet: Which = 0
    #: What follows the stem in its name.
    suffix: str = ""


PLAN = Part("pdf", "plan", "-plan")


def numbers(count: int) -> list[str]:
    """Suffixes that sort in order, or none for a single sheet."""
    return [f"-{sheet + 1:0{len(str(count))}}" * (count > 1) for sheet in range(count)]
