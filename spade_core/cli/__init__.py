"""The `spadepso` command."""

import io
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from spade_core.base.progress import bar
from spade_core.cli import bench, compare, fit, infer_ode, run, serve
from spade_core.cli.output import refusing, tell

cli = typer.Typer(
    help="Watch, test and use the SpadePSO optimiser.", add_completion=False, no_args_is_help=True
)


def site(
    folder: Annotated[
        Path, typer.Argument(help="A new folder, or one that holds an earlier site.")
    ],
) -> None:
    """Write the course and a small Explorer as static files, which open with no Python."""
    from spade_core.teaching.course.site import write

    with refusing(), bar(100, shown=sys.stderr.isatty()) as move:
        tell("Making the site. This takes about a minute.")
        size = write(folder.expanduser(), lambda share: move(round(100 * share), ""))
    print(f"Wrote {size / 1e6:.1f} MB. Open {folder / 'index.html'}, or publish the whole folder.")


for command in (
    *(serve.app, serve.serve, site),
    *(run.run, fit.fit, infer_ode.infer_ode),
    *(bench.bench, compare.export, compare.compare, bench.reproduce),
):
    cli.command()(command)


def main() -> None:
    # Windows gives redirected output a code page that has no − or ≈.
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    # Windows has no shell that expands arguments, so typer would, and take a formula's * for a
    # pattern of files. Only the home folder is still worth expanding.
    arguments = sys.argv[1:]
    if sys.platform == "win32":
        arguments = [os.path.expanduser(each) for each in arguments]  # noqa: PTH111
    cli(arguments)
