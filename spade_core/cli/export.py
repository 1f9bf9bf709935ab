"""The command `export`."""

from pathlib import Path
from typing import Annotated

import typer

from spade_core.base import files
from spade_core.base.text.table import as_file
from spade_core.cli.output import refusing, tell


def export(
    path: Annotated[Path, typer.Argument(metavar="STORE")],
    out: Annotated[Path, typer.Option("--csv", help="The file to write.")],
) -> None:
    from spade_core.studies.analysis.results import Results
    from spade_core.studies.experiments import store

    with refusing():
        results = Results.stored(path, curves=False)
        if store.is_database(out):
            raise ValueError(f"{out} is a database, and would be lost; name a .csv file")
        text = results.csv()
        # Programs that read plain ASCII may not expect the mark, and Excel does not need it.
        content = (text if text.isascii() else as_file(text, "csv")).encode()
        # A pipe or a device, such as /dev/stdout, cannot be replaced.
        (Path.write_bytes if out.exists() and not out.is_file() else files.write)(out, content)
    tell(f"Wrote {len(results):,} runs to {out}.")
