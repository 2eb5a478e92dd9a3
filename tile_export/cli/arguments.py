"""Understand two slips: a size that the shell split at its spaces, and a file without its flag."""

from collections.abc import Sequence
from contextlib import suppress
from os.path import isfile

from .. import limits
from ..diagnostics import Refusal, RequestError, flag
from ..exporters import format_of
from ..options import quoting
from ..options.job import OPTIONS
from ..options.option import Option
from ..options.value_types import FLAG, is_drawing, is_picture_name

_TAKES_VALUE = {
    spelling: option
    for name, option in OPTIONS.items()
    for spelling in (flag(name), *option.aliases)
    if option.type is not FLAG
}
_MOST_WORDS = 9


def _words_in_value(option: Option[object], words: Sequence[str]) -> int:
    """How many of the words after an option make up its value."""
    if not option.type.has_lengths:
        return 1
    most = 4 * limits.WALLS if words[0].lower().startswith("walls") else _MOST_WORDS
    for count in range(min(len(words), most), 1, -1):
        text = " ".join(words[:count])
        is_file = is_drawing(text) or is_picture_name(text)
        if not is_file and not any(word.startswith("-") for word in words[1:count]):
            with suppress(RequestError):
                option.read(text)
                return count
    return 1


def rejoined(arguments: Sequence[str]) -> list[str]:
    """The arguments, with a value such as 300 x 300 mm as one, as if it had been quoted."""
    rest, joined = list(arguments), []
    while rest:
        word = rest.pop(0)
        spelling, equals, value = word.partition("=")
        if spelling in _TAKES_VALUE and (equals or rest):
            rest = [value, *rest] if equals else rest
            count = _words_in_value(_TAKES_VALUE[spelling], rest)
            joined += [spelling, " ".join(rest[:count])]
            del rest[:count]
        else:
            joined.append(word)
    return joined


def refuse_strays(arguments: Sequence[str]) -> None:
    """Refuse a bare file name. It could be the sheet or the output, and a guess could lose it."""
    valued = {*_TAKES_VALUE, "--template", "--host", "--public-url"}
    for index, word in enumerate(arguments):
        if word.startswith("-") or (index and arguments[index - 1] in valued):
            continue
        meant = "-o" if format_of(word) else None
        if word.lower().endswith(".toml"):
            meant = "--template"
        elif is_drawing(word) and isfile(word) and not {"--clip", "--n"} & set(arguments):  # noqa: PTH113
            meant = "--clip"
        if meant and meant not in arguments:
            words = ["tile-export", *arguments[:index], meant, *arguments[index:]]
            text = f"{{word}} needs {meant} before it:\n  {{command}}"
            raise Refusal("stray-file", None, text, word=repr(word), command=quoting.join(words))
