"""Write a command so that sh and Windows' cmd both read it back as it stands."""

import re
from collections.abc import Iterable

# No quoting protects these in both shells, so file names spell them as {U+0024} and the like.
_UNQUOTABLE = set('"$`\\%!“”„')
_SPELT = re.compile(r"\{U\+([0-9A-F]{4}|10[0-9A-F]{4}|[1-9A-F][0-9A-F]{4})\}")


def _spelt(letter: str) -> str:
    return f"{{U+{ord(letter):04X}}}"


def _word(text: str, only_ascii: bool) -> str:
    text = _SPELT.sub(lambda found: _spelt("{") + found[0][1:], text)
    text = "".join(
        letter
        if letter.isprintable()
        and letter not in _UNQUOTABLE
        and (letter.isascii() or not only_ascii)
        else _spelt(letter)
        for letter in text
    )
    return text if re.fullmatch(r"[\w.,:+=/-]+", text, re.ASCII) else f'"{text}"'


def join(words: Iterable[str], only_ascii: bool = False) -> str:
    return " ".join(_word(word, only_ascii) for word in words)


def unspelt(name: str) -> str:
    return _SPELT.sub(lambda found: chr(int(found[1], 16)), name)
