"""Suit a diagnostic's remedies to the user's own request, so that following one works."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from ..diagnostics import Change, Diagnostic, Length, Refusal, Remedy, diagnostic, flag, plain, use
from .colours import STROKE
from .job import OPTIONS, Job
from .request import Request
from .rules import broken_rule, broken_rules
from .value_types import FLAG

# The edge that --tiles finds is only roughly in proportion, so a remedy goes this much further:
# by a share where the border cuts tiles, by another where it drops them, and by a few pieces.
_SPARE_TRIMMED, _SPARE_WHOLE, _SPARE_PIECES = 1.03, 1.15, 2


def _resized(job: Job, edge: Change, scale: float) -> dict[str, Change]:
    """A change to an edge that is `scale` times as long, by the option that sizes these tiles."""
    larger = scale > 1
    spare = _SPARE_TRIMMED if job.trimmed else _SPARE_WHOLE
    # A given n may not cover the sheet with smaller tiles.
    others: dict[str, Change] = {"n": None} if job.has_sheet and not larger else {}
    if job.tiles and larger:
        fewer = math.floor(job.tiles / scale**2 / spare) - _SPARE_PIECES
        return {"tiles": int(plain(fewer))} if fewer > 1 else {"edge": edge, "tiles": None}
    if job.tiles:
        more = job.tiles / scale**2 * spare + _SPARE_PIECES
        return {"tiles": math.ceil(plain(more, up=True)), **others}
    if job.tile_width:
        return {"tile_width": Length(plain(job.tile_width * scale, up=larger)), **others}
    return {"edge": edge, **others} if job.has_sheet else {"edge": edge, "fit": None}


def _followed(request: Request, changes: Mapping[str, Change]) -> Job:
    """The job of a user who has typed these changes."""
    texts = Remedy(changes).texts
    parsed = {n: None if changes[n] is None else OPTIONS[n].read(texts[n]) for n in changes}
    job, _ = replace(request, flags={**request.flags, **parsed}).merged
    return job


def _suited(remedy: Remedy, request: Request) -> Remedy | None:
    """A remedy that also leaves out the options which no longer apply, or None if it cannot."""
    job, _ = request.merged
    wanted = dict(remedy.changes)
    if remedy.scale is not None:
        edge = wanted.pop("edge")
        wanted = _resized(job, edge, remedy.scale) | wanted
    changes = {name: to for name, to in wanted.items() if to is not None or job.chose(name)}
    try:
        after = _followed(request, changes)
    except Refusal:
        # The value is outside the option's range.
        return None
    while rule := next((r for r in broken_rules(after) if r not in broken_rules(job)), None):
        if rule.option in changes or rule.option in ("clip", "picture", "n", "format"):
            return None
        changes[rule.option] = None
        after = _followed(request, changes)
    if after.values == job.values or (after.n is None and not after.has_sheet):
        return None
    # A template's key is not left out by saying nothing.
    for name in [name for name in request.template if name in changes and changes[name] is None]:
        if OPTIONS[name].type is STROKE:
            return None
        changes[name] = False if OPTIONS[name].type is FLAG else "none"
    return Remedy(changes) if changes else None


def suited(message: Diagnostic, request: Request) -> Diagnostic:
    """The message, with only those remedies that the request's other options allow."""
    remedies: list[Remedy] = []
    for remedy in message.remedies:
        if (found := _suited(remedy, request)) and found not in remedies:
            remedies.append(found)
    return replace(message, remedies=tuple(remedies))


@contextmanager
def suiting_refusals(request: Request) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise type(refusal).of(suited(refusal.diagnostic, request)) from None


def checked_job(request: Request) -> tuple[Job, list[Diagnostic]]:
    """The job, and a warning for each key of the template that was set aside."""
    job, set_aside = request.merged
    with suiting_refusals(request):
        if rule := broken_rule(job):
            raise rule.refusal(job)
        if job.n is None and not job.has_sheet:
            if job.picture:
                text = "{--picture} needs a size: {--fit}, or a sheet with {--clip}."
                raise Refusal("no-size", "picture", text, use(fit="A4"))
            text = "Say what to draw, with {--n}, {--clip} or both."
            raise Refusal("no-size", "clip", text, use(n=4, clip="300x300mm"))
    text = "The template's {key} does not apply with these options."
    return job, [diagnostic("key-set-aside", name, text, key=flag(name)[2:]) for name in set_aside]
