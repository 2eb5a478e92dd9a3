"""The small pictures on the page's buttons. Each is drawn from settings, like any other."""

from urllib.parse import parse_qsl

from ..design.colouring import MOSAIC
from ..options import jobfile
from ..options.job import Job
from .presets import PRESETS
from .settings import SettingTexts

_SAMPLE = {"clip": "100x100", "edge": "6"}
_TILE = {"n": "0", "margin": "1", "stroke-width": "1.4"}

#: The settings for each, by its name.
THUMBNAILS: dict[str, SettingTexts] = {
    **{f"preset-{name}": dict(parse_qsl(preset.thumbnail)) for name, preset in PRESETS.items()},
    **{f"template-{name}": {"template": name} for name in jobfile.templates()},
    **{f"curve-{name}": {**_TILE, "curve": name} for name in Job.curve.type.names},
    **{f"color-{name}": {**_SAMPLE, "color": name} for name in Job.color.type.names},
    f"color-{MOSAIC}": {"template": "mosaic", **_SAMPLE, "edge": "2"},
    "color-": {**_SAMPLE, "stroke": "black", "stroke-width": "1", "lines": ""},
}
