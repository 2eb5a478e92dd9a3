"""The names of the files that a job writes."""

import re
from collections.abc import Sequence
from itertools import product
from os.path import isfile
from pathlib import Path

from ..diagnostics import Diagnostic, Refusal, diagnostic, use
from ..exporters import FORMATS, format_of
from ..plan.plan import Output
from ..products.product import OutputFile
from .files import is_folder, is_same, is_stream


def _stem(output: Output) -> tuple[Path, str]:
    """The path without its ending, and the ending as it was typed."""
    target, path = output.target, Path(output.target)
    # This is how "my dir\" arrives from a Windows command line.
    if target.endswith('"') and is_folder(folder := Path(target[:-1])):
        return folder / output.stem, ""
    ending, named = path.suffix[1:], format_of(target)
    if target.endswith("/") or not path.name or (not named and is_folder(path)):
        return path / output.stem, ""
    if named in output.formats:
        return path.with_suffix(""), ending
    if named:
        text = "-o {target} ends in .{ending}, but {--format} is {formats}."
        values = {"target": target, "ending": ending, "formats": ",".join(output.formats)}
        raise Refusal("wrong-ending", "output", text, use(format=named), **values)
    if ending.isalpha() and not output.formats_named:
        raise Refusal(
            "unknown-ending",
            "output",
            "-o {target}: .{ending} is not a format. End it in one of {known}, or give {--format}.",
            target=target,
            ending=ending,
            known=", ".join(FORMATS),
        )
    return path, ""


def file_names(output: Output, parts: Sequence[tuple[str, str]]) -> list[Path]:
    """The path for each format and suffix."""
    if is_stream(stream := Path(output.target)):
        if len(parts) > 1:
            text = "-o {target} takes one file, and this job makes several. Give a file name."
            raise Refusal("several-files", "output", text, target=output.target)
        return [stream]
    stem, typed = _stem(output)
    paths = [
        stem.with_name(f"{stem.name}{suffix}.{typed if typed.lower() == name else name}")
        for name, suffix in parts
    ]
    for path, source in product(paths, output.sources):
        if is_same(path, source):
            text = "-o would replace {source}, which this job reads. Use another name."
            raise Refusal("output-is-input", "output", text, source=str(source))
    return paths


def left_over(paths: Sequence[Path], files: Sequence[OutputFile]) -> list[Diagnostic]:
    """A warning, if an earlier job left a sheet that would pass for the next of these."""
    own = set(paths)
    for path, file in zip(paths, files, strict=True):
        if number := re.search(r"\d+$", file.suffix):
            following = f"{int(number[0]) + 1:0{len(number[0])}}"
            other = path.with_stem(path.stem.removesuffix(number[0]) + following)
            if other not in own and isfile(other):  # noqa: PTH113
                text = "{name} is not one of this job's sheets. Remove it, or it may be cut too."
                return [diagnostic("left-over-sheet", "output", text, name=str(other))]
    return []
