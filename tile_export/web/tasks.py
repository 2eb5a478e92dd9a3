"""The tasks that a worker can be given."""

import io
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
from ..products.product import OutputFile
from ..readers.textfile import file_errors, files_in_memory
from . import job_archive, run_cache, settings
from .dropped_files import areas, readings, uploaded_file
from .edge_editor import edge
from .previews import design_view, page_of, preview
from .protocol import Notify, Reply, Task
from .wording import past_limit

_PICTURE_PIXELS = 96
_ZIP = "application/zip"


def _written(run: Run, file: OutputFile) -> bytes:
    stream = io.BytesIO()
    run.write(file, stream)
    return stream.getvalue()


def export(task: Task, notify: Notify) -> Reply:
    request = settings.request_for(task.query)
    job, _ = checked_job(request)
    notify(command=run_cache.command(job))
    with files_in_memory(settings.uploaded(job.values, task.files)):
        run = run_cache.run_for(request, job)
        files, names = run.files(), run_cache.file_names(run)
        contents = (_written(run, file) for file in files)
        if len(files) == 1:
            reply = Reply(next(contents), 200, FORMATS[files[0].format].media_type, names[0])
        else:
            archive = job_archive.zipped(zip(names, contents, strict=True))
            reply = Reply(archive, 200, _ZIP, f"{run.plan.output.stem}.zip")
    if len(reply.body) > limits.SERVED_BYTES:
        return past_limit(f"{limits.SERVED_BYTES // 10**6} MB a download", run_cache.command(job))
    return reply


def picture(task: Task, notify: Notify) -> Reply:
    """A thumbnail for a button: of the object or, with `lines`, of the file."""
    as_lines = "lines" in dict(task.query)
    request = settings.request_for(pair for pair in task.query if pair[0] != "lines")
    with files_in_memory(settings.uploaded(checked_job(request)[0].values, {})):
        run = Run(request)
        text = run.picture(page_of(design_view(run), as_lines), _PICTURE_PIXELS)
    return Reply(text.replace(' style="background:white"', "").encode(), 200, "image/svg+xml")


def save_job(task: Task, notify: Notify) -> Reply:
    """A job file or, if it names any files, a ZIP of it and those."""
    job, _ = checked_job(settings.request_for(task.query))
    stem, text = recording.default_stem(job), jobfile.dumps(job).encode()
    if not (held := settings.uploaded(job.values, task.files)):
        return Reply(text, 200, "application/toml; charset=utf-8", f"{stem}.toml")
    if len({path.name.casefold() for path in held}) < len(held):
        raise Refusal("same-name", None, "Two of the files have one name. Drop one of them again.")
    files = [(f"{stem}.toml", text), *((path.name, data) for path, data in held.items())]
    return Reply(job_archive.zipped(files), 200, _ZIP, f"{stem}-job.zip")


def unpack(task: Task, notify: Notify) -> Reply:
    """The `member` of the job's ZIP that was uploaded as `file`."""
    file, data = uploaded_file(task)
    with file_errors(None, file.name):
        if (name := dict(task.query).get("member", "")) not in job_archive.job_members(data):
            raise Refusal("no-such-member", None, "its job has no such file.")
        return Reply(job_archive.member(data, name), 200, "application/octet-stream", "member")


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
    for task in (preview, export, picture, save_job, open_job, unpack, readings, areas, edge)
}
