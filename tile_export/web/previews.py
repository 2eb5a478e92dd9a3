"""The answer to a change, a message at a time: settings, picture, report, and the other sheets."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from urllib.parse import parse_qsl

import numpy as np

from .. import limits, progress
from ..api.pipeline import Run
from ..design.palettes import Material, materials_of
from ..diagnostics import Refusal, RequestError
from ..geometry.colour import as_hex
from ..geometry.drawing import Page
from ..options.job import Job, option_name
from ..options.remedies import checked_job
from ..options.request import Request
from ..products.product import View
from ..readers.textfile import files_in_memory
from ..shape.curves import CURVES
from ..shape.tile import default_depth
from . import edits, run_cache, settings
from .dropped_files import path_data
from .presets import preset_for
from .protocol import Notify, Reply, Task
from .wording import parts_of, worded

#: What a preview's query may hold besides settings.
#:
#: | `view` | The sheet to show |
#: | `changed` | The settings that have been edited, in order and with commas |
#: | `resting` | The inactive settings, as JSON |
#: | `was` | The preset that these settings were for, if it is not that of `make` |
#: | `example` | A template to follow |
#: | `near` | About the edge that --tiles will come to, for a picture meanwhile |
#: | `thumbnails` | Send a small picture of each sheet at the end |
EXTRAS = ("view", "changed", "resting", "was", "example", "near", "thumbnails")
_THUMBNAIL_PIXELS, _THUMBNAILS, _THUMBNAIL_BYTES = 160, 300, 12_000_000


def _inactive(extra: Mapping[str, str]) -> list[tuple[str, str]]:
    with suppress(ValueError, AttributeError, RecursionError):
        return [(word, str(text)) for word, text in json.loads(extra.get("resting", "{}")).items()]
    raise Refusal("bad-query", None, "resting: give an object of settings, as JSON.")


def _edited(
    query: list[tuple[str, str]], extra: Mapping[str, str]
) -> tuple[Request, settings.OptionValues]:
    """The request, and the inactive settings. A link is taken at its word."""
    inactive = settings.readable(_inactive(extra))
    if extra.keys().isdisjoint(("changed", "was", "example")):
        return settings.request_for(query), inactive
    given, preset = dict(query), edits.preset_named(dict(query).get("make"))
    draft = edits.Draft(settings.readable(query), inactive)
    if "was" in extra:
        draft.switch_preset(preset, edits.preset_named(extra["was"]))
    elif "example" in extra:
        draft.use_example(extra["example"])
    else:
        request = settings.request_for(pair for pair in query if pair[0] != "make")
        draft.values = {**request.template, **request.flags}
    changes: settings.OptionValues = {}
    for word in filter(None, extra.get("changed", "").split(",")):
        with suppress(RequestError):
            changes[option_name(word)] = None
        if word in given:
            changes |= settings.request_for([(word, given[word])]).flags
    draft.change(changes, preset)
    return draft.request, draft.inactive


def _texts(job: Job, typed: list[tuple[str, str]]) -> settings.SettingTexts:
    """Each setting as it was typed, if that still gives it: A4 stays A4."""
    return settings.texts_of(job) | {
        settings.key(name): text
        for word, text in typed
        for name, value in settings.readable([(word, text)]).items()
        if text and job.chose(name) and job.values[name] == value
    }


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


def _photo(run: Run) -> dict[str, object] | None:
    """The part of the picture that shows, in percent, and where it lies on the page."""
    if not (picture := run.plan.design.picture):
        return None
    box = run.plan.layout.paper.box(run.job.bleed)
    start, end = np.reshape(run.job.picture_crop or (0, 0, 100, 100), (2, 2))
    # The page's sides, in percent of the picture at one pixel a millimetre.
    sides = np.subtract(box[2:], box[:2]) / picture.image.size
    half = sides * ((end - start) / sides).min() / 2
    return {"crop": [*((start + end) / 2 - half), *((start + end) / 2 + half)], "box": box}


def _draggable(run: Run, page: Page) -> dict[str, object]:
    """What can be moved in the first view."""
    job, clip = run.job, run.plan.layout.clip
    if not clip or job.pieces:
        return {}
    return {
        "outline": path_data(clip.outline, max(page.width, page.height) / 1000),
        "shift": (job.shift_x, job.shift_y),
        "photo": _photo(run),
        "mirrored": job.from_back and not job.stock,
    }


def _reported(run: Run, preset: str, drawn: bool) -> dict[str, object]:
    """The figures and the messages. Unless `drawn`, those that are known from the plan."""
    colours = run.plan.design.colours
    warnings = run.warnings if drawn else run.planned_warnings
    return {
        "report": asdict(run.report if drawn else run.plan.report),
        "warnings": [worded(each, preset) for each in warnings],
        "advice": [worded(each, preset) for each in run.advice],
        "trimmed_mm": run.plan.layout.paper.size,
        "materials": _colours(colours.materials) if colours and not colours.is_tinted else [],
    }


def _too_large(count: int) -> str:
    return f"{count:,} tiles are too many to show, but you can still download them."


def _show(run: Run, view: View, number: int, notify: Notify) -> None:
    page = view.page()
    if len(svg := run.picture(page)) > limits.PREVIEW_BYTES:
        notify(Reply.of(0, unshown="This is too large to show, but you can still download it."))
        return
    whole = (0, 0, page.width, page.height)
    trim = page.trim if page.trim and not np.allclose(page.trim, whole) else None
    draggable = {} if number else _draggable(run, page)
    size, is_cut = whole[2:], view.is_cut
    notify(
        Reply.of(0, svg=svg, size=size, trim=trim, view=number, is_cut=is_cut, draggable=draggable)
    )


def _thumbnails(run: Run, views: Sequence[View], notify: Notify) -> None:
    sent = 0
    for number, view in enumerate(views[:_THUMBNAILS]):
        progress.tell("Drawing the sheets", number, len(views))
        svg = run.picture(view.page(), _THUMBNAIL_PIXELS)
        if (sent := sent + len(svg)) > _THUMBNAIL_BYTES:
            return
        notify(Reply.of(0, thumbnail=svg, of=number))


def _draw(run: Run, preset: str, extra: Mapping[str, str], notify: Notify) -> None:
    job, count = run.job, run.plan.layout.count
    if count > limits.SERVED_TILES and not job.outline and not job.pieces:
        files = None if job.stock else run_cache.file_names(run)
        planned = _reported(run, preset, drawn=False)
        notify(Reply.of(0, unshown=_too_large(count), views=[], files=files, **planned))
        return
    asked = extra.get("view", "0")
    number = int(asked) if asked.isdecimal() and len(asked) < 9 else 0
    # Even to count the sheets takes nesting, which the design does not have to wait for.
    if early := bool(job.stock) and not number:
        _show(run, View("", run.overview), 0, notify)
        notify(Reply.of(0, stage="Nesting the pieces", **_reported(run, preset, drawn=False)))
    views = run.views()
    if not early:
        number = min(number, len(views) - 1)
        _show(run, views[number], number, notify)
    titles, files = [each.title for each in views], run_cache.file_names(run)
    notify(Reply.of(0, views=titles, files=files, **_reported(run, preset, drawn=True)))
    if "thumbnails" in extra and len(views) > 1:
        _thumbnails(run, views, notify)


def _sketch(job: Job, edge: str, notify: Notify) -> None:
    """Show the job with this edge, while the edge for its number of pieces is being sought."""
    with suppress(RequestError):
        values = {name: each for name, each in job.values.items() if name != "tiles"}
        run = Run(Request(values | settings.read("edge", edge), {}))
        if run.plan.layout.count <= limits.SERVED_TILES:
            _show(run, View("", run.overview, run.plan.main.is_cut and not job.stock), 0, notify)


def preview(task: Task, notify: Notify) -> Reply:
    extra = {word: text for word, text in task.query if word in EXTRAS}
    request, inactive = _edited([pair for pair in task.query if pair[0] not in EXTRAS], extra)
    job, _ = checked_job(request)
    preset = dict(task.query).get("make") or preset_for(job)
    typed = [*parse_qsl(edits.preset_named(preset).start), *_inactive(extra), *task.query]
    notify(
        Reply.of(
            0,
            settings=settings.texts_of(job),
            inactive=list(settings.texts_of(Job(inactive))),
            texts=_texts(Job(inactive), typed) | _texts(job, typed),
            inapplicable={k: parts_of(why, preset) for k, why in edits.inapplicable(job).items()},
            implied=_implied(job),
            palette=[] if job.is_true_colour else _colours(materials_of(job.palette, 1)),
            preset=preset_for(job),
            command=run_cache.command(job),
        )
    )
    with files_in_memory(settings.uploaded(job, task.files)):
        # Even to plan so many would take drawing them.
        if (count := max(job.tiles or 0, job.piece_count or 0)) > limits.SERVED_TILES:
            return Reply.of(unshown=_too_large(count), views=[], files=None, report=None)
        if (
            job.tiles
            and extra.get("near")
            and extra.get("view") == "0"
            and not run_cache.holds(job)
        ):
            _sketch(job, extra["near"], notify)
        _draw(run_cache.run_for(request, job), preset, extra, notify)
    return Reply.of()
