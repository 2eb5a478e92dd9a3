"""The tile-export command."""

import atexit
import gc
import json
import signal
import sys
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import asdict
from typing import Any

import click

from .. import __version__
from ..api.pipeline import Run
from ..diagnostics import Refusal, RequestError, WriteError, flag, opposite
from ..options.job import OPTIONS
from ..options.jobfile import listed_templates, summary
from ..options.request import Request
from ..options.value_types import FLAG
from ..web import DEFAULT_PORT
from .arguments import refuse_strays, rejoined
from .streams import abandon, on_a_terminal, print_result, print_status
from .terminal import describe, progress_bar

_HELP = """Tile a sheet with the aperiodic monotile Tile(1,1), for a laser cutter or a printer.

Lengths take mm, cm, m, in, ft or pt, and a bare number is mm. Sizes are WxH or a paper name.

To design a sheet in your browser, run it with --serve.
"""

_OF_PAGE = ("serve", "port", "host", "public_url", "no_browser")

_EXAMPLES = {
    "A 300 mm square for a laser cutter": "--n 4 --format dxf --clip 300x300mm",
    "A jigsaw in a tray": "--clip A4 --edge 12mm --curve jigsaw --border tray",
    "Fifty separate pieces": "--clip 600x400mm --pieces 50 --kerf 0.2mm -o pieces.dxf",
    "A poster for a print shop": "--clip A2 --specter --color map --bleed 3mm -o poster.pdf",
    "The paper's S5": "--n 5 --mirror --fit A3 --format pdf",
}


@contextmanager
def _exit_on_faults() -> Iterator[None]:
    try:
        yield
    except RequestError as fault:
        print_status(f"Error: {fault}")
        sys.exit(2)
    except OSError as fault:
        ours = isinstance(fault, WriteError)
        print_status(
            f"Error: {fault}" if ours else f"Error: Cannot write: {fault.strerror or fault}."
        )
        if "standard output" in str(fault) or not ours:
            abandon(sys.stdout)
        sys.exit(1)
    except MemoryError:
        print_status("Error: out of memory. Use a longer --edge or a smaller --n.")
        sys.exit(1)
    except KeyboardInterrupt:
        print_status("Interrupted. No unfinished file was left.")
        sys.exit(130)


@contextmanager
def _seldom_collecting() -> Iterator[None]:
    """Our data is arrays, so looking for cycles in it, and again at exit, only takes time."""
    before = gc.get_threshold()
    gc.set_threshold(500_000)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*before)


class _Command(click.Command):
    def main(self, *args: Any, **extra: Any) -> Any:
        # On Windows, Click would take -o "part[1].svg" for a pattern, and overwrite part1.svg.
        return super().main(*args, **extra, windows_expand_args=False)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _exit_on_faults():
            args = rejoined(args)
            refuse_strays(args)
            return super().parse_args(ctx, args)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                option = OPTIONS.get(str(parameter.name))
                other = "Page" if parameter.name in _OF_PAGE else "Job"
                groups.setdefault(option.group if option else other, []).append(record)
        for group, records in groups.items():
            with formatter.section(group):
                formatter.write_dl(records, col_max=24)
        with formatter.section("Examples"):
            for purpose, arguments in _EXAMPLES.items():
                formatter.write(f"  {purpose}:\n    tile-export {arguments}\n")


def _parameters(name: str) -> list[click.Option]:
    option = OPTIONS[name]
    names = [name, flag(name), *option.aliases]
    if option.type is not FLAG:
        return [click.Option(names, metavar=option.type.metavar, help=option.help)]
    # Every flag has an opposite, which switches off what a template switches on.
    return [
        click.Option(names, is_flag=True, help=option.help),
        click.Option([f"not_{name}", flag(opposite(name))], is_flag=True, hidden=True),
    ]


def _given(values: dict[str, object]) -> dict[str, Any]:
    """The options that were typed. Click gives any other as None, or a flag as False."""
    given = {name: each for name, each in values.items() if each is not None and each is not False}
    for name in OPTIONS:
        if given.pop(f"not_{name}", False):
            if name in given:
                text = f"{{{flag(name)}}} is given along with its opposite. Leave one out."
                raise Refusal("given-twice", name, text)
            given[name] = False
    return given


def _list_templates(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        for name, path in listed_templates().items():
            click.echo(f"{name:18}{summary(path)}")
        click.echo(f"\nUse one with --template NAME, or copy it from {path.parent}")
        context.exit()


def _stop(number: int, _: object) -> None:
    """Unwind as for Ctrl-C, so that unfinished files are removed."""
    sys.exit(128 + number)


def _export(request: Request) -> None:
    job, _ = request.merged
    with progress_bar() if on_a_terminal() and not job.quiet else nullcontext():
        report = Run(request).export()
    if job.json:
        print_result(json.dumps(asdict(report), default=str))
    elif not job.quiet:
        print_status(describe(report))
    if not job.quiet:
        for warning in report.warnings:
            print_status(f"Warning: {warning}")


def _serve(
    request: Request,
    port: int = DEFAULT_PORT,
    host: str = "",
    public_url: str | None = None,
    no_browser: bool = False,
) -> None:
    from ..web.server import serve

    serve(request, host, port, public_url, not no_browser, print_result, print_status)


@click.command(
    "tile-export",
    cls=_Command,
    help=_HELP,
    params=[each for name in OPTIONS for each in _parameters(name)],
    no_args_is_help=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.option(
    "--template", metavar="NAME|FILE", help="A TOML file of long options. Flags override it."
)
@click.option(
    "--list-templates",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_templates,
    help="List the templates, and exit.",
)
@click.option(
    "--serve", is_flag=True, help="Design the sheet in a browser. Other options fill the form."
)
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    metavar="N",
    help=f"The page's port; 0 picks a free one. Default {DEFAULT_PORT}.",
)
@click.option(
    "--host", metavar="ADDRESS", help="Where to listen. By default only this computer can connect."
)
@click.option(
    "--public-url",
    metavar="URL",
    help="Also answer at this address, behind a proxy or in a container.",
)
@click.option("--no-browser", is_flag=True, help="Print the page's address, and open nothing.")
@click.version_option(__version__, prog_name="tile-export")
def main(template: str | None, **values: object) -> None:
    # Pillow remarks on odd EXIF data, which is of no use to someone who only wants the picture.
    warnings.filterwarnings("ignore", module=r"PIL\.")
    if threading.current_thread() is threading.main_thread():
        for name in ("SIGTERM", "SIGHUP"):
            if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) == signal.SIG_DFL:
                signal.signal(getattr(signal, name), _stop)
    with _exit_on_faults():
        given = _given(values)
        of_page = {name: given.pop(name) for name in _OF_PAGE if name in given}
        if of_page.pop("serve", False):
            _serve(Request.read(template, given), **of_page)
        elif of_page:
            stray = next(iter(of_page))
            text = f"{{{flag(stray)}}} needs {{--serve}}. Add that, or leave this out."
            raise Refusal("does-not-apply", stray, text)
        else:
            with _seldom_collecting():
                _export(Request.read(template, given))
