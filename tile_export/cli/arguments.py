"""Understand two slips: a size that the shell split at its spaces, and a file without its flag."""

from collections.abc import Sequence
from os.path import isfile

from .. import limits
from ..diagnostics import Refusal, RequestError, flag
from ..exporters import format_of
from ..options import quoting
from ..options.job import OPTIONS
from ..options.value_types import FLAG, is_drawing, is_picture_name

_TAKES_VALUE = {
    spelling: option
    for name, option in OPTIONS.items()
    for spelling in (flag(name), *option.aliases)
    if option.type is not FLAG
}
_MOST_WORDS = 9


def _is_file(text: str) -> bool:
    return is_drawing(text) or is_picture_name(text)


def _words_in_value(option: str, words: Sequence[str]) -> int:
    """How many of the words after an option make up its value."""
    declared = _TAKES_VALUE[option]
    if not declared.type.has_lengths:
        return 1
    most = 4 * limits.WALLS if words[0].lower().startswith("walls") else _MOST_WORDS
    for count in range(min(len(words), most), 1, -1):
        text = " ".join(words[:count])
        if not any(word.startswith("-") for word in words[1:count]) and not _is_file(text):
            try:
                declared.read(text)
            except RequestError:
                continue
            return count
    return 1


def rejoined(arguments: Sequence[str]) -> list[str]:
    """The arguments, with a value such as 300 x 300 mm as one, as if it had been quoted."""
    rest, joined = list(arguments), []
    while rest:
        joined.append(word := rest.pop(0))
        option, equals, value = word.partition("=")
        if option in _TAKES_VALUE and (equals or rest):
            rest = [value, *rest] if equals else rest
            count = _words_in_value(option, rest)
            joined[-1:], rest = [option, " ".join(rest[:count])], rest[count:]
    return joined


def refuse_strays(arguments: Sequence[str]) -> None:
    """Refuse a bare file name. It could be the sheet or the output, and a guess could lose it."""
    valued = {*_TAKES_VALUE, "--template", "--host", "--public-url"}
    for index, word in enumerate(arguments):
        if word.startswith("-") or (index and arguments[index - 1] in valued):
            continue
        sheet = is_drawing(word) and isfile(word) and not {"--clip", "--n"} & set(arguments)  # noqa: PTH113
        meant = "--clip" if sheet else "-o" if format_of(word) else None
        meant = "--template" if word.lower().endswith(".toml") else meant
        if meant and meant not in arguments:
            words = ["tile-export", *arguments[:index], meant, *arguments[index:]]
            text = f"{{word}} needs {meant} before it:\n  {{command}}"
            raise Refusal("stray-file", None, text, word=repr(word), command=quoting.join(words))
