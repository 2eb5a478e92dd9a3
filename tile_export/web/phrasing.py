"""The command's messages in the page's language: labels for flags, and remedies for buttons."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass

from ..diagnostics import RequestError
from ..options.job import OPTIONS
from ..options.value_types import FILE, FLAG, NAME, files_in
from .labels import label, value_label
from .settings import OFFERED, SettingError, field_of, key
from .uploads import ID
from .wire import Reply

_FLAG = re.compile(r"(?<![\w-])--([a-z]+(?:-[a-z]+)*)(?: (?!--)([^\s;]*[^\s,;.:]))?")
_ADVISING = re.compile(r"\b([Uu]se|[Aa]dd|[Gg]ive|[Tt]ry|is|or|(?<!go )with) (an? )?$")
_LEAVE_OUT = re.compile(r"[Ll]eave (this |it |one of them |one )?out")
_FILE_NAME = re.compile(r"((?!\. )[^:])+\.[A-Za-z]{3,4}[: ]")
# What the page has a better way to say, or to do.
_PHRASES = {
    r"^--[\w-]+ (['\"]).*?\1: ": "",
    r"^--[\w-]+ (?=[^:]+\.[A-Za-z]{2,4}: )": "",
    r"Say what to draw, with .*": "Give a size for --clip, or a whole supertile with --n.",
    r"needs a --picture\. Give one": "needs a photo. Drop one on the page",
    r"\blarger (--)?stock\b": "a larger --stock",
    r"a longer --edge": "larger tiles",
    r"a shorter --edge": "smaller tiles",
    # A value becomes a button when it follows its flag.
    r"an --edge of (\S+) or more": r"--edge \1 or more",
    r"^(--[\w-]+)( .*\bUse) (?:at most )?(\d\S*( or less| or more)?\.)$": r"\1\2 \1 \3",
    r"--curve or --specter": "one under --curve",
    r"Give its size with --fit, or its unit with --clip-units": "Say how wide it is",
    # What follows from a size that nobody meant is of no interest.
    r"(which is unlikely\. Say how wide it is\.) .*": r"\1",
    r"\b([Tt]he|fewer) --pieces": r"\1 tiles",
    r"use --fit or --clip-units": "say how wide it is",
    r"give --clip-area outer, or the numbers of some areas: .*": "click it under --clip.",
    r"Save a blank tile with '.*'": "Get a blank tile under --motif",
    r" See --help\.": "",
    r"\b(a whole|the paper's) S_n\b": r"\1 supertile",
    r"\bS_n\b": "the supertile",
}
_HOW_WIDE = "Say how wide it is."
_TOGETHER = {
    ("clip_area", "outer"): "the whole silhouette",
    ("color", "picture"): "a mosaic",
    ("border", "whole"): "whole tiles only",
    ("border", "tray"): "a tray",
}


@dataclass(frozen=True)
class Remedy:
    text: str
    #: An empty value clears a setting.
    settings: Mapping[str, str]


@dataclass(frozen=True)
class Phrased:
    #: Labels stand in curly quotes.
    text: str
    remedies: list[Remedy]


def _value(name: str, text: str | None) -> object:
    """What follows a flag, if that is a value for it rather than the rest of the sentence."""
    if text and OPTIONS[name].type not in (FLAG, NAME, FILE):
        with suppress(RequestError):
            return None if files_in(value := OPTIONS[name].read(text)) else value
    return None


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _in_words(name: str, text: str, thing: str) -> str:
    own = label(name, thing)
    own = own if own[:2].isupper() else own.lower()
    return _TOGETHER.get((name, text), f"{own} {value_label(name, text)}")


def _spelt(found: re.Match[str], thing: str) -> str:
    if (name := found[1].replace("-", "_")) not in OFFERED:
        return found[0]
    if _value(name, found[2]) is None:
        return f"“{label(name, thing)}”" + (f" {found[2]}" if found[2] else "")
    words = _in_words(name, found[2], thing)
    return _capital(words) if found.string[: found.start()].endswith(". ") else words


def _remedies(text: str, thing: str, given: Mapping[str, str]) -> Iterator[Remedy]:
    """A value that the text advises, or a setting that it says to leave out."""
    leave = _LEAVE_OUT.search(text)
    for found in _FLAG.finditer(text):
        if (name := found[1].replace("-", "_")) not in OFFERED:
            continue
        word, value = key(name), _value(name, found[2])
        if value is not None:
            if _ADVISING.search(text[: found.start()]) and value != _value(name, given.get(word)):
                yield Remedy(f"Use {_in_words(name, found[2], thing)}", {word: found[2]})
        elif name == "seed" and text[: found.start()].lower().endswith("another "):
            seed = _value(name, given.get(word))
            yield Remedy("Try another", {word: str(seed + 1 if isinstance(seed, int) else 1)})
        elif leave and word in given and name != "clip":
            # "This" is the option that opens the text, and "one of them" is any that it names.
            meant = not found.start() or "one" in leave[0] or found.start() > leave.start()
            if meant:
                yield Remedy(f"Leave out “{label(name, thing)}”", {word: ""})


def phrased(message: str, thing: str = "", given: Mapping[str, str] | None = None) -> Phrased:
    """`given` holds the settings as they stand, which are no remedy."""
    text = ID.sub("", message)
    for pattern, words in _PHRASES.items():
        text = re.sub(pattern, words, text)
    remedies = {each.text: each for each in _remedies(text, thing, given or {})}
    text = _FLAG.sub(lambda found: _spelt(found, thing), text)
    return Phrased(text if _FILE_NAME.match(text) else _capital(text), list(remedies.values()))


def explained(fault: RequestError, given: Mapping[str, str]) -> Reply:
    """A refusal. `unread` tells a value that may be only half typed, and `asks` a question."""
    message, unread = ID.sub("", str(fault)), isinstance(fault, SettingError)
    said, field = phrased(message, given.get("make", ""), given), field_of(message, given)
    # A key that has no control could otherwise never be taken out of the address.
    if isinstance(fault, SettingError) and fault.word not in map(key, OFFERED):
        said = Phrased(said.text, [Remedy(f"Remove {fault.word}", {fault.word: ""})])
    asks = said.text.endswith(_HOW_WIDE)
    return Reply.of(400, refused=message, field=field, unread=unread, asks=asks, **asdict(said))
