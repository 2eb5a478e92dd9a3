"""The names of the files that a job writes."""

from os.path import realpath
from pathlib import Path

from ..errors import RequestError
from ..exporters import FORMATS, format_of
from ..plan.values import Output
from .files import is_folder, is_stream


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
        raise RequestError(
            f"-o {target} ends in .{ending}, but --format is {','.join(output.formats)}. "
            "Change one to match the other."
        )
    if ending.isalpha() and not output.formats_named:
        raise RequestError(
            f"-o {target}: .{ending} is not a format. End it in one of {', '.join(FORMATS)}, "
            "or give --format."
        )
    return path, ""


def file_names(output: Output, sheets: int = 1) -> list[tuple[str, int, Path]]:
    """The format, sheet and path of each file."""
    if is_stream(stream := Path(output.target)):
        if len(output.formats) > 1 or sheets > 1:
            raise RequestError(
                f"-o {output.target} takes one file, and this job makes several. Give a file name."
            )
        return [(name, 0, stream) for name in output.formats]
    stem, typed = _stem(output)
    names = []
    for name in output.formats:
        for sheet in range(sheets):
            number = f"-{sheet + 1:0{len(str(sheets))}}" * (sheets > 1)
            ending = typed if typed.lower() == name else name
            names.append((name, sheet, stem.with_name(f"{stem.name}{number}.{ending}")))
    sources = set(map(realpath, output.sources))
    for *_, path in names:
        if realpath(path) in sources:
            raise RequestError(f"-o would replace {path}, which this job reads. Use another name.")
    return names
