"""The declaration of an option, which is also the descriptor that reads its value off a job."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Generic, Self, TypeVar, cast, overload

from ..diagnostics import Refusal, flag
from .colours import STROKE
from .value_types import FLAG, OUTPUT, ValueType

T = TypeVar("T")


@dataclass(frozen=True)
class ParsedOptions:
    #: The parsed value of each option that was given, by name.
    values: Mapping[str, object]
    #: The names of those that came from --machine, and not from the user.
    from_machine: frozenset[str] = frozenset()


@dataclass(eq=False)
class Option(Generic[T]):
    """An option. As an attribute of a job, it reads as the value given or else the default."""

    group: str
    type: ValueType[T]
    #: The help. {} stands for the default, and {case} for one of `cases`.
    text: str
    #: As a user would type it.
    default: str | None = None
    #: The defaults that take its place in special cases.
    cases: Mapping[str, str] = field(default_factory=dict)
    aliases: tuple[str, ...] = ()
    name: str = field(init=False)

    def __set_name__(self, owner: object, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, job: None, owner: object) -> Self: ...
    @overload
    def __get__(self, job: ParsedOptions, owner: object) -> T: ...
    def __get__(self, job: ParsedOptions | None, owner: object) -> Self | T:
        if job is None:
            return self
        given = job.values.get(self.name)
        return self.value if given is None else cast(T, given)

    @cached_property
    def value(self) -> T:
        """The default, parsed."""
        return cast(T, None) if self.default is None else self.type.read(self.default)

    @property
    def help(self) -> str:
        return self.text.format(self.default, **self.cases)

    def default_for(self, case: str) -> T:
        return self.type.read(self.cases[case])

    def read(self, given: object) -> T | None:
        """Parse a value. The word `none` leaves out an option that a template would give."""
        if isinstance(given, list | tuple):
            text = ("x" if self.type.has_lengths else ",").join(map(str, given))
        else:
            text = str(given)
        if text.strip().lower() == "none" and self.type not in (STROKE, FLAG, OUTPUT):
            return None
        try:
            if len(text) > 4096:
                raise ValueError("this is too long. Use at most 4096 characters")
            return self.type.read(text)
        except ValueError as fault:
            raise Refusal(
                "bad-value",
                self.name,
                f"{{{flag(self.name)}}} {{given}}: {{cause}}",
                given=repr(text if len(text) <= 60 else text[:57] + "..."),
                cause=str(fault) if str(fault).endswith((".", "?")) else f"{fault}.",
            ) from None


def optional(group: str, type: ValueType[T], text: str, *aliases: str) -> Option[T | None]:
    """An option without a default, which is None unless it is given."""
    return cast(Option[T | None], Option(group, type, text, aliases=aliases))


def switch(group: str, text: str, *aliases: str) -> Option[bool]:
    return Option(group, FLAG, text, "false", aliases=aliases)
