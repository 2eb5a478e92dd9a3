"""A worker's last `Run`, kept for stepping through its sheets and for downloading it."""

from ..api.pipeline import Run
from ..options import recording
from ..options.job import Job
from ..options.request import Request
from .settings import texts_of

# By the job's settings, whichever way the request came to them.
_cache: dict[str, Run] = {}


def command(job: Job) -> str:
    return recording.command(job, *job.formats)


def holds(job: Job) -> bool:
    return str(texts_of(job)) in _cache


def run_for(request: Request, job: Job) -> Run:
    if not holds(job):
        _cache.clear()
        _cache[str(texts_of(job))] = Run(request)
    return _cache[str(texts_of(job))]


def file_names(run: Run) -> list[str]:
    return [f"{run.plan.output.stem}{part.suffix}.{part.format}" for part in run.files()]
