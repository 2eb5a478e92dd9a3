"""Plan a job's solids, and warn where they would not print as meant."""

from collections.abc import Iterator

from ..diagnostics import Diagnostic, Length, diagnostic, use
from ..geometry.drawing import Pen
from ..motifs.motifs import Motifs
from ..options.job import Job
from ..products.arrangement import Arrangement
from ..products.solids import Solids

# In mm: a slicer may fuse solids that are nearer than the first, and keeps the second.
_FUSING, _PLAY = 0.1, 0.2


def _play_warnings(job: Job, arrangement: Arrangement) -> Iterator[Diagnostic]:
    grout = arrangement.rules.grout
    option, apart = ("grout", grout) if arrangement.in_place else ("gap", job.gap)
    if apart < _FUSING:
        yield diagnostic(
            "solids-may-fuse",
            option,
            "The solids are {apart} apart, and a slicer may fuse any that are nearer than {least}.",
            use(**{option: Length(_PLAY)}),
            apart=Length(apart),
            least=Length(_FUSING),
        )
    elif job.border == "tray" and not grout:
        text = "With no joint, the pieces will not fit their tray."
        yield diagnostic("tray-too-tight", "grout", text, use(grout=Length(_PLAY)))


def plan_solids(
    job: Job, arrangement: Arrangement, motifs: Motifs | None, pen: Pen, warnings: list[Diagnostic]
) -> Solids:
    """`pen` outlines them in the preview."""
    warnings += _play_warnings(job, arrangement)
    return Solids(arrangement, pen, job.thickness)
