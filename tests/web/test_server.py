"""The server's contract and its guards."""

import io
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from PIL import Image

from tile_export import RequestError, export, limits, list_templates
from tile_export.options.job import OPTIONS
from tile_export.web.server import reach
from tile_export.web.uploads import Uploads

from .served import ROOT, Served

HEART = list_templates()["lightburn"].with_name("sheet-outline.svg")


@pytest.mark.parametrize(
    "query",
    [
        *({"clip": "A6", "format": name} for name in ("svg", "dxf", "pdf", "csv", "stl", "3mf")),
        {"template": "tray-puzzle", "seed": "3", "mirror": "true"},
        {"template": "mosaic", "edge": "8"},
        {"n": "2", "format": "mat"},
    ],
)
def test_a_download_has_the_commands_bytes(server, query):
    (path,), response = export(**query).files, server.ask("/export", query)
    assert response.body == path.read_bytes()
    assert f'attachment; filename="{path.name}"' in response.getheader("Content-Disposition")


@pytest.mark.parametrize("more", [{"format": "svg,dxf"}, {"stock": "A6", "color": "mystic"}])
def test_several_files_come_as_a_zip(server, more):
    archive = zipfile.ZipFile(io.BytesIO(server.ask("/export", {"clip": "A6", **more}).body))
    files = {path.name: path.read_bytes() for path in export(clip="A6", **more).files}
    assert {name: archive.read(name) for name in archive.namelist()} == files


def test_a_bad_request_has_the_commands_message(server):
    with pytest.raises(RequestError) as refusal:
        export(clip="A4", edge="<b>long")
    response = server.ask("/export", {"clip": "A4", "edge": "<b>long"})
    assert (response.status, response.body.decode()) == (400, f"{refusal.value}\n")
    assert response.getheader("Content-Type").startswith("text/plain")


def test_every_option_has_a_control(server):
    names = set(re.findall(r' name="([\w-]+)"', server.ask("/").body.decode()))
    missing = {name for name in OPTIONS if name.replace("_", "-") not in names}
    assert missing == {"output", "dry_run", "json", "quiet"}


@pytest.mark.parametrize("path", ["/export", "/preview"])
@pytest.mark.parametrize(
    "query",
    [
        {"clip": "here.svg"},
        {"clip": str(HEART)},
        {"clip": f"{'0' * 32}/../here.svg"},
        {"clip": "A6", "curve": "here.svg"},
        {"clip": "A6", "motif": "dot,here.svg"},
        {"clip": "A6", "picture": str(HEART.with_name("balloon.jpg"))},
        {"clip": "A6", "format": "pdf", "icc": "here.svg"},
        {"template": "here.toml"},
        {"template": str(list_templates()["lightburn"])},
        {"clip": "A6", "output": "made.svg"},
        {"clip": "A6", "Output": "made.svg"},
    ],
)
def test_no_path_is_opened_or_written(server, path, query):
    (server.folder / "here.svg").write_bytes(HEART.read_bytes())
    (server.folder / "here.toml").write_text('clip = "A6"')
    response = server.ask(path, query)
    assert response.status == 400 if path == "/export" else b'"refused"' in response.body
    assert {each.name for each in server.folder.iterdir()} == {"here.svg", "here.toml"}


@pytest.mark.parametrize(
    ("path", "key"), [("/readings", "file"), ("/areas", "clip"), ("/edge", "curve")]
)
def test_nor_is_one_opened_to_tell_what_it_holds(server, path, key):
    (server.folder / "here.svg").write_bytes(HEART.read_bytes())
    for name in ("here.svg", str(HEART), f"{'0' * 32}/here.svg"):
        response = server.ask(path, {key: name})
        assert response.status == 400 and b"reads none from the disk" in response.body


def test_a_photo_is_seen_only_by_its_address(server):
    Image.new("RGB", (60, 40), "tomato").save("own.png")
    value, sheet = server.upload("own.png", Path("own.png").read_bytes()), {"clip": "A6"}
    assert "data:image/" in server.preview(**sheet, picture=value)["svg"]
    for guess in ("own.png", f"{'0' * 32}/own.png"):
        assert "svg" not in server.preview(**sheet, picture=guess)
    assert value[:32] not in server.ask("/").body.decode()
    assert "private" in server.ask("/export", {**sheet, "picture": value}).getheader(
        "Cache-Control"
    )
    assert not list(server.folder.glob("*.png"))


def test_an_upload_is_read_but_never_sent_back(server):
    data = HEART.read_bytes().replace(b"</svg>", b"<script>stowaway</script></svg>")
    name = 'hé "art" <i>, 1.svg'
    Path(name).write_bytes(data)
    value = server.upload(f"../{name}", data)
    response = server.ask("/export", {"clip": value})
    assert response.body == export(clip=name).files[0].read_bytes()
    assert "stowaway" not in json.dumps(server.preview(clip=value))
    assert server.ask("/static/" + value.partition("/")[0]).status == 404
    broken = server.preview(clip=server.upload("bad.svg", b"<svg"))
    assert broken["refused"].startswith("--clip bad.svg") and broken["field"] == "clip"


def test_uploads_are_bounded(server, monkeypatch):
    for name, most in (
        ("a.svg", limits.SVG_BYTES),
        ("a.dxf", limits.DXF_BYTES),
        ("a", limits.PHOTO_BYTES),
    ):
        response = server.ask("/upload", {"name": name}, b"", {"Content-Length": str(most + 1)})
        assert response.status == 413 and f" {most // 10**6} MB ".encode() in response.body
    assert server.ask("/upload", {"name": "a.jpg"}, bytes(limits.DXF_BYTES + 1)).status == 200
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 25)
    uploads = Uploads()
    names = [f"{uploads.add(bytes([each]) * 10)}/a.svg" for each in range(3)]
    assert [len(uploads.named_in([name])) for name in names] == [0, 1, 1]


@pytest.mark.parametrize(
    ("path", "headers", "status"),
    [
        ("/", {"Host": "elsewhere.example"}, 403),
        ("/", {"Host": "localhost.elsewhere.example"}, 403),
        ("/", {"Host": "localhost:9"}, 200),
        ("/", {"Sec-Fetch-Site": "cross-site"}, 200),
        ("/export", {"Sec-Fetch-Site": "cross-site"}, 403),
        ("/preview", {"Sec-Fetch-Site": "same-site"}, 403),
        ("/export", {"Origin": "null"}, 403),
        ("/static/main.js", {"Referer": "http://elsewhere.example/"}, 403),
        ("/static/..%2fapp.py", {}, 404),
    ],
)
def test_other_sites_are_kept_out(server, path, headers, status):
    response = server.ask(path, {"clip": "A6"}, headers=headers)
    assert response.status == status
    policy = response.getheader("Content-Security-Policy")
    assert "default-src 'none'" in policy and "unsafe" not in policy


def test_a_job_file_goes_out_and_comes_back(server):
    settings = {"clip": "150x100mm", "specter": "true", "stroke": "#ff0000"}
    Path("job.toml").write_bytes(text := server.ask("/job", settings).body)
    assert export(template="job.toml").files[0].read_bytes() == server.ask("/export", settings).body
    opened = json.loads(server.ask("/job", body=text + b'output = "x.dxf"').body)
    assert opened == {"settings": settings | {"format": "dxf"}, "left_out": ["output"]}
    assert b"line 1" in server.ask("/job", body=b"clip = = 3").body


def test_the_newest_setting_wins_but_a_link_is_taken_at_its_word(server):
    both = {"clip": "A6", "edge": "8", "tiles": "12", "depth": "0.1"}
    news = server.preview(**both, changed="tiles")
    assert (news["settings"], news["inactive"]) == ({"tiles": "12", "clip": "105x148mm"}, ["depth"])
    assert "curved edge" in news["inapplicable"]["depth"][0] and "edge" not in news["inapplicable"]
    assert server.preview(**both)["field"] == "tiles"


@pytest.mark.slow
def test_what_is_too_large_to_show_can_be_downloaded(server):
    news = server.preview(n=6, format="csv")
    assert "svg" not in news and "still download" in news["unshown"]
    assert news["files"] == ["tiling-n6.csv"]
    rows = server.ask("/export", {"n": 6, "format": "csv"}).body.count(b"\n")
    assert rows > news["report"]["tiles"] == 272_791 > limits.SERVED_TILES


def test_the_design_comes_before_its_nesting_and_the_thumbnails_last(server):
    query = {"clip": "A5", "stock": "A6", "thumbnails": ""}
    lines = list(map(json.loads, server.ask("/preview", query).body.splitlines()))
    firsts = [next(n for n, line in enumerate(lines) if key in line) for key in ("svg", "views")]
    nesting = next(n for n, line in enumerate(lines) if "Nesting" in line.get("stage", ""))
    assert firsts[0] < nesting < firsts[1]
    drawn = [line["of"] for line in lines[firsts[1] :] if "thumbnail" in line]
    assert drawn == list(range(len(lines[firsts[1]]["views"])))


def test_a_sketch_stands_in_while_the_pieces_are_counted(server):
    query = {"clip": "A6", "tiles": 12, "seed": 5}
    lines = server.ask("/preview", {**query, "near": 9, "view": 0, "lines": ""}).body.splitlines()
    sketch, exact = (each["svg"] for each in map(json.loads, lines) if "svg" in each)
    assert "--edge 9mm" in sketch and exact.encode() == server.ask("/export", query).body


@pytest.mark.slow
def test_host_sets_the_address_and_says_who_can_reach_it():
    with Served("--host", "localhost") as served:
        assert served.address.startswith("127.0.0.1:") and served.ask("/").status == 200
        assert served.ask("/", headers={"Host": "192.0.2.7"}).status == 403
    url, names, audience = reach("0.0.0.0", "0.0.0.0", 8417)
    assert url == "http://127.0.0.1:8417/" and "localhost" in names
    assert audience.startswith("Anyone on this computer's network")


def test_slips_at_the_start_are_explained(server, run):
    for arguments, cause in [
        (f"--serve --port {urlsplit(server.url).port}", "is in use"),
        ("--serve -o a.svg", "--output does not go with --serve"),
        ("--serve --clip missing.svg", "missing.svg"),
        ("--n 1 --port 0", "needs --serve"),
    ]:
        result = run(arguments)
        assert result.exit_code == 2 and cause in result.stderr


@pytest.mark.slow
def test_the_server_libraries_load_only_for_it():
    code = (
        "import sys; from tile_export.cli import main\n"
        "main(['--n', '1', '--dry-run'], standalone_mode=False)\n"
        "sys.exit('starlette' in sys.modules or 'uvicorn' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0
