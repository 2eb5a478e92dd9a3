"""The tasks that a worker can be given."""

import io
import zipfile
from collections.abc import Callable
from pathlib import Path

from .. import limits
from ..api.pipeline import Run
from ..diagnostics import Refusal
from ..exporters import FORMATS
from ..options import jobfile, recording
from ..options.job import Job
from ..options.remedies import checked_job
from ..options.value_types import with_files
from ..readers.textfile import file_errors, files_in_memory
from . import run_cache, settings
from .dropped_files import areas, readings
from .edge_editor import edge
from .previews import preview
from .protocol import Notify, Reply, Task
from .wording import past_limit

_PICTURE_PIXELS = 96


def export(task: Task, notify: Notify) -> Reply:
    request = settings.request_for(task.query)
    job, _ = checked_job(request)
    notify(Reply.of(0, command=run_cache.command(job)))
    with files_in_memory(settings.uploaded(job, task.files)):
        run, file = run_cache.run_for(request, job), io.BytesIO()
        parts, names = run.files(), run_cache.file_names(run)
        if len(parts) == 1:
            run.write(parts[0], file)
            name, media_type = names[0], FORMATS[parts[0].format].media_type
        else:
            name, media_type = f"{run.plan.output.stem}.zip", "application/zip"
            with zipfile.ZipFile(file, "w") as archive:
                for part, entry in zip(parts, map(zipfile.ZipInfo, names), strict=True):
                    run.write(part, member := io.BytesIO())
                    entry.external_attr = 0o644 << 16
                    archive.writestr(entry, member.getbuffer(), zipfile.ZIP_DEFLATED, 3)
    if file.tell() > limits.SERVED_BYTES:
        return past_limit(f"{limits.SERVED_BYTES // 10**6} MB a download", run_cache.command(job))
    return Reply(file.getvalue(), media_type=media_type, name=name)


def picture(task: Task, notify: Notify) -> Reply:
    request = settings.request_for(task.query)
    with files_in_memory(settings.uploaded(checked_job(request)[0], {})):
        run = Run(request)
        text = run.picture(run.overview(), _PICTURE_PIXELS)
    return Reply(text.replace(' style="background:white"', "").encode(), 200, "image/svg+xml")


def save_job(task: Task, notify: Notify) -> Reply:
    job, _ = checked_job(settings.request_for(task.query))
    name = f"{recording.default_stem(job)}.toml"
    return Reply(jobfile.dumps(job).encode(), 200, "application/toml; charset=utf-8", name)


def open_job(task: Task, notify: Notify) -> Reply:
    """A job file's settings. Its files go by their names, until the page finds their uploads."""
    with file_errors(None, "This job file"):
        values = jobfile.loads(task.files["job"])
    job = Job({name: with_files(v, lambda path: Path(path.name)) for name, v in values.items()})
    if not (found := settings.texts_of(job)):
        raise Refusal("empty-job", None, "This job file has no settings. Give each as key = value.")
    if job.output:
        found["format"] = ",".join(job.formats)
    left_out = [settings.key(name) for name in values if name not in settings.PAGE_OPTIONS]
    return Reply.of(settings=found, left_out=left_out)


TASKS: dict[str, Callable[[Task, Notify], Reply]] = {
    task.__name__: task
    for task in (preview, export, picture, save_job, open_job, readings, areas, edge)
}
