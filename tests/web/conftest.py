"""Every server here is started by the test, on loopback."""

import pytest

from .served import Served


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Served(folder=tmp_path_factory.mktemp("served")) as served:
        yield served
