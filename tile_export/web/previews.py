"""The answer to a change, a message at a time: settings, picture, report, and the other sheets."""

import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from urllib.parse import parse_qsl

import numpy as np

from .. import limits, progress
from ..api.pipeline import Run
from ..design.palettes import Material, materials_of
from ..diagnostics import RequestError
from ..geometry.colour import as_hex
from ..geometry.drawing import Page
from ..options.job import Job, option_name
from ..options.remedies import checked_job
from ..options.request import Request
from ..products.product import View
from ..products.report import Report
from ..readers.textfile import files_in_memory
from ..shape.curves import CURVES
from ..shape.tile import default_depth
from . import edits, latest, settings
from .drops import path_data
from .phrasing import phrased
from .things import thing_of
from .wire import Order, Reply, Tell

#: What a preview's query may hold besides settings.
#:
#: | `view` | The sheet to show |
#: | `changed` | The settings that have been edited, in order and with commas |
#: | `resting` | Those that wait to apply again, as JSON |
#: | `was` | The thing that these settings were for, if it is not that of `make` |
#: | `example` | A template to follow |
#: | `near` | About the edge that --tiles will come to, for a picture meanwhile |
#: | `thumbnails` | Send a small picture of each sheet at the end |
EXTRAS = ("view", "changed", "resting", "was", "example", "near", "thumbnails")
_THUMBNAIL_PIXELS, _THUMBNAILS, _THUMBNAIL_BYTES = 160, 300, 12_000_000


def _resting(extra: Mapping[str, str]) -> list[tuple[str, str]]:
    with suppress(ValueError, AttributeError, RecursionError):
        return [(word, str(text)) for word, text in json.loads(extra.get("resting", "{}")).items()]
    raise RequestError("resting: give an object of settings, as JSON.")


def _edited(query: list[tuple[str, str]], extra: Mapping[str, str]) -> tuple[Request, edits.Said]:
    """The request, and the settings that rest. A link is taken at its word."""
    resting = edits.readable(_resting(extra))
    if extra.keys().isdisjoint(("changed", "was", "example")):
        return settings.request_for(query), resting
    given, thing = dict(query), edits.thing_called(dict(query).get("make"))
    draft = edits.Draft(edits.readable(query), resting)
    if "was" in extra:
        draft.turn_into(thing, edits.thing_called(extra["was"]))
    elif "example" in extra:
        draft.follow(extra["example"])
    else:
        request = settings.request_for(pair for pair in query if pair[0] != "make")
        draft.values = {**request.template, **request.flags}
    changes: edits.Said = {}
    for word in filter(None, extra.get("changed", "").split(",")):
        with suppress(RequestError):
            changes[option_name(word)] = None
        if word in given:
            changes |= settings.request_for([(word, given[word])]).flags
    draft.change(changes, thing)
    return draft.request, draft.resting


def _texts(job: Job, typed: list[tuple[str, str]]) -> settings.Settings:
    """Each setting as it was typed, if that still gives it: A4 stays A4."""
    return settings.written(job) | {
        settings.key(name): text
        for word, text in typed
        for name, value in edits.readable([(word, text)]).items()
        if text and job.chose(name) and job.values[name] == value
    }


def _colours(materials: Sequence[Material]) -> list[dict[str, str]]:
    return [{**asdict(each), "label": each.label, "hex": as_hex(each.colour)} for each in materials]


def _implied(job: Job) -> dict[str, object]:
    """What stands in the controls that were left alone."""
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


def _grips(run: Run, page: Page) -> dict[str, object]:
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


def _reported(report: Report, run: Run, thing: str) -> dict[str, object]:
    given = settings.written(run.job)
    colours = run.plan.design.colours
    return {
        "report": asdict(report),
        "warnings": [asdict(phrased(text, thing, given)) for text in report.warnings],
        "trimmed_mm": run.plan.layout.paper.size,
        "materials": _colours(colours.materials) if colours and not colours.is_tinted else [],
    }


def _too_large(count: int) -> str:
    return f"{count:,} tiles are too many to show, but you can still download them."


def _show(run: Run, view: View, number: int, tell: Tell) -> None:
    page = view.page()
    if len(svg := run.picture(page)) > limits.PREVIEW_BYTES:
        tell(Reply.of(0, unshown="This is too large to show, but you can still download it."))
        return
    whole = (0, 0, page.width, page.height)
    trim = page.trim if page.trim and not np.allclose(page.trim, whole) else None
    grips = {} if number else _grips(run, page)
    size, is_cut = whole[2:], view.is_cut
    tell(Reply.of(0, svg=svg, size=size, trim=trim, view=number, is_cut=is_cut, grips=grips))


def _thumbnails(run: Run, views: Sequence[View], tell: Tell) -> None:
    sent = 0
    for number, view in enumerate(views[:_THUMBNAILS]):
        progress.tell("Drawing the sheets", number, len(views))
        svg = run.picture(view.page(), _THUMBNAIL_PIXELS)
        if (sent := sent + len(svg)) > _THUMBNAIL_BYTES:
            return
        tell(Reply.of(0, thumbnail=svg, of=number))


def _draw(run: Run, thing: str, extra: Mapping[str, str], tell: Tell) -> None:
    job, count = run.job, run.plan.layout.count
    if count > limits.SERVED_TILES and not job.outline and not job.pieces:
        files = None if job.stock else latest.file_names(run)
        planned = _reported(
            replace(run.plan.report, warnings=tuple(map(str, run.planned_warnings))), run, thing
        )
        tell(Reply.of(0, unshown=_too_large(count), views=[], files=files, **planned))
        return
    asked = extra.get("view", "0")
    number = int(asked) if asked.isdecimal() and len(asked) < 9 else 0
    # Even to count the sheets takes nesting, which the design does not have to wait for.
    if early := bool(job.stock) and not number:
        _show(run, View("", run.overview), 0, tell)
        tell(
            Reply.of(
                0,
                stage="Nesting the pieces",
                **_reported(
                    replace(run.plan.report, warnings=tuple(map(str, run.planned_warnings))),
                    run,
                    thing,
                ),
            )
        )
    views = run.views()
    if not early:
        number = min(number, len(views) - 1)
        _show(run, views[number], number, tell)
    titles, files = [each.title for each in views], latest.file_names(run)
    tell(Reply.of(0, views=titles, files=files, **_reported(run.report, run, thing)))
    if "thumbnails" in extra and len(views) > 1:
        _thumbnails(run, views, tell)


def _sketch(job: Job, edge: str, tell: Tell) -> None:
    """To find the edge for so many pieces takes a dozen drawings. This is one like them."""
    with suppress(RequestError):
        said = {name: each for name, each in job.values.items() if name != "tiles"}
        run = Run(Request(said | settings.read("edge", edge), {}))
        if run.plan.layout.count <= limits.SERVED_TILES:
            _show(run, View("", run.overview, run.plan.main.is_cut and not job.stock), 0, tell)


def preview(order: Order, tell: Tell) -> Reply:
    extra = {word: text for word, text in order.query if word in EXTRAS}
    request, resting = _edited([pair for pair in order.query if pair[0] not in EXTRAS], extra)
    job, _ = checked_job(request)
    thing = dict(order.query).get("make") or thing_of(job)
    typed = [*parse_qsl(edits.thing_called(thing).start), *_resting(extra), *order.query]
    tell(
        Reply.of(
            0,
            settings=settings.written(job),
            resting=list(settings.written(Job(resting))),
            texts=_texts(Job(resting), typed) | _texts(job, typed),
            idle={word: phrased(text, thing).text for word, text in edits.idle(job).items()},
            implied=_implied(job),
            palette=[] if job.is_true_colour else _colours(materials_of(job.palette, 1)),
            thing=thing_of(job),
            command=latest.command(job),
        )
    )
    with files_in_memory(settings.uploaded(job, order.files)):
        # Even to plan so many would take drawing them.
        if (count := max(job.tiles or 0, job.piece_count or 0)) > limits.SERVED_TILES:
            return Reply.of(unshown=_too_large(count), views=[], files=None, report=None)
        if job.tiles and extra.get("near") and extra.get("view") == "0" and not latest.holds(job):
            _sketch(job, extra["near"], tell)
        _draw(latest.run_for(request, job), thing, extra, tell)
    return Reply.of()
