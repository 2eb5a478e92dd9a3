import itertools
import os
import shutil

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import tile_export
from tile_export.cli import main

pytest.register_assert_rewrite("tests.support")
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=int(os.environ.get("EXAMPLES", 20)),
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    """Tests that start another program, and property tests, are slow."""
    for item in items:
        if "program" in item.fixturenames or hasattr(item.function, "hypothesis"):
            item.add_marker("slow")


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def make(tmp_path):
    """Export to a fresh file. Returns its path and the report."""
    numbers = itertools.count()

    def export(format="dxf", **options):
        output = tmp_path / f"made{next(numbers)}"
        report = tile_export.export(format=format, output=output, **options)
        return report.files[0], report

    return export


@pytest.fixture
def run():
    """Run the command in this process."""
    return lambda arguments: CliRunner().invoke(main, arguments, catch_exceptions=False)


@pytest.fixture
def cairo():
    try:
        import cairosvg
    except OSError:
        if os.environ.get("CI"):
            raise
        pytest.skip("the cairo library is not installed")
    return cairosvg


@pytest.fixture(scope="session")
def program():
    """Find an outside program. Without it the test is skipped, except in CI."""

    def find(*names):
        if found := next(filter(None, map(shutil.which, names)), None):
            return found
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")

    return find


@pytest.fixture
def existing(tmp_path):
    """An earlier output, which has to be all that is in the folder afterwards."""
    (path := tmp_path / "old.svg").write_text("precious")
    yield path
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text("utf-8") == "precious"
