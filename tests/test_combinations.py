"""What holds for every job, tried where options meet. JOBS=3000 gives a long run."""

import csv
import os
from collections import defaultdict

import numpy as np
import pikepdf
import pytest
import shapely
import trimesh

from tests.support import checker
from tests.support.combinations import DRAWN, job
from tests.support.objects import assert_right_object
from tests.support.readers import POINT, read
from tests.support.remedies import followed, is_same, messages
from tile_export import RequestError, export
from tile_export.exporters import options_of_others
from tile_export.options.remedies import checked_job
from tile_export.options.request import Request

JOBS = int(os.environ.get("JOBS", 60))
FIRST = int(os.environ.get("FIRST_JOB", 0))
SEEDS = [
    pytest.param(seed, marks=[pytest.mark.slow] * (seed >= FIRST + 4))
    for seed in range(FIRST, FIRST + JOBS)
]
OF_OTHERS = options_of_others(["svg"])
# These only help fills to look right, and a DXF has none.
COSMETIC = ("underlay", "outlines")


@pytest.mark.slow
def test_every_option_is_drawn():
    assert set(DRAWN) - {name for seed in range(300) for name in job(seed)} == set()


@pytest.mark.slow
def test_few_jobs_are_refused_and_every_remedy_works():
    refused = 0
    for options in map(job, range(FIRST, FIRST + JOBS)):
        refusal, others = messages(options)
        refused += bool(refusal)
        for said in [refusal] if refusal else others:
            for remedy in said.remedies:
                after, left = messages(followed(options, remedy))
                # A job that was refused may have had a second fault.
                assert refusal or not after, f"{options}: {said} But then: {after}"
                again = [each for each in ([after] if after else left) if is_same(each, said)]
                assert not again, f"{options}: {said} But {remedy.texts} leaves: {again[0]}"
    assert refused <= 0.1 * JOBS + 1


def check_solids(files, report, tray):
    extents, count = [], 0
    for path in files:
        if path.suffix == ".stl":
            meshes = list(trimesh.load_mesh(path).split(only_watertight=False, repair=False))
        else:
            meshes = trimesh.load_scene(path).dump()
        assert all(mesh.is_volume for mesh in meshes)
        corners = np.concatenate([mesh.bounds for mesh in meshes])
        assert corners.min() > -0.01
        assert not report.stock_mm or (corners[:, :2] < np.add(report.stock_mm, 0.01)).all()
        extents.append(np.ptp(corners, axis=0))
        count += len(meshes)
    assert count == report.pieces + tray
    assert min(abs(each - report.extent_mm).max() for each in extents) < 0.11


def check_cuts(sheets, report, settled):
    cuts = [[line for line in lines if line.layer not in ("motif", "marks")] for lines in sheets]
    length = sum(map(checker.length, cuts))
    assert length == pytest.approx(report.cut_length_mm, rel=4e-3, abs=0.1)
    assert sum(map(len, cuts)) == report.paths
    if settled.tabs or settled.keypoints or settled.outline or settled.join_paths:
        return
    if settled.lattice:
        assert all(line.closed or line.layer == "crop-marks" for lines in cuts for line in lines)
    elif settled.separate:
        closed = [line for lines in cuts for line in lines if line.layer.startswith(("pie", "col"))]
        assert all(line.closed for line in closed)
        # A piece around a hole in the sheet has two outlines.
        assert 0 <= len(closed) - report.pieces <= bool(settled.outline_file)
        for lines in cuts if settled.stock or settled.pieces else ():
            areas = np.array(
                [line.polygon for line in lines if line.layer.startswith(("pie", "col"))], object
            )
            one, other = shapely.STRtree(areas).query(areas, "dwithin", settled.gap - 0.02)
            assert (
                shapely.covers(areas[one], areas[other]) | shapely.covers(areas[other], areas[one])
            ).all()
    elif cuts[0] and (not settled.crop_marks or settled.is_photo_puzzle):
        # The checker snaps to a grid, which changes a length by a few millionths.
        assert checker.cut_twice(cuts[0]) < 0.01 + 4e-6 * length
        assert checker.cuts_in_freed_parts(cuts[0]) == 0


def check_drawings(by_format, report, settled):
    size = np.array(report.stock_mm or report.page_mm)
    drawn = {}
    for name, paths in by_format.items():
        assert len(paths) == report.sheets
        drawn[name] = [
            [each for each in read(path) if each.layer not in COSMETIC] for path in paths
        ]
        for lines in drawn[name]:
            points = np.concatenate([line.points for line in lines])
            assert points.min() > -0.011 and (points < size + 0.011).all()
    first, *others = drawn.values()
    for sheets in others:
        for these, those in zip(first, sheets, strict=True):
            assert checker.distance_apart(these, those) < settled.tolerance + 0.006
    if report.cut_length_mm is not None:
        check_cuts(
            drawn.get("dxf") if settled.join_paths and "dxf" in drawn else first, report, settled
        )


def check_pages(path, count, size):
    with pikepdf.open(path) as document:
        sizes = [np.array(list(page.MediaBox), dtype=float)[2:] * POINT for page in document.pages]
    assert count in (None, len(sizes))
    assert size is None or abs(np.array(sizes) - size).max() < 1e-3


@pytest.mark.parametrize("seed", SEEDS)
def test_a_job_is_refused_or_its_files_agree_with_each_other_and_the_report(seed, tmp_path):
    options = job(seed)
    print(options)
    try:
        report = export(output="job", **options)
    except RequestError:
        assert list(tmp_path.iterdir()) == []
        return
    settled, _ = checked_job(Request.read(None, options))
    assert sorted(each.name for each in report.files) == sorted(
        each.name for each in tmp_path.iterdir()
    )
    size, files = report.stock_mm or report.page_mm, defaultdict(list)
    for path in report.files:
        if path.stem == "job-plan":
            check_pages(path, None, None)
        elif path.stem == "job-print" or (
            path.suffix == ".pdf" and not settled.is_photo_puzzle and report.pages
        ):
            check_pages(path, report.pages or report.sheets, None if report.pages else size)
        elif settled.cut_contour:
            check_pages(path, report.sheets, size)
        else:
            files[path.suffix[1:]].append(path)
    for path in files.pop("csv", ()):
        with path.open(encoding="utf-8", newline="") as file:
            assert len(list(csv.DictReader(file))) == report.tiles
    solids = [files.pop(name) for name in ("stl", "3mf") if name in files]
    # Beside flat files, solids have joints and so pieces of their own.
    for paths in solids if not files or settled.stock or settled.grout or settled.lattice else ():
        check_solids(paths, report, settled.border == "tray" and not settled.lattice)
    if files:
        check_drawings(files, report, settled)
    is_figure = settled.keypoints or settled.outline or settled.pattern_bleed
    if "svg" in files and not is_figure and (settled.is_photo_puzzle or not settled.crop_marks):
        assert_right_object({name: each for name, each in options.items() if name not in OF_OTHERS})
    if report.colors:
        assert (
            sum(use.whole + use.trimmed for use in report.colors.values()) == report.pieces
            or settled.cut_contour
        )
    if report.shapes:
        assert sum(report.shapes.values()) == report.whole_pieces
