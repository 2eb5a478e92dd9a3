"""What pieces are nested on."""

from dataclasses import dataclass

from ..geometry.plane import Size


@dataclass(frozen=True)
class Stock:
    """Sheets of material, and the space to leave between pieces on them."""

    #: As the sheet lies in the machine.
    size: Size
    gap: float
    #: Kept clear along the edges. Unless it is `firm`, it gives way to a part that needs the room.
    margin: float = 0.0
    firm: bool = True
    #: Whether each piece has to lie as it will in the design, or turned by 180°.
    grain: bool = False
    #: Whether the sheet has been given a quarter turn, and its grain with it.
    turned: bool = False
    #: The part, from the top left corner and with its margins, that the machine reaches.
    usable: Size | None = None

    @property
    def grain_direction(self) -> complex:
        """How the design's x axis lies on the sheet."""
        return 1j if self.turned else 1
