import json
import os
import shlex
import subprocess
import sys
import time
from pathlib import Path

import pytest

import tile_export
from tile_export import export
from tile_export.cli import terminal
from tile_export.diagnostics import flag
from tile_export.options.job import OPTIONS
from tile_export.progress import tell

BAD_REQUESTS = {
    "--edge 5": "--n, --clip",
    "--n -1": "--n",
    "--n 1.5": "--n",
    "--n 7": "300,000",
    "--n 8 --color map": "2,200,000",
    "--n 9 --outline": "17,000,000",
    "--n 31 --clip A4 --edge 5": "at most 30",
    "--n 20 --clip A4": "limit",
    "--n 1 --clip A4 --edge 5": "--n 4",
    "--clip 5x5m --edge 1": "300,000",
    "--clip 90000x1 --edge 1": "--edge 4.5mm",
    "--clip 0x100": "--clip",
    "--clip 300": "300x200mm",
    "--clip 1,200x300mm": "1200mm or 1.2mm",
    "--clip star:20": "circle, hexagon",
    "--clip missing.svg": "cannot read",
    "--clip A4 --edge 0": "--edge",
    "--clip A4 --edge nan": "--edge",
    "--clip A4 --margin 110": "--margin",
    "--clip A4 --fit A3": "--fit",
    "--clip A4 --tolerance 0.0001": "0.001mm",
    "--clip A4 --kerf 0.2": "half a kerf",
    "--clip A4 --tabs 6": "half an edge",
    "--clip A4 --pieces 5 --color map": "--pieces",
    "--clip A4 --pieces 100000": "limit is 200",
    "--clip 20x20 --pieces 1": "Not one",
    "--clip A4 --pieces 1 --curve jigsaw --kerf 2": "--kerf",
    "--clip 20x20 --border whole": "No whole tile",
    "--clip 1x1 --no-frame --edge 50": "nothing to draw",
    "--clip A4 --border tray --margin 0": "--margin",
    "--clip A4 --border whole --min-piece 0.2": "--min-piece",
    "--clip A4 --bleed 3 --margin 5": "--bleed",
    "--clip A4 --pages A4": "--format pdf",
    "--clip A4 --outline": "--outline",
    "--n 2 --seed 0": "--clip",
    "--n 2 --fit A4 --edge 3": "--fit",
    "--n 2 --depth 0.2": "--curve",
    "--n 2 --specter --curve wave": "--specter",
    "--n 2 --specter --depth 0.9": "--depth 0.67",
    "--n 2 --curve jigsow": "Did you mean 'jigsaw'",
    "--n 2 --stroke none": "blank",
    "--n 2 --stroke 'red\"/><script>'": "not a colour",
    "--n 2 --palette grey": "--color",
    "--n 2 --color map --palette red,blue,red,green": "4 different",
    "--n 2 --color supertile --color-level 2": "Use --color-level 1.",
    "--n 2 --dpi 300": "PNG",
    "--n 2 --dxf-version R12": "DXF",
    "--n 2 --format dxf": "ends in .svg",
    "--n 2 --format svg,gif": "--format",
    "--n 2 --format svg,mat --edge 3": "mat",
    "--n 2 --format svg,png --dpi 9000": "--dpi",
    "--n 2 --format svg,pdf --edge 200": "at most 5,080 mm",
    "--n 2 --mirror --no-mirror": "opposite",
    "--template lightbrun": "Did you mean 'lightburn'",
    "--n 2 --cilp A4": "--clip",
    "--clip plan.pdf": "save it as SVG",
    "--clip logo.ai": "Export As",
    "--clip plan.dwg": "as DXF",
    "--clip logo.cdr": "not .cdr",
    "--n 1 --curve edge.jpg": "has to be drawn",
    "--n 2 --tiles 50": "--clip",
    "--clip A4 --tiles 50 --edge 5": "--tiles",
    "--clip A4 --tile-width 50 --edge 5": "--tile-width",
    "--n 2 --tile-width 50 --fit A4": "--fit",
    "--clip A4 --clip-layer cut": "needs a file",
}


@pytest.mark.parametrize(("arguments", "message"), BAD_REQUESTS.items())
def test_a_bad_request_exits_2_and_touches_nothing(run, existing, arguments, message):
    result = run([*shlex.split(arguments), "-o", "old.svg"])
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize(
    ("arguments", "option"),
    [
        ("--format dxf --color map --stroke red", "--stroke"),
        ("--format dxf --dxf-version R12 --stroke-width 1", "--stroke-width"),
        ("--format dxf --crop-marks", "--crop-marks"),
        ("--format mat --color map", "--color"),
        ("--format mat --mirror", "--mirror"),
    ],
)
def test_what_a_format_cannot_honour_is_refused(run, existing, arguments, option):
    result = run(f"--n 2 {arguments}")
    assert result.exit_code == 2 and result.stderr.startswith(f"Error: {option} ")


def test_the_report(run):
    result = run("--n 1 --edge 1")
    assert result.stdout == ""
    assert all(text in result.stderr for text in ("9 (n = 1)", "86 mm", "4.732 mm", "too short"))
    report = json.loads(run("--clip 100x50 --json").stdout)
    assert (report["n"], report["edge_mm"], report["page_mm"]) == (2, 10, [100, 50])
    assert run("--n 1 --quiet").output == ""


@pytest.mark.slow
def test_help_is_grouped_and_its_examples_run(run):
    text = run("--help").stdout
    assert all(
        flag(name) in text and f"{option.group}:" in text for name, option in OPTIONS.items()
    )
    examples = [line.split()[1:] for line in text.split("\n") if line.startswith("    tile-export")]
    assert [run([*example, "--dry-run"]).exit_code for example in examples] == [0] * 5
    assert "tray-puzzle" in run("--list-templates").stdout


def test_progress_reaches_the_end():
    calls = []
    export(n=3, format="dxf", progress=lambda *call: calls.append(call))
    stage, done, total = calls[-1]
    assert stage == "Writing DXF" and done == total > 0


def test_the_progress_bar_draws_the_stage(capsys, monkeypatch):
    monkeypatch.setattr(terminal, "_DELAY", 0)
    shown = ""
    with terminal.progress_bar():
        tell("Writing", 1, 4)
        for _ in range(600):
            if "25%" in (shown := shown + capsys.readouterr().err):
                break
            time.sleep(0.05)
    assert "Writing  25%" in shown


@pytest.mark.parametrize("size", ["--clip 30 x 20 cm --edge 1 cm", "--edge 10 mm --clip=300 x200"])
def test_a_size_split_by_the_shell_is_understood(run, size):
    report = json.loads(run(f"{size} --dry-run --json").stdout)
    assert (report["page_mm"], report["edge_mm"]) == ([300, 200], 10)


def test_a_magnet_split_by_the_shell_is_understood(run):
    job = "--clip 60x60 --pieces 1 --format stl -o - --magnet"
    split, whole = run(f"{job} 6 x 2mm"), run(f"{job} 6x2mm")
    assert (split.exit_code, split.stdout_bytes) == (0, whole.stdout_bytes)


@pytest.mark.parametrize(
    ("arguments", "corrected"),
    [
        ("--clip 30 x 20 cm new.dxf", '--clip "30 x 20 cm" -o new.dxf'),
        ("old.svg --edge 5", "--clip old.svg --edge 5"),
        ("job.toml --seed 2", "--template job.toml --seed 2"),
    ],
)
def test_a_bare_file_name_is_answered_with_the_command(run, existing, arguments, corrected):
    result = run(arguments)
    assert result.exit_code == 2 and result.stderr.endswith(f"tile-export {corrected}\n")


def in_shell(line):
    environment = os.environ | {"PYTHONPATH": str(Path(tile_export.__file__).parents[1])}
    command = f"{shlex.quote(sys.executable)} -m tile_export {line}"
    return subprocess.run(command, shell=True, env=environment, capture_output=True, text=True)


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_closed_full_and_redirected_streams():
    whole = export(n=1).files[0].read_bytes()
    assert in_shell("--n 1 -o a.svg 2>&-").returncode == 0
    assert in_shell("--n 1 -o /dev/stdout >b.svg 2>/dev/full").returncode == 0
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes() == whole
    for line in (
        "--n 1 --json >/dev/full",
        "--n 1 -o - >/dev/full",
        "--help >/dev/full",
        "--n 1 -o - >&-",
    ):
        result = in_shell(line)
        assert (result.returncode, result.stderr.count("\n")) == (1, 1)
        assert result.stderr.startswith("Error: Cannot write")
