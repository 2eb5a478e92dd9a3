"""The answer to a change, a message at a time: settings, picture, report, and the other sheets."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace

import numpy as np

from .. import limits, progress
from ..api.pipeline import Run
from ..design.palettes import Material, materials_of
from ..diagnostics import RequestError
from ..geometry.colour import as_hex
from ..geometry.drawing import Page
from ..options.job import Job
from ..options.remedies import checked_job
from ..options.request import Request
from ..options.value_types import NamedShape
from ..products.product import View
from ..products.solids import Solids
from ..readers.textfile import files_in_memory
from ..shape.curves import CURVES
from ..shape.tile import default_depth
from ..shape.walls import Walls
from . import edits, run_cache, settings
from .dropped_files import path_data
from .edit_query import EXTRAS, as_typed, edited
from .presets import preset_for
from .protocol import Notify, Reply, Task
from .wording import parts_of, worded

_THUMBNAIL_PIXELS, _THUMBNAILS, _THUMBNAIL_BYTES = 160, 300, 12_000_000


def _colours(materials: Sequence[Material]) -> list[dict[str, str]]:
    return [{**asdict(each), "label": each.label, "hex": as_hex(each.colour)} for each in materials]


def _implied(job: Job) -> dict[str, object]:
    """The values to show in controls that the user has left alone."""
    curve = CURVES.get(str(job.edge_curve))
    return {
        **{settings.key(name): job.shown(name) for name in job.from_machine},
        "format": ",".join(job.formats),
        "curve": str(job.edge_curve),
        "palette": "" if job.is_true_colour or job.colors else None,
        "depth": default_depth(curve, job.tiling) if curve else None,
    }


def _sheet(job: Job) -> dict[str, object]:
    """The sheet's kind and its measures, for the buttons that change them."""
    clip = job.clip
    if isinstance(clip, Walls):
        walls = [(wall.direction, wall.length) for wall in clip.measured]
        return {"shape": "room", "size": clip.size, "walls": walls}
    if isinstance(clip, NamedShape):
        return {"shape": clip.name, "size": (clip.width, clip.width)}
    if isinstance(clip, tuple):
        return {"shape": "rectangle", "size": clip}
    # Without a sheet of its own, a photo is its own rectangle.
    return {"shape": "file" if clip else job.picture and "rectangle"}


def _draggable(run: Run, page: Page) -> dict[str, object]:
    """What can be moved in the first view."""
    job, layout, picture = run.job, run.plan.layout, run.plan.design.picture
    if not layout.clip or job.pieces:
        return {}
    return {
        "outline": path_data(layout.clip.outline, max(page.width, page.height) / 1000),
        "shift": (job.shift_x, job.shift_y),
        "photo": picture and {"crop": picture.shown, "box": layout.paper.box(job.bleed)},
        "mirrored": job.from_back and not job.stock,
    }


def _reported(run: Run, preset: str, drawn: bool) -> dict[str, object]:
    """The figures and the messages. Unless `drawn`, those that are known from the plan."""
    colours = run.plan.design.colours
    warnings = run.warnings if drawn else run.planned_warnings
    return {
        "report": asdict(run.report if drawn else run.plan.report),
        "warnings": [worded(each, preset) for each in warnings],
        "steps": [] if _is_figure(run.job) else [worded(each, preset) for each in run.steps],
        "is_on_paper": _is_on_paper(run),
        "trimmed_mm": run.plan.layout.paper.size,
        "materials": _colours(colours.materials) if colours and not colours.is_tinted else [],
    }


def _too_large(count: int) -> str:
    return f"{count:,} tiles are too many to show, but you can still download them."


def _is_figure(job: Job) -> bool:
    """Whether it is a whole supertile, with nothing to say that it will be cut."""
    return not job.has_sheet and not (job.machine or job.separate or job.lattice or job.score)


def _is_on_paper(run: Run) -> bool:
    """Whether the file is itself the thing, even if it is line work, as a colouring page is."""
    return _is_figure(run.job) or any(step.code == "print" for step in run.steps)


def _views(run: Run) -> list[View]:
    views = run.views()
    return [replace(each, as_object=None) for each in views] if _is_on_paper(run) else views


def design_view(run: Run) -> View:
    """The first view, without waiting for any nesting."""
    main = run.plan.main
    if not run.job.stock:
        return _views(run)[0]
    return View("", run.overview, as_object=main.as_object if isinstance(main, Solids) else None)


def page_of(view: View, as_lines: bool = False) -> Page:
    """The object, or the file's own lines."""
    return view.page() if as_lines or not view.as_object else view.as_object()


def _picture(run: Run, view: View, number: int, as_lines: bool) -> dict[str, object]:
    """A view as SVG, and what the browser has to know to show it."""
    page = page_of(view, as_lines)
    if len(svg := run.picture(page)) > limits.PREVIEW_BYTES:
        return {"unshown": "This is too large to show, but you can still download it."}
    whole = (0, 0, page.width, page.height)
    return {
        "svg": svg,
        "size": whole[2:],
        "trim": page.trim if page.trim and not np.allclose(page.trim, whole) else None,
        "view": number,
        "is_cut": view.is_cut,
        "has_object": bool(view.as_object),
        # The first view of nested pieces has no other form than the object.
        "is_object": not as_lines if view.as_object else bool(run.job.stock and not number),
        # Whether the page is a sheet of stock or a bed, and not the thing's own outline.
        "is_stock": bool(run.job.pieces or (run.job.stock and number)),
        "draggable": {} if number else _draggable(run, page),
    }


def _thumbnails(run: Run, views: Sequence[View], as_lines: bool, notify: Notify) -> None:
    sent = 0
    for number, view in enumerate(views[:_THUMBNAILS]):
        progress.tell("Drawing the sheets", number, len(views))
        svg = run.picture(page_of(view, as_lines), _THUMBNAIL_PIXELS)
        sent += len(svg)
        if sent > _THUMBNAIL_BYTES:
            return
        notify(thumbnail=svg, of=number)


def _draw(run: Run, preset: str, extra: Mapping[str, str], notify: Notify) -> None:
    job, count, as_lines = run.job, run.plan.layout.count, "lines" in extra
    if count > limits.SERVED_TILES and not job.outline and not job.pieces:
        files = None if job.stock else run_cache.file_names(run)
        planned = _reported(run, preset, drawn=False)
        notify(unshown=_too_large(count), views=[], files=files, **planned)
        return
    asked = extra.get("view", "0")
    number = int(asked) if asked.isdecimal() and len(asked) < 9 else 0
    if job.stock and not number:
        # Even to count the sheets takes nesting, which the design does not have to wait for.
        notify(**_picture(run, design_view(run), 0, as_lines))
        notify(stage="Nesting the pieces", **_reported(run, preset, drawn=False))
        views = _views(run)
    else:
        views = _views(run)
        number = min(number, len(views) - 1)
        notify(**_picture(run, views[number], number, as_lines))
    titles, files = [each.title for each in views], run_cache.file_names(run)
    notify(views=titles, files=files, **_reported(run, preset, drawn=True))
    if "thumbnails" in extra and len(views) > 1:
        _thumbnails(run, views, as_lines, notify)


def _sketch(job: Job, edge: str, as_lines: bool, notify: Notify) -> None:
    """Show the job with this edge, while the edge for its number of pieces is being sought."""
    with suppress(RequestError):
        values = {name: each for name, each in job.values.items() if name != "tiles"}
        run = Run(Request(values | settings.read("edge", edge), {}))
        if run.plan.layout.count <= limits.SERVED_TILES:
            notify(**_picture(run, design_view(run), 0, as_lines))


def preview(task: Task, notify: Notify) -> Reply:
    extra = {word: text for word, text in task.query if word in EXTRAS}
    query = [pair for pair in task.query if pair[0] not in EXTRAS]
    request, inactive = edited(query, extra)
    job, _ = checked_job(request)
    preset = dict(task.query).get("make") or preset_for(job)
    texts = as_typed(Job(inactive), preset, query, extra) | as_typed(job, preset, query, extra)
    notify(
        settings=settings.texts_of(job),
        inactive=list(settings.texts_of(Job(inactive))),
        texts=texts,
        sheet=_sheet(job),
        inapplicable={k: parts_of(why, preset) for k, why in edits.inapplicable(job).items()},
        implied=_implied(job),
        palette=[] if job.is_true_colour else _colours(materials_of(job.palette, 1)),
        preset=preset_for(job),
        command=run_cache.command(job),
    )
    with files_in_memory(settings.uploaded(job.values, task.files)):
        # Even to plan so many would take drawing them.
        if (count := max(job.tiles or 0, job.piece_count or 0)) > limits.SERVED_TILES:
            return Reply.of(unshown=_too_large(count), views=[], files=None, report=None)
        near = extra.get("near") if extra.get("view") == "0" else None
        if job.tiles and near and not run_cache.holds(job):
            _sketch(job, near, "lines" in extra, notify)
        _draw(run_cache.run_for(request, job), preset, extra, notify)
    return Reply.of()
