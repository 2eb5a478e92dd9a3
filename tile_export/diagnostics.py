"""Warnings, refusals and advice as values, and the two errors with which an export fails.

`str` gives a diagnostic in the command's words. The page has words of its own.
"""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from string import Formatter
from typing import Self, TypeVar

_T = TypeVar("_T")


def _number(value: float, spec: str) -> str:
    return format(value, spec or (".4g" if abs(value) < 1000 else ",.0f"))


@dataclass(frozen=True)
class Length:
    mm: float

    def __format__(self, spec: str) -> str:
        return f"{_number(self.mm, spec)} mm"


@dataclass(frozen=True)
class Dimensions:
    """A width and a height, in mm."""

    width: float
    height: float

    def __format__(self, spec: str) -> str:
        return f"{_number(self.width, spec)} x {_number(self.height, spec)} mm"


@dataclass(frozen=True)
class Position:
    """A place, in mm from the page's lower left corner."""

    x: float
    y: float

    def __format__(self, spec: str) -> str:
        return f"({self.x:{spec or '.0f'}}, {self.y:{spec or '.0f'}}) mm"


#: A value in a message. Text, such as a file's name, is shown as it is.
Figure = Length | Dimensions | Position | float | str
#: A new value for an option. True turns a flag on, and None leaves the option out.
Change = Length | Dimensions | float | str | None


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


@dataclass(frozen=True)
class Remedy:
    """A change to the job, after which the message that offers it is gone."""

    changes: Mapping[str, Change]
    #: If it resizes the tiles, their new size over the old one. See `resize`.
    scale: float | None = None

    @property
    def texts(self) -> dict[str, str]:
        """The changes, as the command line and Python arguments take them."""
        return {name: _as_typed(value) for name, value in self.changes.items()}


def _as_typed(value: Change) -> str:
    if isinstance(value, Length):
        return f"{value.mm:.9g}mm"
    if isinstance(value, Dimensions):
        return f"{value.width:.9g}x{value.height:.9g}mm"
    if value is None or isinstance(value, bool):
        return str(value).lower()
    return f"{value:.9g}" if isinstance(value, float) else str(value)


def plain(value: float, up: bool = False, digits: int = 2) -> float:
    """A positive number, rounded down or up to a few digits, as it should stand in a remedy."""
    if value <= 0:
        return 0.0
    unit = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    steps = math.ceil(value / unit - 1e-9) if up else math.floor(value / unit + 1e-9)
    return float(f"{steps * unit:.{digits + 1}g}")


def use(**changes: Change) -> Remedy:
    return Remedy(changes)


def leave_out(*options: str) -> Remedy:
    return Remedy(dict.fromkeys(options))


def resize(edge: float, to: float) -> Remedy:
    """Tiles with another edge. Users get it as the option that sizes their job, such as --tiles."""
    to = plain(to, up=to > edge)
    return Remedy({"edge": Length(to)}, to / edge)


@dataclass(frozen=True)
class Diagnostic:
    #: Names the kind of message, like "kerf-too-wide".
    code: str
    #: The option that it concerns, if there is one.
    option: str | None
    #: What is the matter. {width} stands for one of the values, {--kerf} for an option, and
    #: {--border whole} for an option with a value. Users' text belongs in the values.
    text: str
    values: Mapping[str, "Figure | Diagnostic"] = field(hash=False)
    #: Alternatives, the best first.
    remedies: tuple[Remedy, ...] = field(default=(), hash=False)
    #: The file, named by `option`, in which the fault lies.
    file: str | None = None

    def pieces(
        self, option: Callable[[str, str], _T], figure: Callable[["Figure | Diagnostic", str], _T]
    ) -> Iterator[str | _T]:
        """The text in order: its own words, and what is given for each option and each figure.

        `option` takes an option and its value, and `figure` a figure and its format.
        """
        for literal, key, spec, _ in Formatter().parse(self.text):
            yield literal
            if key and key.startswith("--"):
                name, _, value = key[2:].partition(" ")
                yield option(name.replace("-", "_"), value)
            elif key:
                yield figure(self.values[key], spec or "")

    def __str__(self) -> str:
        text = "".join(self.pieces(lambda name, value: f"{flag(name)} {value}".strip(), _figure))
        if self.file:
            source = f"{flag(self.option)} {self.file}" if self.option else self.file
            text = f"{source}: {text}"
        return text + _advised(self.remedies)


def _figure(value: Figure | Diagnostic, spec: str) -> str:
    if isinstance(value, Diagnostic):
        return str(replace(value, remedies=()))
    return format(value, spec or ("," if isinstance(value, int) else ""))


def opposite(switch: str) -> str:
    """The name under which the command turns a switch off."""
    return switch.removeprefix("no_") if switch.startswith("no_") else f"no_{switch}"


def _switch(name: str, on: bool) -> str:
    return flag(name if on else opposite(name))


def _setting(name: str, text: str) -> str:
    """A flag and its value, quoted where a shell would split it or take it for a comment."""
    is_plain = re.fullmatch(r"[\w.,:+=/-]+", text)
    return f"{flag(name)} {text}" if is_plain else f'{flag(name)} "{text}"'


def _instruction(remedy: Remedy) -> tuple[str, str]:
    """A verb, and what follows it."""
    changes = remedy.changes
    gone = " and ".join(flag(name) for name in changes if changes[name] is None)
    given = " ".join(
        _switch(name, text == "true") if isinstance(changes[name], bool) else _setting(name, text)
        for name, text in remedy.texts.items()
        if changes[name] is not None
    )
    if not given:
        return "leave out", gone
    return "use", f"{given} without {gone}" if gone else given


def _advised(remedies: Iterable[Remedy]) -> str:
    phrases, last_verb = [], ""
    for verb, words in map(_instruction, remedies):
        phrases.append(words if verb == last_verb == "use" else f"{verb} {words}")
        last_verb = verb
    sentence = ", or ".join(phrases)
    return f" {sentence[0].upper()}{sentence[1:]}." if phrases else ""


def diagnostic(
    code: str, option: str | None, text: str, /, *remedies: Remedy, **values: Figure | Diagnostic
) -> Diagnostic:
    return Diagnostic(code, option, text, values, remedies)


class RequestError(ValueError):
    """The options, or a file that they name, cannot be honoured. Nothing was written."""


class WriteError(OSError):
    """A file could not be written. Existing files are as they were."""


class Refusal(RequestError):
    """The RequestError that the package raises. It takes the arguments of `diagnostic`."""

    def __init__(
        self,
        code: str,
        option: str | None,
        text: str,
        /,
        *remedies: Remedy,
        **values: Figure | Diagnostic,
    ) -> None:
        self.diagnostic = Diagnostic(code, option, text, values, remedies)
        super().__init__(str(self.diagnostic))

    @classmethod
    def of(cls, cause: Diagnostic) -> Self:
        refusal = cls.__new__(cls, str(cause))
        refusal.diagnostic = cause
        return refusal

    def __reduce__(self) -> tuple[Callable[[Diagnostic], Self], tuple[Diagnostic]]:
        return self.of, (self.diagnostic,)


class NoRoomError(Refusal):
    """A refusal that a sheet of the wrong size can cause."""


@contextmanager
def error_context(unlikely_size: Diagnostic | None) -> Iterator[None]:
    """If the sheet has an unlikely size, report a NoRoomError as a consequence of that."""
    try:
        yield
    except NoRoomError as refusal:
        if unlikely_size is None:
            raise
        text = unlikely_size.text + " {consequence}"
        values = {**unlikely_size.values, "consequence": refusal.diagnostic}
        raise Refusal.of(replace(unlikely_size, text=text, values=values)) from None


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the closest choice to a misspelt word, or nothing."""
    matches = get_close_matches(word, list(choices), n=1)
    return f" Did you mean '{matches[0]}'?" if matches else ""
