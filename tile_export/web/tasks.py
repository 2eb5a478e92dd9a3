"""What a worker can be asked for."""

import io
import zipfile
from collections.abc import Callable
from pathlib import Path

from .. import limits
from ..api.pipeline import Run
from ..diagnostics import RequestError
from ..exporters import FORMATS
from ..options import jobfile, recording
from ..options.job import Job
from ..options.remedies import checked_job
from ..options.value_types import with_files
from ..readers.textfile import file_errors, files_in_memory
from . import latest, settings
from .drops import areas, readings
from .neighbours import edge
from .previews import preview
from .wire import Order, Reply, Tell, past_limit

_PICTURE_PIXELS = 96


def export(order: Order, tell: Tell) -> Reply:
    request = settings.request_for(order.query)
    job, _ = checked_job(request)
    tell(Reply.of(0, command=latest.command(job)))
    with files_in_memory(settings.uploaded(job, order.files)):
        run, file = latest.run_for(request, job), io.BytesIO()
        parts, names = run.files(), latest.file_names(run)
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
        return past_limit(f"{limits.SERVED_BYTES // 10**6} MB a download", latest.command(job))
    return Reply(file.getvalue(), media_type=media_type, name=name)


def picture(order: Order, tell: Tell) -> Reply:
    request = settings.request_for(order.query)
    with files_in_memory(settings.uploaded(checked_job(request)[0], {})):
        run = Run(request)
        text = run.picture(run.overview(), _PICTURE_PIXELS)
    return Reply(text.replace(' style="background:white"', "").encode(), 200, "image/svg+xml")


def save_job(order: Order, tell: Tell) -> Reply:
    job, _ = checked_job(settings.request_for(order.query))
    name = f"{recording.default_stem(job)}.toml"
    return Reply(jobfile.dumps(job).encode(), 200, "application/toml; charset=utf-8", name)


def open_job(order: Order, tell: Tell) -> Reply:
    """The files that it names keep their bare names, until the page finds their uploads."""
    with file_errors(None, "This job file"):
        said = jobfile.loads(order.files["job"])
    job = Job({name: with_files(v, lambda path: Path(path.name)) for name, v in said.items()})
    if not (found := settings.written(job)):
        raise RequestError("This job file has no settings. Give each as key = value.")
    if job.output:
        found["format"] = ",".join(job.formats)
    left_out = [settings.key(name) for name in said if name not in settings.OFFERED]
    return Reply.of(settings=found, left_out=left_out)


TASKS: dict[str, Callable[[Order, Tell], Reply]] = {
    task.__name__: task
    for task in (preview, export, picture, save_job, open_job, readings, areas, edge)
}
