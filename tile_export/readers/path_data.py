"""An edge that is given as SVG path data, so that it needs no file."""

from pathlib import Path

from ..geometry.paths import Paths
from .shapes import read_curve
from .textfile import files_in_memory


def read_path_data(data: str) -> Paths:
    """It is read as a file of that one path would be. It has only letters, digits and signs."""
    path = f'<path d="{data}" fill="none" stroke="black"/>'
    text = f'<svg xmlns="http://www.w3.org/2000/svg">{path}</svg>'
    with files_in_memory({(name := Path("path")): text.encode()}):
        return read_curve(name)
