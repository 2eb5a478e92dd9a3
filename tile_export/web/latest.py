"""A worker's last drawing, kept for stepping through its sheets and for downloading it."""

from ..api.pipeline import Run
from ..options import recording
from ..options.job import Job
from ..options.request import Request
from .settings import written

_kept: dict[str, Run] = {}


def command(job: Job) -> str:
    return recording.command(job, *job.formats)


def holds(job: Job) -> bool:
    """By the settings as they are written, whichever way the request came to them."""
    return str(written(job)) in _kept


def run_for(request: Request, job: Job) -> Run:
    if not holds(job):
        _kept.clear()
        _kept[str(written(job))] = Run(request)
    return _kept[str(written(job))]


def file_names(run: Run) -> list[str]:
    return [f"{run.plan.output.stem}{part.suffix}.{part.format}" for part in run.files()]
