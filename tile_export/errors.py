"""The two ways an export fails."""

from collections.abc import Iterable
from difflib import get_close_matches


class RequestError(ValueError):
    """The options, or a file that they name, cannot be honoured. Nothing was written."""


class WriteError(OSError):
    """A file could not be written. Existing files are as they were."""


def nearest(word: str, choices: Iterable[str]) -> str:
    """A sentence that offers the closest choice to a misspelt word, or nothing."""
    matches = get_close_matches(word, list(choices), n=1)
    return f" Did you mean '{matches[0]}'?" if matches else ""
