from typing import get_type_hints

import pytest

from tile_export import export, render
from tile_export.options.job import OPTIONS, Job
from tile_export.options.keywords import Options


def test_the_typed_keywords_are_the_declared_options():
    aliases = [alias for option in OPTIONS.values() for alias in option.aliases]
    spellings = {alias[2:].replace("-", "_") for alias in aliases if alias.startswith("--")}
    assert set(get_type_hints(Options)) == set(OPTIONS) | spellings
    for function in (export, render):
        assert get_type_hints(function)["options"].__args__ == (Options,)


@pytest.mark.parametrize("name", OPTIONS)
def test_an_option_that_is_left_out_reads_as_its_default(name):
    option = OPTIONS[name]
    assert getattr(Job({}), name) == (option.default and option.read(option.default))
    assert "{" not in option.help
