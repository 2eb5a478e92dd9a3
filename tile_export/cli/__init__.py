"""The command: flags in, and a progress bar and a report out. May import any other folder."""

from .command import main

__all__ = ["main"]
