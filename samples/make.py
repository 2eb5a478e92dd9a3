"""Remake the samples, by running the commands in docs/gallery.md: python samples/make.py"""

import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def commands() -> list[list[str]]:
    """The arguments of each command in the gallery."""
    gallery = (ROOT / "docs" / "gallery.md").read_text(encoding="utf-8")
    return [
        [str(ROOT / word) if word.startswith("templates/") else word for word in shlex.split(text)]
        for text in re.findall(r"`tile-export ([^`]+)`", gallery)
    ]


if __name__ == "__main__":
    for arguments in commands():
        command = [sys.executable, "-m", "tile_export", *arguments]
        subprocess.run(command, cwd=ROOT / "samples", check=True)
