from pathlib import Path

import pytest
import trimesh

from tests.support.readers import read
from tile_export import RequestError, export, list_templates

CLEAN = '# Größe\nclip = "60×40mm"\nedge = "5.5mm"\nmin-piece = 0.2\nspecter = true\n'


def job(text, encoding="utf-8"):
    Path("job.toml").write_bytes(text.encode(encoding))
    return "job.toml"


@pytest.mark.slow
@pytest.mark.parametrize("name", list_templates())
def test_each_template_runs_on_its_own(name):
    report = export(template=name)
    assert report.warnings == ()
    first = report.files[0]
    if first.suffix == ".stl":
        assert trimesh.load_mesh(first).is_volume
    else:
        assert len(trimesh.load_scene(first).dump() if first.suffix == ".3mf" else read(first)) > 20


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CLEAN, code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        (CLEAN.replace("\n", "\r\n"), "utf-8"),
        (CLEAN.replace("\n", "\r"), "utf-8"),
        (CLEAN.replace("Größe", "").upper(), "utf-8"),
        (CLEAN.replace("min-piece", "Min_Piece"), "utf-8"),
        (CLEAN.replace('"60×40mm"', "[60, 40]"), "utf-8"),
        *((CLEAN.replace('"5.5mm"', edge), "utf-8") for edge in ("5.5", '"5,5 mm"', "5,5 # mm")),
    ],
)
def test_a_job_file_as_people_save_it_gives_the_same_bytes(make, text, encoding):
    clean = make("svg", clip="60x40", edge=5.5, min_piece=0.2, specter=True)[0]
    assert make("svg", template=job(text, encoding))[0].read_bytes() == clean.read_bytes()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('clip = "A4"\nstrok-width = 1', "'strok-width'.*Did you mean 'stroke-width'"),
        ('n = 1\n\nclip = "A4\n', "line 3"),
        ("n = 1\nedge =", "line 2"),
        ("n = 1\nN = 2", "twice"),
        ("[job]\nn = 1", "no sections"),
        ("n = 1\nedge = 1,200", "1200 or 1.2"),
        ("n = true", "--n"),
        ("job-version = 2\nnew-key = 1", "Upgrade"),
        pytest.param("n = " + "[" * 5000, "nest|line 1", id="brackets"),
        pytest.param("#" * 100_001, "100,000 bytes", id="large"),
    ],
)
def test_a_faulty_job_file_is_named(text, message):
    with pytest.raises(RequestError, match=f"job.toml.*({message})"):
        export(template=job(text))


def test_flags_override_a_template(run):
    assert export(template="lightburn", edge=7, dry_run=True).edge_mm == 7
    assert export(template="lightburn", output="a.pdf").files == (Path("a.pdf"),)
    assert run("--template lightburn --no-specter -o plain.svg").exit_code == 0
    assert not any(line.curves for line in read(Path("plain.svg")))


def test_keys_that_flags_leave_no_room_for_are_set_aside_with_a_note():
    report = export(template="home-poster", pages="none", dry_run=True)
    assert report.pages is None
    assert report.warnings == ("The template's overlap does not apply with these options.",)
    with pytest.raises(RequestError, match="--dpi"):
        export(template=job("n = 1\ndpi = 300"))


def test_files_are_found_beside_the_job_file(tmp_path):
    (folder := tmp_path / "jobs").mkdir()
    (folder / "plate.svg").write_text('<svg><rect width="96" height="192"/></svg>')
    (folder / "a.toml").write_text('clip = "plate.svg"')
    assert export(template=folder / "a.toml").page_mm == (25.4, 50.8)
