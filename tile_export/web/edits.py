"""What a change does to the other settings.

The newest setting wins. One that it leaves no use for rests, and comes back when it applies again.
"""

from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import parse_qsl

from ..design.colouring import MOSAIC
from ..diagnostics import RequestError
from ..options.job import OPTIONS, Job
from ..options.remedies import checked_job
from ..options.request import Request, replaced
from ..options.rules import RULES, Rule, broken_rule
from ..options.value_types import FLAG, files_in
from . import settings
from .things import DEFINING, THINGS, Thing
from .uploads import shipped

Said = dict[str, object]

# These describe one file, and would be wrong for the next.
_OF_FILE = {
    "clip": {"fit", "clip_layer", "clip_area", "clip_units", "clip_gap"},
    "picture": {"picture_crop"},
}
# Without these there would be nothing to draw, or another thing.
_NEVER_REST = {"clip", "pieces", "format"}
_FEW_COLOURS = 4


def readable(pairs: Iterable[tuple[str, str]]) -> Said:
    found: Said = {}
    for word, text in pairs:
        with suppress(RequestError):
            found |= settings.read(word, text)
    return found


def _present(said: Mapping[str, object]) -> Said:
    return {name: value for name, value in said.items() if value is not None}


def start_of(thing: Thing, photo: bool = False) -> Said:
    plain = checked_job(settings.request_for(parse_qsl(thing.start)))[0].values
    return _present({**plain, **readable(parse_qsl(thing.with_photo if photo else ""))})


def _with(said: Mapping[str, object], name: str, value: object) -> Said:
    """Without the options whose place this one takes, as --tiles does that of --edge."""
    gone = replaced(Job({name: value}), Job(said))
    return {other: each for other, each in said.items() if other not in gone} | {name: value}


def _own_file(value: object) -> bool:
    return any(path not in dict(shipped().values()) for path in files_in(value))


@dataclass
class Draft:
    """The settings, on their way from one state of the page to the next."""

    values: Said
    resting: Said

    def _adopt(self, names: Collection[str], displacing: bool) -> None:
        """Wake those that apply. One may need another, so go round until none is left."""
        while True:
            # A file comes before what describes it.
            for name in sorted(self.resting.keys() & names, key=lambda n: (n not in _OF_FILE, n)):
                tried = _with(self.values, name, self.resting[name])
                room = displacing or (name not in self.values and len(tried) > len(self.values))
                if room and not broken_rule(Job(tried)):
                    self.values = tried
                    del self.resting[name]
                    break
            else:
                return

    def _allowed(self, thing: Thing) -> set[str]:
        return self.resting.keys() - thing.without.split()

    def turn_into(self, thing: Thing, was: Thing) -> None:
        """Start as the new thing does, and bring along all that the user chose for the old one."""
        given = start_of(was, "picture" in self.values)
        every = self.resting | self.values
        self.resting = {n: v for n, v in every.items() if n not in DEFINING and v != given.get(n)}
        self.values = start_of(thing, "picture" in self._allowed(thing))
        self._adopt(self._allowed(thing), displacing=True)

    def follow(self, example: str) -> None:
        """Take a template's settings, and keep the user's own files and machine."""
        files = {name for name, value in self.values.items() if _own_file(value)}
        kept = files.union({"machine"}, *(_OF_FILE.get(name, ()) for name in files))
        self.resting = {name: value for name, value in self.values.items() if name in kept}
        self.values = _present(settings.template(example))
        if "picture" in files and self.values.get("color"):
            self.values["color"] = MOSAIC
        if "clip" in files:
            self.values.pop("fit", None)
        self._adopt(kept, displacing=True)

    def _photo_changed(self, thing: Thing, changed: Collection[str]) -> None:
        """What was left as the thing starts follows it, to a mosaic or back."""
        photo = "picture" in self.values
        old, new = start_of(thing, not photo), start_of(thing, photo)
        follows = {name for name in {*old, *new} if self.values.get(name) == old.get(name)}
        # Any other colouring would hide a photo, and a mosaic needs one.
        if photo != (self.values.get("color") == MOSAIC):
            follows.add("color")
        self.values = _present(
            self.values | {name: new.get(name) for name in follows - set(changed)}
        )
        if (
            not photo
            and "clip" not in self.values
            and "fit" in self.values
            and "n" not in self.values
        ):
            self.values["clip"] = self.values.pop("fit")

    def _giving_way(self, rule: Rule, changed: Collection[str]) -> str | None:
        """The option that is refused or, if that has to stay, one that it is refused for."""
        if rule.option not in (*changed, *_NEVER_REST):
            return rule.option
        for cause in rule.causes:
            rest = {name: value for name, value in self.values.items() if name != cause}
            if cause not in (*changed, *_NEVER_REST, "fit", "n") and not rule.broken(Job(rest)):
                return cause
        return None

    def change(self, edits: Mapping[str, object], thing: Thing) -> None:
        """`edits` are in their order, with None for a setting that was cleared."""
        for name in edits:
            self.values.pop(name, None)
        for name, value in edits.items():
            stale = _OF_FILE.get(name, set()) - edits.keys()
            self.resting = {n: v for n, v in self.resting.items() if n not in (name, *stale)}
            self.values = {n: v for n, v in self.values.items() if n not in stale}
            if value is not None:
                self.values = _with(self.values, name, value)
        if "picture" in edits:
            self._photo_changed(thing, edits)
        # A drawing is scaled by --fit, whichever of the two was given last.
        if isinstance(edits.get("clip"), Path) and edits.get("fit"):
            self.values["fit"] = edits["fit"]
        self._adopt(self._allowed(thing), displacing=False)
        # Rather than cease to be one, a mosaic makes do with a few materials.
        rule = broken_rule(Job(self.values))
        if rule and rule.option == "color" and "colors" in rule.causes:
            self.values["colors"] = _FEW_COLOURS
        while (rule := broken_rule(Job(self.values))) and (idle := self._giving_way(rule, edits)):
            self.resting[idle] = self.values.pop(idle)
        self._adopt(self._allowed(thing), displacing=False)

    @property
    def request(self) -> Request:
        return Request(self.values, {})


def _refused_at(job: Job, name: str, value: object) -> Rule | None:
    tried = Job(_with(job.values, name, value))
    return next((rule for rule in RULES if rule.option == name and rule.broken(tried)), None)


def idle(job: Job) -> dict[str, str]:
    """Why each option does not apply that would be refused whatever its value."""
    reasons = {}
    # A photo brings along the settings that it needs.
    for name in [each for each in settings.OFFERED if not job.given(each) and each != "picture"]:
        kind = OPTIONS[name].type
        values = [kind.read(each) for each in kind.names] if kind.closed else [True]
        rules = [_refused_at(job, name, value) for value in ([True] if kind is FLAG else values)]
        if rules[0] and all(rules):
            reasons[settings.key(name)] = rules[0].reason.split(". ")[0].rstrip(".") + "."
    return reasons


def thing_called(name: str | None) -> Thing:
    return THINGS.get(name or "", THINGS["panel"])
