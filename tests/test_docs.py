"""The docs and samples describe the package as it is."""

import re
import shlex
import shutil
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from samples.make import OBJECTS, ROOT, commands, draw_object
from tests.support import checker
from tests.support.readers import read
from tile_export.diagnostics import flag
from tile_export.options.job import OPTIONS

PAGES = [ROOT / "README.md", ROOT / "samples" / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def found(pattern):
    texts = (page.read_text(encoding="utf-8") for page in PAGES)
    return [match for text in texts for match in re.findall(pattern, text)]


@pytest.mark.slow
@pytest.mark.parametrize("arguments", found(r"(?m)^tile-export (.*)$"))
def test_each_command_is_accepted(run, arguments):
    shutil.copytree(ROOT / "templates", "templates")
    assert run([*shlex.split(arguments), "--dry-run"]).exit_code == 0


def test_the_examples_run():
    names = {}
    for code in found(r"(?s)```python\n(.*?)```"):
        exec(code, names)
    assert abs(np.diff(names["vertices"])) == pytest.approx(np.full(13, 10))
    (job,) = found(r"(?s)```toml\n(.*?)```")
    Path("job.toml").write_text(job)
    assert names["tile_export"].export(template="job.toml", format="svg").edge_mm == 8


def test_every_option_is_in_the_reference():
    text = (ROOT / "docs" / "options.md").read_text(encoding="utf-8")
    assert [name for name in OPTIONS if not re.search(rf"{flag(name)}[ `]", text)] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    text = page.read_text(encoding="utf-8")
    links = re.findall(r'(?:\]\(|src=")([^)"#]+)', text)
    assert [link for link in links if not (page.parent / link).exists()] == []
    for file, anchor in re.findall(r"\]\(([^)#]*)#([^)]+)\)", text):
        target = (page.parent / file).read_text(encoding="utf-8") if file else text
        headings = re.findall(r"^#+ (.+)", target.lower(), re.MULTILINE)
        assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


@pytest.mark.slow
@pytest.mark.parametrize("arguments", commands(), ids=lambda arguments: arguments[-1])
def test_each_sample_is_current(run, request, arguments):
    """By content, since the bytes also depend on the versions of ezdxf, zlib and cairo."""
    fresh, stored = Path(arguments[-1]), ROOT / "samples" / arguments[-1]
    if fresh.suffix == ".png":
        request.getfixturevalue("cairo")
    assert run(arguments).exit_code == 0
    if fresh.suffix == ".png":
        with Image.open(fresh) as new, Image.open(stored) as old:
            assert (new.size, new.info) == (old.size, old.info)
            assert abs(np.array(new, dtype=int) - np.array(old)).mean() < 0.5
    else:
        new, old = read(fresh), read(stored)
        assert [(line.layer, line.fill) for line in new] == [
            (line.layer, line.fill) for line in old
        ]
        assert abs(checker.segments(new) - checker.segments(old)).max() < 1e-3


@pytest.mark.parametrize("name", OBJECTS)
def test_each_picture_of_an_object_is_current(cairo, name):
    draw_object(name, fresh := Path("fresh.png"))
    with Image.open(fresh) as new, Image.open(ROOT / "samples" / f"{name}.png") as old:
        assert abs(np.array(new, dtype=int) - np.array(old)).mean() < 0.5


def test_the_samples_are_those_of_the_gallery_and_stay_small():
    files = [path for path in (ROOT / "samples").glob("*.*") if path.suffix not in (".md", ".py")]
    pictures = {f"{name}.png" for name in OBJECTS}
    assert {path.name for path in files} == {arguments[-1] for arguments in commands()} | pictures
    assert sum(path.stat().st_size for path in files) < 4_000_000
