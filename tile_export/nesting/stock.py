"""The sheets of material that pieces are nested on."""

from dataclasses import dataclass

from ..geometry.plane import Size


@dataclass(frozen=True)
class Stock:
    """Sheets of material, and the space to leave between pieces on them."""

    #: As the sheet lies in the machine.
    size: Size
    gap: float
    #: Kept clear along the edges. Unless `firm`, it is reduced for a part that needs the room.
    margin: float = 0.0
    firm: bool = True
    #: Whether each piece has to lie as it will in the design, or turned by 180°.
    grain: bool = False
    #: Whether the sheet has been given a quarter turn, and its grain with it.
    turned: bool = False
    #: The part, from the top left corner and with its margins, that the machine reaches.
    usable: Size | None = None
    #: What crop marks need, however small a margin is asked for.
    least_margin: float = 0.0

    @property
    def given_size(self) -> Size:
        """The size before any quarter turn, as --stock has it."""
        return (self.size[1], self.size[0]) if self.turned else self.size

    @property
    def grain_direction(self) -> complex:
        """How the design's x axis lies on the sheet."""
        return 1j if self.turned else 1
