"""The command `site`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from spade_core.base.progress import bar
from spade_core.cli.output import refusing, tell


def site(
    folder: Annotated[
        Path, typer.Argument(help="A new folder, or one that holds an earlier site.")
    ],
) -> None:
    from spade_core.teaching.course.site import write

    with refusing(), bar(100, shown=sys.stderr.isatty()) as move:
        tell("Making the site. This takes about a minute.")
        size = write(folder.expanduser(), lambda share: move(round(100 * share), ""))
    print(f"Wrote {size / 1e6:.1f} MB. Open {folder / 'index.html'}, or publish the whole folder.")
